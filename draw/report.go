package draw

import (
	_ "embed" // for the template
	"errors"
	"fmt"
	"html/template"
	"io"

	"github.com/handover/handover/delivery"
	"github.com/handover/handover/internal/show"
	"github.com/handover/handover/reduction"
	"github.com/handover/handover/verify"
)

//go:embed report.html
var pageSource string

// listedLegs is the most legs in the table and the player.
const listedLegs = 2000

type page struct {
	*verify.Report
	Name string
	// The pictures escape their own text.
	FormulaPicture, SchedulePicture template.HTML
	Columns                         []string
	Legs                            []leg
	LegsLeftOut, Start              int
}

// leg is what the table shows and the player needs.
type leg struct {
	Cells     []string `json:"-"`
	Caption   string   `json:"caption"`
	Departure string   `json:"departure"`
	Line      []point  `json:"line"`
}

// Report writes a verification as one HTML page that needs no network: the verdict, the
// checks, the pictures, and a player for the schedule. The name is that of the formula.
func Report(w io.Writer, name string, r *verify.Report) error {
	f, in := r.Problem()
	if f == nil || r.Delivery == nil {
		return errors.New("the report lacks its reduction, as one that was read from JSON does")
	}
	p := page{Report: r, Name: show.Text(name), Columns: show.ScheduleColumns(), FormulaPicture: template.HTML(formulaSVG(f))}
	if r.Delivery.Itinerary == nil {
		p.SchedulePicture = template.HTML(instanceSVG(in))
	} else {
		p.addSchedule(in)
	}
	layout, err := template.New("page").Parse(pageSource)
	if err != nil {
		return err
	}
	return layout.Execute(w, p)
}

func (p *page) addSchedule(in *delivery.Instance) {
	itinerary := p.Delivery.Itinerary
	picture, lines := scheduleSVG(in, itinerary)
	p.SchedulePicture = template.HTML(picture)
	var departures []reduction.Departure
	if p.Reduction != nil {
		departures = p.Reduction.Departures(itinerary)
	}
	first := 0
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
