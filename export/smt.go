package export

import (
	"bufio"
	"fmt"
	"strings"
)

// writeSMT writes standard SMT-LIB 2 in linear real arithmetic.
func writeSMT(out *bufio.Writer, m *model) {
	for _, note := range m.notes {
		fmt.Fprintln(out, ";", note)
	}
	fmt.Fprintln(out, "(set-logic QF_LRA)")
	for _, v := range m.variables {
		if v.boolean {
			fmt.Fprintf(out, "(declare-const %s Bool)\n", v.name)
		} else {
			fmt.Fprintf(out, "(declare-const %[1]s Real) (assert (>= %[1]s 0))\n", v.name)
		}
	}
	for i, c := range m.choices {
		writeChoice(out, i, c)
	}
	for _, need := range m.needs {
		fmt.Fprintf(out, "(assert (=> %s %s))\n", need[0].name, need[1].name)
	}
	for _, r := range m.rows {
		fmt.Fprintf(out, "(assert %s)\n", smtRow(r))
	}
	fmt.Fprintln(out, "(check-sat)")
}

// writeChoice uses a ladder, which is linear in size and propagates as well as all pairs do.
func writeChoice(out *bufio.Writer, number int, c choice) {
	some := "false"
	for i, option := range c.options {
		if i == 0 {
			some = option.name
			continue
		}
		next := fmt.Sprintf("some_%d_%d", number, i)
		fmt.Fprintf(out, "(declare-const %[1]s Bool) (assert (= %[1]s (or %[2]s %[3]s))) (assert (not (and %[2]s %[3]s)))\n", next, some, option.name)
		some = next
	}
	if c.condition != nil {
		some = fmt.Sprintf("(= %s %s)", c.condition.name, some)
	}
	fmt.Fprintf(out, "(assert %s)\n", some)
}

func smtRow(r row) string {
	terms := make([]string, len(r.terms))
	for i, t := range r.terms {
		terms[i] = t.variable.name
		if !t.factor.Equal(one) {
			terms[i] = fmt.Sprintf("(* %s %s)", smtNumber(t.factor), t.variable.name)
		}
	}
	sum, relation := terms[0], ">="
	if len(terms) > 1 {
		sum = "(+ " + strings.Join(terms, " ") + ")"
	}
	if r.exactly {
		relation = "="
	}
	text := fmt.Sprintf("(%s %s %s)", relation, sum, smtNumber(r.bound))
	switch {
	case r.guard == nil:
		return text
	case r.negated:
		return fmt.Sprintf("(or %s %s)", r.guard.name, text)
	}
	return fmt.Sprintf("(=> %s %s)", r.guard.name, text)
}

func smtNumber(x rat) string {
	text := x.Abs().String()
	if num, den, isFraction := strings.Cut(text, "/"); isFraction {
		text = fmt.Sprintf("(/ %s %s)", num, den)
	}
	if x.Sign() < 0 {
		return "(- " + text + ")"
	}
	return text
}
