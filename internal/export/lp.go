package export

import (
	"bufio"
	"fmt"
	"math/big"
	"slices"

	"github.com/handover/handover/rational"
)

// exactDouble is the bound up to which a double holds every whole number.
var exactDouble = rational.Int(1 << 53)

type lpWriter struct {
	*bufio.Writer
	rows, rounded int
}

// writeLP writes CPLEX LP format. The objective is not scaled, so its value is the answer.
func writeLP(out *bufio.Writer, m *model) (warnings []string) {
	for _, note := range m.notes {
		fmt.Fprintln(out, `\`, note)
	}
	fmt.Fprintf(out, "Minimize\n cost: %s\nSubject To\n", m.objective.name)
	w := lpWriter{Writer: out}
	for _, c := range m.choices {
		w.choice(c, m.objective)
	}
	for _, need := range m.needs {
		w.plain(atLeast(nil, rat{}, plus(need[1]), minus(need[0])))
	}
	for _, r := range slices.Concat(m.rows, m.cuts) {
		w.guarded(r)
	}
	fmt.Fprintln(out, "Bounds")
	for _, v := range m.variables {
		if !v.boolean {
			fmt.Fprintf(out, " 0 <= %s <= %s\n", v.name, lpNumber(ceiling(v.upper)))
		}
	}
	fmt.Fprintln(out, "Binaries")
	for _, v := range m.variables {
		if v.boolean {
			fmt.Fprintln(out, "", v.name)
		}
	}
	fmt.Fprintln(out, "End")
	if w.rounded > 0 {
		return []string{fmt.Sprintf("a double cannot hold the numbers of %d of the %d rows exactly, so they are rounded; smt2 is exact", w.rounded, w.rows)}
	}
	return nil
}

func (w *lpWriter) choice(c choice, anyVariable *variable) {
	r := exactly(nil, one)
	if c.condition != nil {
		r = exactly(nil, rat{}, minus(c.condition))
	}
	for _, option := range c.options {
		r.terms = append(r.terms, plus(option))
	}
	if len(r.terms) == 0 {
		r = atLeast(nil, one, minus(anyVariable)) // the format has no plainer way to say "false"
	}
	w.plain(r)
}

// guarded switches a row off by the smallest constant that the variables' bounds allow.
func (w *lpWriter) guarded(r row) {
	if r.guard == nil {
		w.plain(r)
		return
	}
	if r.exactly {
		r.exactly = false
		mirror := r
		mirror.terms, mirror.bound = nil, r.bound.Neg()
		for _, t := range r.terms {
			mirror.terms = append(mirror.terms, less(t.factor, t.variable))
		}
		w.guarded(mirror)
	}
	shortfall := r.bound
	for _, t := range r.terms {
		if t.factor.Sign() < 0 {
			shortfall = shortfall.Sub(t.factor.Mul(t.variable.upper))
		}
	}
	if shortfall = ceiling(shortfall); shortfall.Sign() <= 0 {
		return
	}
	if r.negated {
		w.plain(atLeast(nil, r.bound, append(slices.Clone(r.terms), term{shortfall, r.guard})...))
	} else {
		w.plain(atLeast(nil, r.bound.Sub(shortfall), append(slices.Clone(r.terms), less(shortfall, r.guard))...))
	}
}

// plain scales the row to whole numbers if a double can hold them.
func (w *lpWriter) plain(r row) {
	numbers := []rat{r.bound}
	for _, t := range r.terms {
		numbers = append(numbers, t.factor)
	}
	scale := one
	for _, x := range numbers {
		scale = scale.Mul(rational.FromBig(new(big.Rat).SetInt(x.Mul(scale).Big().Denom())))
	}
	if slices.ContainsFunc(numbers, func(x rat) bool { return exactDouble.Less(x.Mul(scale).Abs()) }) {
		scale = one
		w.rounded++
	}
	w.rows++
	fmt.Fprintf(w, " r%d:", w.rows)
	for i, t := range r.terms {
		sign := "+"
		if t.factor.Sign() < 0 {
			sign = "-"
		}
		if i > 0 && i%5 == 0 {
			fmt.Fprint(w, "\n  ")
		}
		fmt.Fprintf(w, " %s %s %s", sign, lpNumber(t.factor.Mul(scale).Abs()), t.variable.name)
	}
	relation := ">="
	if r.exactly {
		relation = "="
	}
	fmt.Fprintln(w, "", relation, lpNumber(r.bound.Mul(scale)))
}

func ceiling(x rat) rat { return x.Neg().Floor().Neg() }

func lpNumber(x rat) string {
	if x.IsInt() && !exactDouble.Less(x.Abs()) {
		return x.String()
	}
	return double(x)
}

// double gives the shortest decimal that reads as the nearest double.
func double(x rat) string { return new(big.Float).SetPrec(53).SetRat(x.Big()).Text('g', -1) }
