package draw

import (
	"fmt"
	"maps"
	"slices"
	"strconv"

	"github.com/handover/handover/internal/plural"
	"github.com/handover/handover/internal/show"
	"github.com/handover/handover/sat"
)

// The most literals in a picture of a formula in the paper's form, and the most clauses shown around a conflict.
const (
	shownLiterals  = 2000
	shownVariables = 300
	conflictAmong  = 24
)

// formulaPlan says what goes into the picture of a formula.
type formulaPlan struct {
	variables []int
	inside    map[int]bool // for the clauses shown
	// attached lists, for each variable and side, the clauses from left to right.
	attached map[attachment][]int
	conflict map[int]bool
	notes    []string
}

type attachment struct {
	variable int
	inside   bool
}

// formulaPicture says which of three the formula is, and shows why.
func formulaPicture(f *sat.Formula) *canvas {
	size := fmt.Sprintf("%s, %s", plural.Count(f.Variables, "variable"), plural.Count(len(f.Clauses), "clause"))
	if obstruction := sat.FindObstruction(f); obstruction != nil {
		return obstructionPicture(obstruction, "Not planar: "+size)
	}
	plan := &formulaPlan{inside: map[int]bool{}, attached: map[attachment][]int{}, conflict: map[int]bool{}}
	embedding, witness := sat.Embed(f)
	if witness != nil {
		plan.markConflict(f, witness)
		return plan.draw(f, "Planar, but not in the paper's form: "+size)
	}
	plan.embed(f, embedding)
	return plan.draw(f, "Planar, in the paper's form: "+size)
}

func (p *formulaPlan) embed(f *sat.Formula, e *sat.Embedding) {
	for v, literals := 1, 0; v <= min(f.Variables, shownVariables) && literals < shownLiterals; v++ {
		p.variables, literals = append(p.variables, v), literals+len(e.Around(v))+len(e.Around(-v))
	}
	last := len(p.variables)
	for _, v := range p.variables {
		for _, literal := range []int{v, -v} {
			for _, clause := range e.Around(literal) {
				_, shown := p.inside[clause]
				if shown || len(p.inside) < shownLiterals && slices.Max(f.Clauses[clause]) <= last && slices.Min(f.Clauses[clause]) >= -last {
					p.attach(v, clause, e.ClauseInside[clause])
				}
			}
		}
	}
	if left := len(f.Clauses) - len(p.inside); left > 0 || last < f.Variables {
		p.notes = append(p.notes, fmt.Sprintf("Left out: %s, and %s that lie beyond or are empty or always true.", plural.Count(f.Variables-last, "variable"), plural.Count(left, "clause")))
	}
}

func (p *formulaPlan) attach(variable, clause int, inside bool) {
	p.inside[clause] = inside
	p.attached[attachment{variable, inside}] = append(p.attached[attachment{variable, inside}], clause)
}

// markConflict follows the witness around, so that only its last step is broken.
func (p *formulaPlan) markConflict(f *sat.Formula, w *sat.Witness) {
	sides, inside := map[int]bool{}, true
	for _, step := range w.Steps[:min(len(w.Steps), shownVariables)] {
		sides[step.From], p.conflict[step.From], inside = inside, true, inside != step.Opposite
	}
	for i := range f.Clauses {
		if len(f.Clauses) <= conflictAmong && !p.conflict[i] {
			sides[i] = i%2 == 0
		}
	}
	used := map[int]bool{}
	for _, clause := range slices.Sorted(maps.Keys(sides)) {
		simple, _ := f.Clauses[clause].Simplified()
		for _, literal := range simple[:min(len(simple), shownVariables)] {
			used[max(literal, -literal)] = true
			p.attach(max(literal, -literal), clause, sides[clause])
		}
	}
	p.variables = slices.Sorted(maps.Keys(used))
	p.notes = []string{
		"The graph of variables and clauses can be drawn without crossings, but not along this cycle with each sign on its own side. --planarize puts the formula into that form.",
		"The conflict: " + w.String() + ".",
	}
	if len(f.Clauses) > conflictAmong {
		p.notes = append(p.notes, "Only the clauses of the conflict and their variables are drawn.")
	}
}

// columns gives each literal a column, and returns the clauses' teeth with their variables, and where each variable begins.
func (p *formulaPlan) columns() (teeth, variables map[int][]int, starts []int) {
	teeth, variables, starts = map[int][]int{}, map[int][]int{}, []int{0}
	for _, v := range p.variables {
		start := starts[len(starts)-1]
		width := max(len(p.attached[attachment{v, true}]), len(p.attached[attachment{v, false}]), 2)
		for _, inside := range []bool{true, false} {
			clauses := p.attached[attachment{v, inside}]
			for i, clause := range clauses {
				teeth[clause], variables[clause] = append(teeth[clause], start+(width-len(clauses))/2+i), append(variables[clause], v)
			}
		}
		starts = append(starts, start+width+1)
	}
	return teeth, variables, starts
}

func (p *formulaPlan) draw(f *sat.Formula, title string) *canvas {
	teeth, variables, starts := p.columns()
	levels, depth := map[int]int{}, map[bool]int{}
	clauses := slices.Sorted(maps.Keys(p.inside))
	for _, inside := range []bool{true, false} {
		side := slices.DeleteFunc(slices.Clone(clauses), func(clause int) bool { return p.inside[clause] != inside })
		combs := make([][]int, len(side))
		for i, clause := range side {
			combs[i] = teeth[clause]
		}
		for i, level := range show.CombLevels(combs) {
			levels[side[i]], depth[inside] = level, max(depth[inside], level)
		}
	}
	columns := float64(max(starts[len(starts)-1], 1))
	unit, row := min(30, max(12, 900/columns)), 24.0
	c := &canvas{title: title, width: unit*(columns+1) + 2*margin, notes: p.notes}
	left, top := (c.width-unit*(columns-2))/2, margin/2
	axis := top + row*float64(depth[true]+1) + 10
	x := func(column int) float64 { return left + unit*float64(column) }
	cycle := pen{colour: grey, width: 2}
	from, to := left-1.3*unit, left+unit*(columns-0.7)
	c.line(cycle, "", point{from, axis}, point{to, axis}, point{to, top}, point{from, top}, point{from, axis})
	signs := map[bool]pen{true: {colour: blue, width: 1.6}, false: {vermillion, 1.6, "5 2"}}
	for _, clause := range clauses {
		y, own := axis+10+row*float64(levels[clause]), teeth[clause]
		if p.inside[clause] {
			y = 2*axis - y
		}
		centre := point{(x(own[len(own)/2]) + x(own[(len(own)-1)/2])) / 2, y}
		for i, column := range own {
			c.line(signs[slices.Contains(f.Clauses[clause], variables[clause][i])], "edge", centre, point{x(column), y}, point{x(column), axis})
		}
		clauseBox(c, centre, strconv.Itoa(clause+1), p.conflict[clause])
	}
	for i, v := range p.variables {
		centre := point{(x(starts[i]) + x(starts[i+1]-2)) / 2, axis}
		c.box(centre, unit*(float64(starts[i+1]-starts[i])-1.1)+4, 20, faint, pen{colour: ink, width: 1})
		c.text(centre, fmt.Sprint("u", v), centred+small+bold)
	}
	c.height = axis + 30 + row*float64(depth[false])
	c.keys = []key{
		lineKey("cycle of the variables", cycle), lineKey("positive literal", signs[true]), lineKey("negative literal", signs[false]),
		{"clause, by its number", func(c *canvas, at point) { clauseBox(c, at, "1", false) }},
	}
	if len(p.conflict) > 0 {
		c.legend(key{"clause of the conflict", func(c *canvas, at point) { clauseBox(c, at, "1", true) }})
	}
	return c
}

func clauseBox(c *canvas, at point, number string, inConflict bool) {
	fill, outline := "white", pen{colour: ink, width: 1}
	if inConflict {
		fill, outline.width = yellow, 2.5
	}
	c.box(at, max(14, 5.2*float64(len(number))+4), 14, fill, outline)
	c.text(at.plus(0, -0.8), number, centred+` font-size="9"`)
}
