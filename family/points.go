package family

import (
	"cmp"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/handover/handover/delivery"
)

const (
	// squareSide is the width of the area in which the points lie.
	squareSide = 100 * unit
	// neighbours is the mean degree of a triangulation, so the network looks like a map.
	neighbours = 6
)

// point is in thousandths.
type point struct{ x, y int }

// distance rounds up, so that no detour is shorter than the straight line.
// A square root is correctly rounded on every platform, and its argument here is exact.
func (p point) distance(q point) int {
	dx, dy := int64(p.x-q.x), int64(p.y-q.y)
	root := math.Sqrt(float64(dx*dx + dy*dy))
	return max(1, int(math.Ceil(root)))
}

// scatter returns a network without edges, whose nodes run from one corner of the square to the opposite one.
func scatter(r *rand.Rand, size int) (*delivery.Instance, []point) {
	points := make([]point, size)
	for i := range points {
		points[i] = point{r.IntN(squareSide), r.IntN(squareSide)}
	}
	slices.SortFunc(points, func(p, q point) int { return cmp.Or(p.x+p.y-q.x-q.y, p.x-q.x) })
	in := newNetwork(size)
	for node, p := range points {
		in.Nodes[node].Position = &delivery.Position{X: float64(p.x) / unit, Y: float64(p.y) / unit}
	}
	return in, points
}

func completeNetwork(r *rand.Rand, size int) *delivery.Instance {
	in, points := scatter(r, size)
	for to := range size {
		for from := range to {
			addEdge(in, from, to, points[from].distance(points[to]))
		}
	}
	return in
}

func nearNetwork(r *rand.Rand, size int) *delivery.Instance {
	in, points := scatter(r, size)
	cells := newCells(points)
	earlier := make([][]int, size) // the neighbours of each node that come before it
	for node := range size {
		for _, other := range cells.nearest(node, neighbours, size) {
			from, to := min(node, other), max(node, other)
			earlier[to] = append(earlier[to], from)
		}
	}
	for to := 1; to < size; to++ {
		// If every node is joined to an earlier one, all are connected to the first.
		if len(earlier[to]) == 0 {
			earlier[to] = cells.nearest(to, 1, to)
		}
		slices.Sort(earlier[to])
		for _, from := range slices.Compact(earlier[to]) {
			addEdge(in, from, to, points[from].distance(points[to]))
		}
	}
	return in
}

// cells divides the square, so that a point finds its nearest without looking at all others.
type cells struct {
	points []point
	width  int
	// nodes lists those in the cell of each column and row.
	nodes map[point][]int
}

// newCells makes about one cell for each point.
func newCells(points []point) cells {
	columns := int(math.Sqrt(float64(len(points))))
	c := cells{points: points, width: squareSide / columns, nodes: map[point][]int{}}
	for node := range points {
		cell := c.cellOf(node)
		c.nodes[cell] = append(c.nodes[cell], node)
	}
	return c
}

func (c cells) cellOf(node int) point {
	return point{c.points[node].x / c.width, c.points[node].y / c.width}
}

// nearest returns up to count other nodes, of those numbered below end.
func (c cells) nearest(node, count, end int) []int {
	const coversSquare = 2 * squareSide // more than its diagonal
	var found []int
	for radius := 2 * c.width; len(found) < count; radius *= 2 {
		found = slices.DeleteFunc(c.within(node, radius), func(other int) bool { return other >= end })
		if radius >= coversSquare {
			break
		}
	}
	at := c.points[node]
	slices.SortFunc(found, func(a, b int) int {
		return cmp.Or(at.distance(c.points[a])-at.distance(c.points[b]), a-b)
	})
	return found[:min(count, len(found))]
}

// within returns the other nodes inside a radius, which is a multiple of the width of a cell.
func (c cells) within(node, radius int) (found []int) {
	centre, steps := c.cellOf(node), radius/c.width
	for x := centre.x - steps; x <= centre.x+steps; x++ {
		for y := centre.y - steps; y <= centre.y+steps; y++ {
			for _, other := range c.nodes[point{x, y}] {
				if other != node && c.points[node].distance(c.points[other]) <= radius {
					found = append(found, other)
				}
			}
		}
	}
	return found
}
