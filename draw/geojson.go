package draw

import (
	"cmp"
	"encoding/json"
	"fmt"
	"io"
	"math"
	"slices"

	"github.com/handover/handover/delivery"
	"github.com/handover/handover/internal/geo"
	"github.com/handover/handover/rational"
)

type featureCollection struct {
	Type     string    `json:"type"`
	Features []feature `json:"features"`
}

type feature struct {
	Type       string     `json:"type"`
	Geometry   geometry   `json:"geometry"`
	Properties properties `json:"properties"`
}

type geometry struct {
	Type string `json:"type"`
	// Coordinates is one position, or a list of them.
	Coordinates json.RawMessage `json:"coordinates"`
}

// properties are in floats, which is what a GIS can sort and colour by.
type properties struct {
	Leg   int    `json:"leg"`
	Agent string `json:"agent"`
	Mode  string `json:"mode"`
	// A handover has its Giver, and no Length.
	Giver  string  `json:"giver,omitempty"`
	Length float64 `json:"length,omitempty"`
	Start  float64 `json:"start_time"`
	End    float64 `json:"end_time"`
}

// GeoJSON writes a schedule for a map, by RFC 7946: a LineString for each walk and carry, and a Point for each handover.
// Lines run straight from node to node, and each of those needs coordinates. A warning says if they are not degrees.
// The error for an invalid schedule wraps [delivery.ErrInvalid].
func GeoJSON(w io.Writer, in *delivery.Instance, schedule delivery.Schedule) (warnings []string, err error) {
	itinerary, err := delivery.Replay(in, schedule, delivery.Anywhere)
	if err != nil {
		return nil, err
	}
	var survey geo.Survey
	for _, node := range in.Nodes {
		if node.Position != nil {
			survey.Add(geo.Point(*node.Position))
		}
	}
	m := &routeMap{in: in, inDegrees: survey.InDegrees(), arcLength: delivery.ArcLengths(in), features: []feature{}}
	for i, walk := range delivery.Walks(in, itinerary) {
		trip := itinerary.Trips[i]
		leg := properties{Leg: i + 1, Agent: in.Agents[trip.Agent].ID}
		m.addLine(leg.during("walk", trip.Walk, trip.SetOut, trip.Arrival), walk.From, walk.Route, trip.From)
		if i > 0 {
			handover := leg.during("handover", rational.Rat{}, itinerary.Trips[i-1].DropOff, trip.PickUp)
			handover.Giver = in.Agents[itinerary.Trips[i-1].Agent].ID
			at, _ := json.Marshal(m.position(trip.From)) // the numbers are finite
			m.features = append(m.features, feature{"Feature", geometry{"Point", at}, handover})
		}
		m.addLine(leg.during("carry", trip.Carry, trip.PickUp, trip.DropOff), trip.From, trip.Route, trip.To)
	}
	if m.err != nil {
		return nil, m.err
	}
	if !m.inDegrees {
		warnings = append(warnings, "the coordinates do not look like degrees of longitude and latitude, which GeoJSON asks for, so a map will misplace the route")
	}
	if m.wraps {
		warnings = append(warnings, "the route crosses the 180th meridian, and a map may draw that stretch the long way round")
	}
	return warnings, json.NewEncoder(w).Encode(featureCollection{"FeatureCollection", m.features})
}

func (p properties) during(mode string, length, start, end rational.Rat) properties {
	finite := func(x rational.Rat) float64 { return min(x.Float64(), math.MaxFloat64) }
	p.Mode, p.Length, p.Start, p.End = mode, finite(length), finite(start), finite(end)
	return p
}

// routeMap keeps the first node that has no coordinates as its error.
type routeMap struct {
	in        *delivery.Instance
	arcLength func(from, to int) (rational.Rat, bool)
	features  []feature
	err       error
	// wraps says that a line crosses the 180th meridian.
	inDegrees, wraps bool
}

func (m *routeMap) position(p delivery.Point) [2]float64 {
	for _, node := range []int{p.From, p.To} {
		if m.in.Nodes[node].Position == nil {
			m.err = cmp.Or(m.err, fmt.Errorf("the node %.80q has no coordinates, which a map needs; give them with --nodes", m.in.Nodes[node].ID))
			return [2]float64{}
		}
	}
	from, to, share := m.in.Nodes[p.From].Position, m.in.Nodes[p.To].Position, 0.0
	if length, inside := m.arcLength(p.From, p.To); inside {
		share = ratio(p.Offset, length)
	}
	return [2]float64{m.wrap(from.X + share*m.wrap(to.X-from.X)), from.Y + share*(to.Y-from.Y)}
}

// wrap brings a longitude, or the difference of two, to within half a turn.
func (m *routeMap) wrap(x float64) float64 {
	if !m.inDegrees {
		return x
	}
	return math.Remainder(x, 360)
}

// addLine also takes a stretch of length 0 between two places, so that the lines join up.
func (m *routeMap) addLine(p properties, from delivery.Point, route []int, to delivery.Point) {
	line := [][2]float64{m.position(from)}
	for _, node := range route {
		line = append(line, m.position(delivery.AtNode(node)))
	}
	line = slices.Compact(append(line, m.position(to)))
	if len(line) == 1 && p.Length == 0 {
		return
	}
	if len(line) == 1 {
		line = append(line, line[0]) // a LineString needs two positions
	}
	for i := range line[1:] {
		east := line[i+1][0] - line[i][0]
		m.wraps = m.wraps || m.wrap(east) != east
	}
	coordinates, _ := json.Marshal(line) // the numbers are finite
	m.features = append(m.features, feature{"Feature", geometry{"LineString", coordinates}, p})
}
