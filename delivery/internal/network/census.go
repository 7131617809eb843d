package network

import (
	"github.com/handover/handover/internal/geo"
	"github.com/handover/handover/internal/input"
	"github.com/handover/handover/rational"
)

// counter stands in for the nodes while a file is decoded only to count them.
type counter struct{ census *input.Census }

func (c counter) Number(name string) (int, error) { return 0, c.census.Add(name) }

func (counter) Position(int) *geo.Point { return &geo.Point{} }

func (counter) Place(int, geo.Point) {}

// node returns the number of a name. When the nodes become many, it first counts all in the file.
func (r *reader) node(name string) (int, error) {
	node, err := r.nodes.Number(name)
	if decode := r.recount; err == nil && node >= input.CensusFrom && decode != nil {
		census := input.NewCensus()
		r.recount = nil
		fault := decode(&reader{options: r.options, nodes: counter{census}, number: rational.Parse, onlyCounts: true})
		if err = census.Err(); err != nil { // other faults are reported in their turn
			r.pastLimit = fault
		}
	}
	return node, err
}
