package export

import (
	"bufio"
	"fmt"
	"math/big"
	"slices"

	"github.com/handover/handover/rational"
)

// MILP solvers compute with doubles and absolute tolerances, so rows keep the units of the instance.
// Scaling them to whole numbers would be exact, but six decimals then give coefficients near 10¹⁵,
// on which CBC calls feasible problems infeasible.

var (
	// exactDouble is the bound up to which a double holds every whole number.
	exactDouble = rational.Int(1 << 53)
	// smallestSafe is a hundred times the error that solvers allow in a row or a binary, 10⁻⁶.
	smallestSafe = rational.New(1, 10_000)
	// largestSafe keeps the rounding of a double, 10⁻¹⁶ of the number, a hundred times below that error.
	largestSafe = rational.Int(100_000_000)
)

type lpWriter struct {
	*bufio.Writer
	rows int
	// rounded and outOfRange count the rows on which a solver's answer is in doubt.
	rounded, outOfRange int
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
	return w.warnings()
}

func (w *lpWriter) warnings() (warnings []string) {
	if w.rounded > 0 {
		warnings = append(warnings, fmt.Sprintf(
			"a double cannot hold the numbers of %d of the %d rows exactly, so they are rounded; smt2 is exact", w.rounded, w.rows))
	}
	if w.outOfRange > 0 {
		warnings = append(warnings, fmt.Sprintf(
			"%d of the %d rows have a coefficient below %s or above %s, on which a floating-point solver may answer wrongly; choose other units, or smt2, which is exact",
			w.outOfRange, w.rows, double(smallestSafe), double(largestSafe)))
	}
	return warnings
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
	shortfall = ceiling(shortfall)
	if shortfall.Sign() <= 0 {
		return
	}
	if r.negated {
		w.plain(atLeast(nil, r.bound, append(slices.Clone(r.terms), term{shortfall, r.guard})...))
	} else {
		w.plain(atLeast(nil, r.bound.Sub(shortfall), append(slices.Clone(r.terms), less(shortfall, r.guard))...))
	}
}

// plain writes a row that has no guard.
func (w *lpWriter) plain(r row) {
	const termsPerLine = 5 // some readers refuse lines of more than 255 characters
	w.count(r)
	fmt.Fprintf(w, " r%d:", w.rows)
	for i, t := range r.terms {
		sign := "+"
		if t.factor.Sign() < 0 {
			sign = "-"
		}
		if i > 0 && i%termsPerLine == 0 {
			fmt.Fprint(w, "\n  ")
		}
		if size := t.factor.Abs(); size.Equal(one) {
			fmt.Fprintf(w, " %s %s", sign, t.variable.name)
		} else {
			fmt.Fprintf(w, " %s %s %s", sign, lpNumber(size), t.variable.name)
		}
	}
	relation := ">="
	if r.exactly {
		relation = "="
	}
	fmt.Fprintln(w, "", relation, lpNumber(r.bound))
}

// count notes a row for the warnings.
func (w *lpWriter) count(r row) {
	w.rows++
	if exceedsDouble(r.bound) || slices.ContainsFunc(r.terms, func(t term) bool { return exceedsDouble(t.factor) }) {
		w.rounded++
	}
	if slices.ContainsFunc(r.terms, func(t term) bool { return !inSafeRange(t.factor.Abs()) }) {
		w.outOfRange++
	}
}

// exceedsDouble reports whether a fraction has more digits than a double. A short one,
// such as 1/3, is rounded too, but by far less than sets it apart from other short ones.
func exceedsDouble(x rat) bool {
	fraction, most := x.Big(), exactDouble.Big().Num()
	return fraction.Num().CmpAbs(most) > 0 || fraction.Denom().Cmp(most) > 0
}

func inSafeRange(size rat) bool { return !size.Less(smallestSafe) && !largestSafe.Less(size) }

func ceiling(x rat) rat { return x.Neg().Floor().Neg() }

func lpNumber(x rat) string {
	if x.IsInt() && !exactDouble.Less(x.Abs()) {
		return x.String()
	}
	return double(x)
}

// double gives the shortest decimal that reads as the nearest double.
func double(x rat) string { return new(big.Float).SetPrec(53).SetRat(x.Big()).Text('g', -1) }
