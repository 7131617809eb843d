// Package htmlreport writes a verification as one page that needs no network.
package htmlreport

import (
	_ "embed" // for the template
	"fmt"
	"html/template"
	"io"

	"github.com/handover/handover/internal/draw"
	"github.com/handover/handover/internal/show"
	"github.com/handover/handover/verify"
)

//go:embed page.html
var pageSource string

// listedLegs is the most legs in the table and the player.
const listedLegs = 2000

type page struct {
	*verify.Report
	Name  string
	Facts [][]string
	// The pictures escape their own text.
	FormulaPicture, SchedulePicture template.HTML
	Columns                         []string
	Legs                            []leg
	LegsLeftOut, Start              int
}

// leg is what the table shows and the player needs.
type leg struct {
	Cells     []string     `json:"-"`
	Caption   string       `json:"caption"`
	Departure string       `json:"departure"`
	Line      []draw.Point `json:"line"`
}

// Write writes the page for the report on the named formula.
func Write(w io.Writer, name string, r *verify.Report) error {
	p := page{Report: r, Name: show.Text(name), Facts: Facts(r), Columns: show.ScheduleColumns(), FormulaPicture: template.HTML(draw.Formula(r.Reduction.Formula))}
	if r.Delivery.Itinerary == nil {
		p.SchedulePicture = template.HTML(draw.Instance(r.Reduction.Instance))
	} else {
		p.addSchedule()
	}
	layout, err := template.New("page").Parse(pageSource)
	if err != nil {
		return err
	}
	return layout.Execute(w, p)
}

func (p *page) addSchedule() {
	in, itinerary := p.Reduction.Instance, p.Delivery.Itinerary
	picture, lines := draw.Schedule(in, itinerary)
	p.SchedulePicture = template.HTML(picture)
	departures, first := p.Reduction.Departures(itinerary), 0
	if len(departures) > 0 {
		p.Start = departures[0].Leg
		first = max(0, min(p.Start-100, len(lines)-listedLegs))
	}
	for i := first; i < min(len(lines), first+listedLegs); i++ {
		trip := itinerary.Trips[i]
		caption := fmt.Sprintf("Leg %d of %d: %s carries from %s to %s, from time %v to %v.",
			i+1, len(lines), show.Text(in.Agents[trip.Agent].ID), show.Point(in, trip.From), show.Point(in, trip.To), trip.PickUp, trip.DropOff)
		p.Legs = append(p.Legs, leg{Cells: show.ScheduleRow(in, i, trip), Caption: caption, Line: lines[i]})
	}
	for _, d := range departures {
		if d.Leg < first+len(p.Legs) {
			p.Legs[d.Leg-first].Departure = d.Text
		}
	}
	p.Start, p.LegsLeftOut = p.Start-first, len(lines)-len(p.Legs)
}

// Facts gives the main figures of a report as rows of a name and a text.
func Facts(r *verify.Report) [][]string {
	f, in := r.Formula, r.Reduction.Instance
	planar := map[bool]string{true: "planar", false: "not planar"}[f.Planar]
	facts := [][]string{
		{"formula", fmt.Sprintf("%s, %s, %s", show.Count(f.Variables, "variable"), show.Count(f.Clauses, "clause"), planar)},
		{"G(F)", fmt.Sprintf("%s, %s", show.Count(len(in.Nodes), "node"), show.Count(len(in.Agents), "agent"))},
		{"threshold", show.Threshold(r.Threshold)},
		{string(r.Delivery.Status), show.Result(r.Delivery)},
	}
	if len(f.Assignment) > 0 {
		facts = append(facts, []string{"assignment", show.Numbers(f.Assignment.Literals(), 20)})
	}
	return facts
}
