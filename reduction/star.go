package reduction

import (
	"errors"
	"fmt"
	"math"

	"github.com/handover/handover/delivery"
	"github.com/handover/handover/internal/limits"
	"github.com/handover/handover/rational"
	"github.com/handover/handover/sat"
)

// Star states the formula as a sum, with one option from each level. Its graph is a star.
// Each level's agents are three times as fast as the last, and meet the package head-on.
// Every meeting halves the lateness so far, so the package is late by the sum of the options.
const Star Construction = "star"

func init() { register(Star, starMethod{}) }

type starMethod struct{}

func (starMethod) refuse(o Options, model delivery.Handovers) error {
	switch {
	case model == delivery.AtNodes:
		return errors.New("the star construction needs handovers anywhere: it adds numbers by meetings inside an edge")
	case !o.Epsilon.IsZero():
		return errors.New("the star construction takes no epsilon: it is not proved for the combined objective")
	case o.Gap > 1:
		return errors.New("the star construction takes no gap: it has no slots to stretch")
	}
	return nil
}

// star is one G(F). docs/constructions.md has its symbols.
type star struct {
	draft
	// clauses are simplified, and leave out the tautologies.
	clauses []starClause
	// levels has one for each variable, and then one for each clause of several literals.
	levels []level
	// target is K, and stride is M.
	target, stride         rational.Rat
	centre, first, express int
	// firstLength is that of the edge from the source.
	firstLength rational.Rat
}

type starClause struct {
	literals sat.Clause
	number   int
}

type level struct {
	// A variable's options are false and true. A clause's add 0, 1, … times its place value.
	options []option
	// clause is nil for a variable.
	clause   *starClause
	velocity rational.Rat
}

type option struct {
	name         string
	value, delay rational.Rat
	leaf, agent  int
}

func (starMethod) build(r *Reduction, f *sat.Formula) (translator, error) {
	s := &star{draft: draft{&delivery.Instance{}}}
	if err := s.takeClauses(f); err != nil {
		return nil, err
	}
	_, r.Witness = sat.Embed(f)
	s.stateSum(f.Variables)
	s.assemble()
	r.Instance = s.Instance
	return s, nil
}

// takeClauses stops as soon as the instance is sure to be past a limit.
func (s *star) takeClauses(f *sat.Formula) error {
	options, levels, targetDigits := 2*f.Variables, f.Variables, 0.0
	for i, clause := range f.Clauses {
		simple, tautology := clause.Simplified()
		if tautology {
			continue
		}
		s.clauses = append(s.clauses, starClause{simple, i + 1})
		targetDigits += math.Log10(float64(2 * len(simple)))
		if len(simple) > 1 {
			options, levels = options+len(simple), levels+1
		}
		if options > limits.StarLeaves.Max || targetDigits > float64(limits.GrowingDigits.Max) {
			break
		}
	}
	if err := limits.StarLeaves.Check(options); err != nil {
		return fmt.Errorf("G(F) would have at least %d options: %w", options, err)
	}
	// The longest length is 3^(n+1)·D, which is about 12·(n + 1)·18ⁿ·K².
	return checkDigits(math.Log10(float64(13*(levels+1))) + float64(levels)*math.Log10(18) + 2*targetDigits)
}

// stateSum gives each clause a digit. It reaches the clause's width exactly if a literal is true, and never carries.
func (s *star) stateSum(variables int) {
	for v := 1; v <= variables; v++ {
		s.levels = append(s.levels, level{options: []option{{name: fmt.Sprint("u", v, ".F")}, {name: fmt.Sprint("u", v, ".T")}}})
	}
	place := whole(1)
	for i, clause := range s.clauses {
		width, padding := len(clause.literals), level{clause: &s.clauses[i]}
		for count, literal := range clause.literals {
			o := s.levels[max(literal, -literal)-1].option(literal > 0)
			o.value = o.value.Add(place)
			padding.options = append(padding.options, option{name: fmt.Sprint("c", clause.number, ".", count), value: place.Mul(whole(count))})
		}
		if width > 1 {
			s.levels = append(s.levels, padding)
		}
		s.target = s.target.Add(place.Mul(whole(width)))
		place = place.Mul(whole(2 * width))
	}
}

func (l *level) option(value bool) *option {
	if value {
		return &l.options[1]
	}
	return &l.options[0]
}

func power(base, exponent int) rational.Rat {
	product := whole(1)
	for range exponent {
		product = product.Mul(whole(base))
	}
	return product
}

func (s *star) assemble() {
	n, span := len(s.levels), s.target.Add(whole(1))
	s.stride = power(6, n).Mul(span)
	// The start is so late that the travel between the source and the centre costs almost nothing.
	time := whole(4 * (n + 1)).Mul(span).Mul(s.stride)
	s.Source, s.centre, s.firstLength = s.node("s"), s.node("c"), time.Add(s.meetingPoint(0))
	s.edge(s.Source, s.centre, s.firstLength)
	s.first = s.agent("slow", s.Source, "", whole(1), rational.Rat{})
	velocity, halvings := whole(3), power(2, n)
	for i := range s.levels {
		s.levels[i].velocity = velocity
		for j := range s.levels[i].options {
			o := &s.levels[i].options[j]
			o.leaf, o.delay = s.node(o.name), halvings.Mul(o.value)
			length := velocity.Mul(time.Add(o.delay)).Sub(s.meetingPoint(i))
			s.edge(o.leaf, s.centre, length)
			o.agent = s.agent("runner", o.leaf, "", velocity, s.target.Sub(o.value).Div(length))
		}
		time = time.Add(s.stride.Div(velocity))
		velocity, halvings = velocity.Mul(whole(3)), halvings.Div(whole(2))
	}
	due, home := time.Add(s.target), s.node("u")
	s.Target = s.node("t")
	s.edge(home, s.centre, velocity.Mul(due))
	s.edge(s.centre, s.Target, velocity.Mul(due))
	s.express = s.agent("express", home, "", velocity, rational.Rat{})
	s.Threshold = &delivery.Threshold{Time: due.Add(due), Energy: whole(n - 1).Mul(s.target).Add(rational.New(1, 2))}
}

// meetingPoint is how far from the centre a level takes over if nobody is late. Levels count from 0.
func (s *star) meetingPoint(level int) rational.Rat {
	return whole(len(s.levels) - level).Mul(s.stride)
}

func (s *star) schedule(a sat.Assignment) (legs delivery.Schedule) {
	carrier, late := s.first, rational.Rat{}
	for i := range s.levels {
		l := &s.levels[i]
		o := l.choose(a, i+1)
		// The two close in at 4/3 of the runner's velocity, and the package covers a quarter of the way.
		shift := o.delay.Sub(late).Mul(l.velocity).Div(whole(4))
		offset := s.firstLength.Sub(s.meetingPoint(i)).Add(shift)
		legs = append(legs, delivery.Leg{Agent: carrier, To: delivery.Point{From: s.Source, To: s.centre, Offset: offset}})
		carrier, late = o.agent, late.Add(o.delay).Div(whole(2))
	}
	return append(legs, delivery.Leg{Agent: carrier, To: delivery.AtNode(s.centre)}, delivery.Leg{Agent: s.express, To: delivery.AtNode(s.Target)})
}

// choose pads a clause by as much as it has false literals.
func (l *level) choose(a sat.Assignment, variable int) *option {
	if l.clause == nil {
		return l.option(a.Holds(variable))
	}
	padding := 0
	for _, literal := range l.clause.literals {
		if !a.Holds(literal) {
			padding++
		}
	}
	return &l.options[padding]
}

// assignment heeds only the carriers that are faster than all before them, as the others gain no time.
func (s *star) assignment(schedule delivery.Schedule, a sat.Assignment) {
	levelOf := map[int]int{}
	for i, l := range s.levels {
		for _, o := range l.options {
			levelOf[o.agent] = i
		}
	}
	reached := -1
	for _, leg := range schedule {
		i, isRunner := levelOf[leg.Agent]
		if !isRunner || i <= reached {
			continue
		}
		reached = i
		if i < len(a) {
			a[i] = leg.Agent == s.levels[i].option(true).agent
		}
	}
}

// layout has the route on the x axis, the options on an arc above it, and the express agent below.
func (s *star) layout() []delivery.Position {
	at := make([]delivery.Position, len(s.Nodes))
	at[s.Source], at[s.Target], at[s.Agents[s.express].Start] = delivery.Position{X: -1.2}, delivery.Position{X: 1.2}, delivery.Position{Y: -0.3}
	const others = 4 // s, c, u and t
	placed := 0
	for _, l := range s.levels {
		for _, o := range l.options {
			placed++
			angle := math.Pi * float64(placed) / float64(len(s.Nodes)-others+1)
			at[o.leaf] = delivery.Position{X: -math.Cos(angle), Y: math.Sin(angle)}
		}
	}
	return at
}
