// The paper's algorithm for path graphs.
//
// Idea: lay the path on the number line. The earliest time at each position is
// the lower envelope of one ray for each velocity, and a fastest schedule
// follows it, perhaps after one agent from behind the source has carried up to a
// corner. Each piece of the envelope is an instance of equal velocities, in
// which an agent picks up where it meets the package or where it stands, and the
// least energy is again an envelope of lines.
//
// Theorem (the paper's): on a path, a fastest schedule of least energy splits at the corners of that envelope.
//
// Departure: the paper keeps both envelopes in a fully dynamic convex hull of
// the dual points. Here the dominated agents are dropped first. The dual points
// then arrive in sorted order, and the hull is a stack (hull.go).
//
// Bound: O(n + k), within the paper's O(n + k log k).
// Applies: the time-energy objective with handovers anywhere, when the source lies on a path graph.

package solver

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/handover/handover/delivery"
	"github.com/handover/handover/rational"
)

// pathObstacle also finds the line: the arcs of the path in order, with the target not before the source.
func (t *task) pathObstacle() error {
	if err := t.terrainObstacle(); err != nil {
		return err
	}
	if t.atNodes() {
		return errors.New("it needs handovers anywhere")
	}
	g, end := t.graph, int32(-1)
	for node := range int32(g.Nodes()) {
		if degree := g.First[node+1] - g.First[node]; t.reachable[node] && degree > 2 {
			return fmt.Errorf("it needs a path graph, but node %q has %d neighbours", t.in.Nodes[node].ID, degree)
		} else if t.reachable[node] && degree < 2 {
			end = node
		}
	}
	if end < 0 {
		return errors.New("it needs a path graph, but this one is a cycle")
	}
	t.line = make([]int32, 0, g.Nodes())
	pastSource, backward := false, false
	for node, cameBy := end, int32(-1); ; {
		pastSource = pastSource || node == g.Source
		backward = backward || node == g.Target && !pastSource
		arc := g.First[node]
		if arc == cameBy {
			arc++
		}
		if arc == g.First[node+1] {
			break
		}
		t.line, node, cameBy = append(t.line, arc), g.Head[arc], g.Twin[arc]
	}
	if backward {
		slices.Reverse(t.line)
		for i, arc := range t.line {
			t.line[i] = g.Twin[arc]
		}
	}
	return nil
}

// placedAgent is an agent at a distance from the source.
type placedAgent struct {
	agent                  int
	distance, pace, weight rat
}

// numberLine is the instance on the number line, with the source at 0.
type numberLine struct {
	*task
	goal rat
	// The agents behind and ahead of the source, going outward. Each is faster than the last, or as fast and lighter.
	behind, ahead []placedAgent
	// The line from the source on, and a cursor on it that only moves forward.
	arcs     []int32
	arcStart rat
}

func (t *task) path(ctx context.Context) (answer, error) {
	line := t.newNumberLine()
	envelope, err := line.timeEnvelope(ctx)
	if err != nil {
		return answer{}, err
	}
	var time rat
	var at stage
	for i, piece := range envelope {
		end := line.goal
		if i+1 < len(envelope) {
			end = envelope[i+1].from
		}
		if at, err = line.followPiece(ctx, piece, end, at); err != nil {
			return answer{}, err
		}
		// An agent from behind whose ray only touches this corner can have done everything so far.
		time = piece.at(end)
		for ; len(line.behind) > 0 && (i+1 == len(envelope) || envelope[i+1].slope.Less(line.behind[0].pace)); line.behind = line.behind[1:] {
			r := line.behind[0]
			if distance := r.distance.Add(end); r.pace.Mul(distance).Equal(time) && r.weight.Mul(distance).Less(at.Energy) {
				at.Energy, at.relay = r.weight.Mul(distance), line.fromSource(r)
			}
		}
	}
	return answer{status: delivery.Optimal, schedule: at.relay.schedule(t.in.Target), time: &time, energy: &at.Energy}, nil
}

func (t *task) newNumberLine() *numberLine {
	g, line := t.graph, &numberLine{task: t}
	outranks := func(a, b *placedAgent) bool {
		return a.pace.Less(b.pace) || a.pace.Equal(b.pace) && a.weight.Less(b.weight)
	}
	place := func(agent int, distance rat) placedAgent {
		return placedAgent{agent, distance, t.pace(agent), t.in.Agents[agent].Weight}
	}
	best := make([]int32, g.Nodes()) // one more than the agent that outranks the others on the node
	for _, agent := range t.agents {
		rival := &best[t.in.Agents[agent].Start]
		if *rival != 0 {
			if a, b := place(agent, rat{}), place(int(*rival-1), rat{}); !outranks(&a, &b) {
				continue
			}
		}
		*rival = int32(agent + 1)
	}
	keepIfUndominated := func(agents *[]placedAgent, node int32, distance rat) {
		if best[node] == 0 {
			return
		}
		if r := place(int(best[node]-1), distance); len(*agents) == 0 || outranks(&r, &(*agents)[len(*agents)-1]) {
			if len(*agents) == cap(*agents) {
				*agents = slices.Grow(*agents, len(*agents)) // append alone would copy a long list five times over
			}
			*agents = append(*agents, r)
		}
	}
	split := slices.IndexFunc(t.line, func(arc int32) bool { return g.Tail(arc) == g.Source })
	line.arcs = t.line[split:]
	var distance rat
	keepIfUndominated(&line.behind, g.Source, distance)
	for _, arc := range slices.Backward(t.line[:split]) {
		distance = distance.Add(g.Length[arc])
		keepIfUndominated(&line.behind, g.Tail(arc), distance)
	}
	distance = rat{}
	for _, arc := range line.arcs {
		distance = distance.Add(g.Length[arc])
		keepIfUndominated(&line.ahead, g.Head[arc], distance)
		if g.Head[arc] == g.Target {
			line.goal = distance
		}
	}
	return line
}

// takeClass removes the agents that are no faster than the pace, and returns those that have just that pace.
func takeClass(agents *[]placedAgent, pace rat) []placedAgent {
	first, end := 0, 0
	for ; end < len(*agents) && !(*agents)[end].pace.Less(pace); end++ {
		if !(*agents)[end].pace.Equal(pace) {
			first = end + 1
		}
	}
	class := (*agents)[first:end]
	*agents = (*agents)[end:]
	return class
}

// timeEnvelope returns the earliest time as a function of position, up to the goal.
func (line *numberLine) timeEnvelope(ctx context.Context) (hull, error) {
	var envelope hull
	for behind, ahead := line.behind, line.ahead; len(behind)+len(ahead) > 0; {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		var pace rat
		for _, agents := range [][]placedAgent{behind, ahead} {
			if len(agents) > 0 {
				pace = rational.Max(pace, agents[0].pace)
			}
		}
		var detours []rat // the walk of the nearest agent on each side, less the position where it picks up
		if class := takeClass(&behind, pace); len(class) > 0 {
			detours = append(detours, class[0].distance)
		}
		if class := takeClass(&ahead, pace); len(class) > 0 {
			meeting := envelope.meet(pace.Mul(class[0].distance), pace)
			detours = append(detours, class[0].distance.Sub(meeting.Add(meeting)))
		}
		envelope.add(hullLine{slope: pace, intercept: pace.Mul(slices.MinFunc(detours, rat.Cmp))}, line.goal)
	}
	return envelope, nil
}

// followPiece solves one instance of equal velocities: from the entry at the piece's start to the end position.
func (line *numberLine) followPiece(ctx context.Context, piece hullLine, end rat, entry stage) (stage, error) {
	// The energy by position has an envelope for each way to take the package, since each gets its lines in order.
	const (
		fromBehind = iota
		byMeeting
		byWaiting
	)
	var carriers [3]hull
	for _, r := range takeClass(&line.behind, piece.slope) {
		if r.pace.Mul(r.distance).Equal(piece.intercept) {
			carriers[fromBehind].add(hullLine{slope: r.weight, intercept: r.weight.Mul(r.distance), relay: line.fromSource(r)}, end)
		}
	}
	class := takeClass(&line.ahead, piece.slope)
	meeting := func(placedAgent) rat { return rat{} }
	if !piece.slope.IsZero() {
		lead, half := piece.intercept.Div(piece.slope), rational.New(1, 2)
		meeting = func(r placedAgent) rat { return r.distance.Sub(lead).Mul(half) }
	}
	for met, passed := 0, 0; passed < len(class); {
		if err := ctx.Err(); err != nil {
			return stage{}, err
		}
		r, position, how := class[passed], class[passed].distance, byWaiting
		if met < len(class) && !position.Less(meeting(class[met])) {
			r, position, how = class[met], meeting(class[met]), byMeeting
			met++
		} else {
			passed++
		}
		if !position.Less(end) {
			break
		}
		giver, energy := lowest(carriers[:], position)
		before := entry.relay
		switch {
		case position.Equal(piece.from) && (giver == nil || !energy.Less(entry.Energy)):
			energy = entry.Energy
		case r.weight.Less(giver.slope):
			before = giver.relay
		default:
			continue
		}
		intercept := energy.Add(r.weight.Mul(r.distance.Sub(position.Add(position))))
		if carriers[how].add(hullLine{slope: r.weight, intercept: intercept, from: position}, end) {
			carriers[how][len(carriers[how])-1].relay = &relay{r.agent, line.point(position), before}
		}
	}
	last, energy := lowest(carriers[:], end)
	return stage{Cost: delivery.Cost{Energy: energy}, relay: last.relay}, nil
}

func (line *numberLine) fromSource(r placedAgent) *relay {
	return &relay{agent: r.agent, pickUp: delivery.AtNode(line.in.Source)}
}

// point takes positions before the goal, in rising order.
func (line *numberLine) point(position rat) delivery.Point {
	for {
		next := line.arcStart.Add(line.graph.Length[line.arcs[0]])
		if position.Less(next) {
			return line.graph.Point(line.arcs[0], position.Sub(line.arcStart))
		}
		line.arcs, line.arcStart = line.arcs[1:], next
	}
}
