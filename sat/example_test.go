package sat_test

import (
	"context"
	"fmt"
	"strings"

	"github.com/handover/handover/sat"
)

func Example() {
	f, _, _ := sat.ReadDIMACS("example", strings.NewReader("p cnf 2 2\n1 2 0\n-1 0\n"), sat.ReadOptions{})
	answer, _ := sat.Solve(context.Background(), f)
	_, witness := sat.Embed(f)
	fmt.Println(f, "has the model", answer.Model.Literals(), "and is planar:", witness == nil)
	// Output: (1 ∨ 2) ∧ (¬1) has the model [-1 2] and is planar: true
}
