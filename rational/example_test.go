package rational_test

import (
	"fmt"

	"github.com/handover/handover/rational"
)

func Example() {
	tenth, _ := rational.Parse("0.1")
	fmt.Println(tenth.Add(rational.New(1, 5)), rational.Int(1<<62).Mul(rational.Int(4)))
	// Output: 3/10 18446744073709551616
}
