package main

import (
	"fmt"
	"os"
	"runtime"
	"strings"
	"testing"

	"github.com/handover/handover/internal/limits"
	"github.com/handover/handover/internal/testkit"
)

// pastLimit gives, for each limit, shell lines that make an input just past it and that offer it.
func pastLimit() map[limits.Limit][2]string {
	repeat := func(limit limits.Limit, format string) string {
		return fmt.Sprintf(`awk 'BEGIN { for (i = 0; i <= %d; i++) printf "%s", i, i + 1 }'`, limit.Max, format)
	}
	instance := func(fields string) string {
		return `{ printf '{"source":0,"target":1,'; ` + fields + `; printf '}'; } > x`
	}
	length := func(number string) string {
		return instance(`printf '"agents":[],"edges":[{"from":0,"to":1,"length":'; ` + number + `; printf '}]'`)
	}
	path := `{ echo from,to,length; ` + repeat(limits.TableNodes, `%d,%d,1\n`) + `; } > x; `
	const network = " --edges x --agents y --source 0 --target 1"
	return map[limits.Limit][2]string{
		limits.FileBytes:     {`head -c 300000000 /dev/zero | gzip -1 > x`, "verify x"},
		limits.Variables:     {`echo '2000001 0' > x`, "verify x"},
		limits.Clauses:       {repeat(limits.Clauses, `1 0\n`) + " > x", "verify x"},
		limits.Literals:      {repeat(limits.Literals, `1 `) + " > x", "verify x"},
		limits.Nodes:         {instance(`printf '"edges":[],"agents":[],"nodes":['; ` + repeat(limits.Nodes, `%d,`) + `; printf '"z"]'`), "solve x"},
		limits.Edges:         {`{ echo from,to,length; ` + repeat(limits.Edges, `0,1,1\n`) + `; } > x; touch y`, "solve" + network},
		limits.Agents:        {path + `{ echo id,start,velocity,weight; ` + repeat(limits.Agents, `%d,0,1,1\n`) + `; } > y`, "solve" + network},
		limits.Digits:        {length(repeat(limits.Digits, "7")), "solve x"},
		limits.Exponent:      {length("printf 1e1000000000"), "solve x"},
		limits.Nesting:       {repeat(limits.Nodes, "[") + " > x", "solve x"},
		limits.Columns:       {repeat(limits.Literals, ",") + " > x; echo a >> x; touch y", "solve" + network},
		limits.Slots:         {`echo 'p cnf 200001 0' > x`, "verify x"},
		limits.GrowingDigits: {`echo 'p cnf 100000 0' > x`, "verify x --construction geometric"},
		limits.StarLeaves:    {`echo 'p cnf 2000000 0' > x`, "reduce x --construction star"},
		limits.EncodingSize:  {`echo 'p cnf 1000 0' > x`, "reduce x --format lp"},
		limits.ProgramOutput: {"true", "stress --count 1 -- yes"},
		limits.Cases:         {"true", "sweep --count 10000001"},
		limits.TableNodes:    {path + `echo id,start,velocity,weight > y`, "solve --objective time --algorithm fast-dp" + network},
	}
}

func TestEachLimitIsRefusedByNameUnderAMemoryCap(t *testing.T) {
	if runtime.GOOS != "linux" || testing.Short() {
		t.Skip("the cap is Linux's, and the inputs are large")
	}
	t.Parallel()
	manual, inputs := string(testkit.Must(os.ReadFile(testkit.Root("docs", "limits.md")))), pastLimit()
	_, run := shell(t)
	for _, limit := range limits.All() {
		if !strings.Contains(strings.ReplaceAll(manual, ",", ""), fmt.Sprintf("| %s | %d |", strings.ReplaceAll(limit.Name, ",", ""), limit.Max)) {
			t.Errorf("the manual does not list %+v", limit)
		}
		run(inputs[limit][0])
		output, code := run("ulimit -d 1000000; handover " + inputs[limit][1])
		if flat := strings.Join(strings.Fields(output), " "); code != 2 && limit != limits.ProgramOutput || !strings.Contains(flat, limit.Exceeded().Error()) {
			t.Errorf("%s: got %d and %.300s", limit.Name, code, output)
		}
	}
}
