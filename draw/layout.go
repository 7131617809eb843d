package draw

import (
	"math"
	"slices"

	"github.com/handover/handover/delivery"
	"github.com/handover/handover/internal/pqueue"
	"github.com/handover/handover/rational"
)

// stressNodes is the most nodes for which all pairs of distances are fitted.
const stressNodes = 300

type neighbour struct {
	node   int
	length float64
}

func hasCoordinates(in *delivery.Instance) bool {
	return !slices.ContainsFunc(in.Nodes, func(n delivery.Node) bool { return n.Position == nil })
}

// positions uses the instance's coordinates if every node has them. Otherwise
// it makes distances on the page resemble those in the graph: classical scaling
// from a few pivots, refined on small graphs by stress majorization.
func positions(in *delivery.Instance) []point {
	at := make([]point, len(in.Nodes))
	if hasCoordinates(in) {
		for i, node := range in.Nodes {
			at[i] = point{node.Position.X, -node.Position.Y}
		}
		unstretch(at)
		return at
	}
	graph := drawingLengths(in)
	scaleFromPivots(graph, at)
	if len(at) <= stressNodes {
		majorize(graph, at)
		clearEdges(in.Edges, at)
	}
	if at[in.Source].X > at[in.Target].X {
		for i := range at {
			at[i].X = -at[i].X
		}
	}
	return at
}

// drawingLengths evens out the lengths of a small graph, so that its labels have room.
func drawingLengths(in *delivery.Instance) [][]neighbour {
	var longest rational.Rat
	for _, edge := range in.Edges {
		longest = rational.Max(longest, edge.Length)
	}
	graph := make([][]neighbour, len(in.Nodes))
	for _, edge := range in.Edges {
		length := max(ratio(edge.Length, longest), 1e-6)
		if len(graph) <= stressNodes {
			length = max(math.Sqrt(length), 0.4)
		}
		graph[edge.From], graph[edge.To] = append(graph[edge.From], neighbour{edge.To, length}), append(graph[edge.To], neighbour{edge.From, length})
	}
	return graph
}

// distancesFrom puts what is out of reach a little beyond the farthest node.
func distancesFrom(graph [][]neighbour, start int) []float64 {
	distances, farthest := slices.Repeat([]float64{-1}, len(graph)), 0.0
	queue := pqueue.New(func(a, b *neighbour) bool { return a.length < b.length })
	queue.Push(neighbour{node: start})
	for queue.Len() > 0 {
		if at := queue.Pop(); distances[at.node] < 0 {
			distances[at.node], farthest = at.length, at.length
			for _, next := range graph[at.node] {
				if distances[next.node] < 0 {
					queue.Push(neighbour{next.node, at.length + next.length})
				}
			}
		}
	}
	for i, d := range distances {
		if d < 0 {
			distances[i] = farthest + 1
		}
	}
	return distances
}

func scaleFromPivots(graph [][]neighbour, at []point) {
	n := len(graph)
	columns := make([][]float64, min(n, max(4, min(30, 4_000_000/n))))
	nearestPivot, pivot := slices.Repeat([]float64{math.Inf(1)}, n), 0
	rowMeans := make([]float64, n)
	for j := range columns {
		columns[j] = distancesFrom(graph, pivot)
		mean := 0.0
		for i, d := range columns[j] {
			nearestPivot[i], mean = min(nearestPivot[i], d), mean+d*d/float64(n)
		}
		for i, d := range columns[j] {
			columns[j][i] = d*d - mean
			rowMeans[i] += columns[j][i] / float64(len(columns))
		}
		pivot = slices.Index(nearestPivot, slices.Max(nearestPivot))
	}
	for _, column := range columns {
		addScaled(column, rowMeans, -1)
	}
	xs := principalAxis(columns)
	for i, y := range principalAxis(columns) {
		at[i] = point{xs[i], y}
	}
}

func dot(a, b []float64) (sum float64) {
	for i := range a {
		sum += a[i] * b[i]
	}
	return sum
}

func addScaled(to, from []float64, factor float64) {
	for i := range to {
		to[i] += factor * from[i]
	}
}

// principalAxis finds the columns' main direction by power iteration, and removes it from them.
func principalAxis(columns [][]float64) []float64 {
	axis, size := make([]float64, len(columns[0])), 0.0
	for j, column := range columns {
		addScaled(axis, column, 1/float64(j+1))
	}
	for range 40 {
		next := make([]float64, len(axis))
		for _, column := range columns {
			addScaled(next, column, dot(column, axis))
		}
		size = math.Sqrt(dot(next, next))
		if size < 1e-18 {
			return make([]float64, len(axis))
		}
		clear(axis)
		addScaled(axis, next, 1/size)
	}
	for _, column := range columns {
		addScaled(column, axis, -dot(column, axis))
	}
	addScaled(axis, axis, math.Pow(size, 0.25)-1)
	return axis
}

func majorize(graph [][]neighbour, at []point) {
	wanted := make([][]float64, len(at))
	for i := range at {
		wanted[i] = distancesFrom(graph, i)
		at[i] = at[i].plus(0.02*math.Sin(float64(7*i)), 0.02*math.Cos(float64(11*i))) // parts twins
	}
	for range 200 {
		for i := range at {
			var sum point
			var total float64
			for j, d := range wanted[i] {
				if j != i {
					ideal := at[j].toward(at[i], d/max(at[j].distance(at[i]), 1e-9))
					sum, total = sum.plus(ideal.X/(d*d), ideal.Y/(d*d)), total+1/(d*d)
				}
			}
			if total > 0 {
				at[i] = point{sum.X / total, sum.Y / total}
			}
		}
	}
}

// clearEdges moves nodes off the edges that only pass them.
func clearEdges(edges []delivery.Edge, at []point) {
	const clearance = 0.17
	for round := 0; round < 20 && len(edges) <= separateEdges; round++ {
		for _, edge := range edges {
			a, b := at[edge.From], at[edge.To]
			length := a.distance(b)
			if length == 0 {
				continue
			}
			ahead := point{(b.X - a.X) / length, (b.Y - a.Y) / length}
			for i, p := range at {
				along, aside := (p.X-a.X)*ahead.X+(p.Y-a.Y)*ahead.Y, (p.Y-a.Y)*ahead.X-(p.X-a.X)*ahead.Y
				if i != edge.From && i != edge.To && along > 0 && along < length && math.Abs(aside) < clearance {
					push := (math.Copysign(clearance, aside) - aside) / 2
					at[i] = p.plus(-push*ahead.Y, push*ahead.X)
				}
			}
		}
	}
}

func extent(at []point) (low, high point) {
	low, high = at[0], at[0]
	for _, p := range at {
		low, high = point{min(low.X, p.X), min(low.Y, p.Y)}, point{max(high.X, p.X), max(high.Y, p.Y)}
	}
	return low, high
}
