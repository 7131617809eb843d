package draw

import (
	"errors"
	"io"

	"github.com/handover/handover/delivery"
	"github.com/handover/handover/sat"
)

// Formula draws the variables along their cycle and the clauses on both sides,
// without crossings. For a formula that is not in the paper's form it marks the
// conflict, and for one that is not planar at all it shows the Kuratowski subgraph.
func Formula(w io.Writer, f *sat.Formula) error {
	if err := f.Validate(); err != nil {
		return err
	}
	return write(w, svgFile(formulaPicture(f)))
}

// Instance draws G(F) in the paper's style, and any other instance as a map,
// on its coordinates if every node has them.
func Instance(w io.Writer, in *delivery.Instance) error {
	if err := in.Validate(); err != nil {
		return err
	}
	return write(w, svgFile(instancePicture(in)))
}

// Schedule draws the route on the graph and, below it, the time-distance diagram.
// The error for an invalid schedule wraps [delivery.ErrInvalid].
func Schedule(w io.Writer, in *delivery.Instance, schedule delivery.Schedule) error {
	itinerary, err := delivery.Replay(in, schedule, delivery.Anywhere)
	if err != nil {
		return err
	}
	route, diagram, _ := schedulePictures(in, itinerary)
	if diagram == nil {
		return write(w, svgFile(route.canvas))
	}
	return write(w, svgFile(route.canvas, diagram))
}

// Front draws the Pareto front of a result. That of a stopped solve is marked as only the beginning.
func Front(w io.Writer, result *delivery.Result) error {
	if len(result.Front) == 0 {
		return errors.New("the result has no front")
	}
	return write(w, svgFile(frontPicture(result)))
}

func write(w io.Writer, svg string) error {
	_, err := io.WriteString(w, svg)
	return err
}
