package relax

import (
	"context"
	"slices"

	"github.com/handover/handover/internal/pqueue"
	"github.com/handover/handover/solver/internal/network"
)

// visit says that a group gets to a node.
type visit struct {
	node int32
	// inner says that it gets there in time and within the budget. Otherwise the
	// node is on the fringe, and the group is of use only on the way there.
	inner bool
	network.Near
}

// reach is where one kind gets to within a budget.
type reach struct {
	visits []visit
	// horizon is the cost of the cheapest walk that the budget cut off, or 0 if it cut off none.
	horizon rat
	known   bool
}

// walker runs Dijkstra's algorithm from all groups of a kind at once. Ties go
// to the lower group, so that a longer list of nearest groups extends a shorter.
type walker struct {
	*corridor
	queue *pqueue.Queue[visit]
	// For each node, the best walk so far, and whether that is final.
	best   []network.Near
	status []status
	// touched lists the nodes to clear, so that a walk costs only as much as it visits.
	touched []int32
	// visits is scratch space, so that a reach gets just the memory that it needs.
	visits []visit
}

type status uint8

const (
	untouched status = iota
	queued
	settled
)

func newWalker(c *corridor) *walker {
	return &walker{
		corridor: c,
		queue:    pqueue.New(func(a, b *visit) bool { return nearer(&a.Near, &b.Near) }),
		best:     make([]network.Near, c.Graph.Nodes()),
		status:   make([]status, c.Graph.Nodes()),
	}
}

func nearer(a, b *network.Near) bool {
	order := a.Distance.Cmp(b.Distance)
	return order < 0 || order == 0 && a.ID < b.ID
}

// nearest finds the nearest group of the kind for each node of the corridor that it reaches.
func (w *walker) nearest(ctx context.Context, kind int32, budget rat) (r reach) {
	g, k := w.Graph, &w.Fleet.Kinds[kind]
	var radius rat
	if !k.EmptyWeight.IsZero() {
		radius = budget.Div(k.EmptyWeight)
	}
	for _, start := range k.Starts {
		w.offer(start.Node, network.Near{ID: start.ID})
	}
	for w.queue.Len() > 0 && ctx.Err() == nil {
		at := w.queue.Pop()
		if w.status[at.node] == settled {
			continue
		}
		w.status[at.node] = settled
		inTime := w.inTime(kind, at.node, at.Distance)
		at.inner = inTime && (k.EmptyWeight.IsZero() || !radius.Less(at.Distance))
		if inTime && !at.inner && r.horizon.IsZero() {
			r.horizon = k.EmptyWeight.Mul(at.Distance)
		}
		if w.hasNode(at.node) {
			w.visits = append(w.visits, at)
		}
		for arc := g.First[at.node]; at.inner && arc < g.First[at.node+1]; arc++ {
			if head := g.Head[arc]; w.status[head] != settled && g.Allows(arc) {
				w.offer(head, network.Near{ID: at.ID, Distance: at.Distance.Add(g.Length[arc])})
			}
		}
	}
	w.clear()
	r.visits, r.known, w.visits = slices.Clone(w.visits), true, w.visits[:0]
	return r
}

func (w *walker) offer(node int32, near network.Near) {
	if w.status[node] == untouched {
		w.status[node] = queued
		w.touched = append(w.touched, node)
	} else if !nearer(&near, &w.best[node]) {
		return
	}
	w.best[node] = near
	w.queue.Push(visit{node: node, Near: near})
}

func (w *walker) clear() {
	for _, node := range w.touched {
		w.status[node] = untouched
	}
	w.touched = w.touched[:0]
	w.queue.Clear()
}
