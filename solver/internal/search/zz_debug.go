package search

import (
	"fmt"
	"os"
	"time"

	"github.com/handover/handover/solver/internal/piece"
	"github.com/handover/handover/solver/internal/relax"
)

func (g *graph) dump() {
	if os.Getenv("DUMP") == "" {
		return
	}
	f, _ := os.Create(os.Getenv("DUMP"))
	defer f.Close()
	names := []string{"deliver", "carry", "enter", "setDown", "pickUp", "behind", "headOn"}
	for id := range g.labels.Len() {
		l := g.labels.At(id)
		where, e := "hub", rat{}
		if g.space.IsLane(l.state) {
			ln := g.space.Lane(l.state)
			where = fmt.Sprintf("L %d>%d len %v k%d", g.Graph.Tail(ln.Arc), g.Graph.Head[ln.Arc], g.Graph.Length[ln.Arc], ln.Kind)
			e = g.Earliest[g.Graph.Tail(ln.Arc)]
		} else if g.space.IsPresence(l.state) {
			p := g.space.Presence(l.state)
			where = fmt.Sprintf("P %d k%d", p.Node, p.Kind)
			e = g.Earliest[p.Node]
		}
		n := 0
		for range g.coversOf(id) {
			n++
		}
		fmt.Fprintf(f, "%s | #%d %s<-%d r%d (%.4g %.4g %.7g)(%.4g %.4g %.7g) cov %d key %.7g\n", where, id, names[l.step], l.parent, l.rank, l.Cheap.Drop.Float64(), l.Cheap.Latest.Sub(e).Float64(), l.Cheap.Cost.Float64(), l.Late.Drop.Float64(), l.Late.Latest.Sub(e).Float64(), l.Late.Cost.Float64(), n, g.space.Bound(l.state, &l.Piece))
	}
}

func envInt(name string, d int) int {
	fmt.Sscan(os.Getenv(name), &d)
	return d
}

var verbose = os.Getenv("V") != ""

func logf(f string, a ...any) {
	if verbose {
		fmt.Fprintf(os.Stderr, f+" @%.2f\n", append(a, time.Since(t0).Seconds())...)
	}
}

func (g *graph) show(s relax.State, p *piece.Piece, ref *piece.Piece) string {
	where := "hub"
	if g.space.IsLane(s) {
		ln := g.space.Lane(s)
		where = fmt.Sprintf("L %d>%d len %v k%d", g.Graph.Tail(ln.Arc), g.Graph.Head[ln.Arc], g.Graph.Length[ln.Arc], ln.Kind)
	} else if g.space.IsPresence(s) {
		where = fmt.Sprintf("P %d k%d", g.space.Presence(s).Node, g.space.Presence(s).Kind)
	}
	v := func(v *piece.Vertex) string {
		return fmt.Sprintf("(%.5g %.5g %.6g)", v.Drop.Float64(), v.Latest.Sub(ref.Cheap.Latest).Float64(), v.Cost.Sub(ref.Cheap.Cost).Float64())
	}
	if p == ref {
		return where + " " + v(&p.Cheap) + v(&p.Late)
	}
	return v(&p.Cheap) + v(&p.Late)
}

func (g *graph) logBroken(c *cover, at position, promised, cost rat, inTime bool) {
	if os.Getenv("B") == "" {
		return
	}
	names := []string{"deliver", "carry", "enter", "setDown", "pickUp", "behind", "headOn"}
	r := g.labels.At(c.label)
	q := g.pieceOf(c.move)
	logf("B%d %s #%d %s | %s r%d <-%d %s gap %.4g | at t %.4g off %.4g promised %.7g loss %.5g %v", 0, g.show(r.state, &r.Piece, &r.Piece), c.label, names[r.step], names[c.step], c.rank, c.parent, g.show(r.state, &q, &r.Piece), c.gap.Float64(), at.time.Sub(r.Cheap.Latest).Float64(), at.offset.Float64(), promised.Float64(), cost.Sub(promised).Float64(), inTime)
}

var t0 = time.Now()

var layouts int

func (g *graph) dumpLayout(d *distances, l limit) {
	if os.Getenv("LAY") == "" {
		return
	}
	layouts++
	f, _ := os.Create(fmt.Sprint(os.Getenv("LAY"), layouts))
	defer f.Close()
	names := []string{"deliver", "carry", "enter", "setDown", "pickUp", "behind", "headOn"}
	base := g.labels.At(g.cheapestStart()).Cheap.Cost
	for _, id := range d.labels {
		r := g.labels.At(id)
		th := d.through[d.node[id]]
		if !l.admits(th) {
			continue
		}
		var e rat
		where := "hub"
		if g.space.IsLane(r.state) {
			ln := g.space.Lane(r.state)
			where = fmt.Sprintf("L %d>%d len %v k%d", g.Graph.Tail(ln.Arc), g.Graph.Head[ln.Arc], g.Graph.Length[ln.Arc], ln.Kind)
			e = g.Earliest[g.Graph.Tail(ln.Arc)]
		} else if g.space.IsPresence(r.state) {
			p := g.space.Presence(r.state)
			where = fmt.Sprintf("P %d k%d", p.Node, p.Kind)
			e = g.Earliest[p.Node]
		}
		pc := func(p *piece.Piece) string {
			v := func(v *piece.Vertex) string {
				return fmt.Sprintf("(%.5g %.5g %.6g)", v.Drop.Float64(), v.Latest.Sub(e).Float64(), v.Cost.Sub(r.Cheap.Cost).Float64())
			}
			return v(&p.Cheap) + v(&p.Late)
		}
		fmt.Fprintf(f, "%010.1f %s #%d thr %.4g cost %.7g %s %s r%d ->%d", e.Float64(), where, id, th.Sub(base).Float64(), r.Cheap.Cost.Float64(), pc(&r.Piece), names[r.step], r.rank, r.parent)
		for _, c := range g.coversOf(id) {
			if l.admits(th.Add(c.gap)) {
				q := g.pieceOf(c.move)
				fmt.Fprintf(f, "@      %s r%d ->%d gap %.4g par %v %s", names[c.step], c.rank, c.parent, c.gap.Float64(), c.parallel, pc(&q))
			}
		}
		fmt.Fprintln(f)
	}
}
