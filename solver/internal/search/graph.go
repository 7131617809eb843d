package search

import (
	"github.com/handover/handover/solver/internal/arena"
	"github.com/handover/handover/solver/internal/piece"
	"github.com/handover/handover/solver/internal/relax"
)

// none ends a list of covers or witnesses, and is the parent of a delivery.
const none = -1

// label is a piece of ways to finish from a state, and a node of the label graph.
// Its own move is an arc to its parent, which lies nearer to the target.
type label struct {
	piece                    piece.Piece
	move                     move
	firstCover, firstWitness int32
	drawn                    draws
}

// cover is an arc from a label to the parent of a piece that the label dominates.
// The piece is not thrown away, because the label's own way may need a group that a route has used up.
type cover struct {
	move        move
	label, next int32
	// gap is the least amount by which the piece costs more than the label.
	gap       rat
	fit       fit
	withdrawn bool
}

// fit says where a cover's gap is the true difference. Its value is the doubt that the contest has of the cover.
type fit uint8

const (
	// everywhere is for a piece that is parallel to its label. All other covers are loose.
	everywhere fit = 0
	// atCheapEnd is where a package with time to spare finishes.
	atCheapEnd fit = 1
	somewhere  fit = 100
)

func (c *cover) isLoose() bool { return c.fit != everywhere }

// labelGraph has the labels as its nodes, and their moves and covers as its arcs.
type labelGraph struct {
	labels    arena.Arena[label]
	covers    arena.Arena[cover]
	witnesses arena.Arena[witness]
	// inState lists the labels of each state.
	inState [][]summary
	// start is the state of a package that lies on the source.
	start relax.State
	spare []summary
}

func newLabelGraph(space *relax.Space) *labelGraph {
	return &labelGraph{inState: make([][]summary, space.States()), start: space.Hub(space.Graph.Source)}
}

// size measures the work done so far.
func (g *labelGraph) size() int { return int(g.labels.Len()) + int(g.covers.Len()) }

// starts returns the labels that have the package on the source. They differ only in cost, so the last is the best.
func (g *labelGraph) starts() []summary { return g.inState[g.start] }

// cheapestStart returns the best of the starts, or none.
func (g *labelGraph) cheapestStart() int32 {
	if starts := g.starts(); len(starts) > 0 {
		return starts[len(starts)-1].label
	}
	return none
}

func (g *labelGraph) costOf(start int32) rat { return g.labels.At(start).piece.Cheap.Cost }

// summariesPerBlock is how many states get room for their first label from one allocation. Most never get a second.
const summariesPerBlock = 256

func (g *labelGraph) addLabel(c *candidate, pinned bool) (id int32) {
	state := c.move.state
	id = g.labels.Add(&label{piece: c.piece, move: c.move, drawn: c.drawn, firstCover: none, firstWitness: none})
	if g.inState[state] == nil {
		if len(g.spare) == 0 {
			g.spare = make([]summary, summariesPerBlock)
		}
		g.inState[state], g.spare = g.spare[:0:1], g.spare[1:]
	}
	g.inState[state] = append(g.inState[state], summary{flattering(&c.piece), id, c.drawn, pinned, c.move.step == carry})
	return id
}

func (g *labelGraph) addCover(c *cover) {
	l := g.labels.At(c.label)
	c.next = l.firstCover
	l.firstCover = g.covers.Add(c)
}

// withdraw ends a cover, and those that cover the same piece jointly with it. They lie next to it.
func (g *labelGraph) withdraw(index int32) {
	m := g.covers.At(index).move
	for i := index; i >= 0 && g.covers.At(i).move == m; i-- {
		g.covers.At(i).withdrawn = true
	}
	for i := index; i < g.covers.Len() && g.covers.At(i).move == m; i++ {
		g.covers.At(i).withdrawn = true
	}
}
