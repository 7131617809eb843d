package draw

import (
	_ "embed" // for the page's files
	"fmt"
	"html/template"
	"io"
	"strings"

	"github.com/handover/handover/delivery"
	"github.com/handover/handover/internal/show"
)

var (
	//go:embed page/page.html
	pageHTML string
	//go:embed page/page.css
	pageCSS template.CSS
	//go:embed page/page.js
	pageJS template.JS
)

// listedLegs is the most legs in the table and the player.
const listedLegs = 2000

// page is what page.html shows. Parts that are empty are left out.
type page struct {
	Verdict, Name           string
	Question, Reason, Alarm text
	Totals, Facts, Front    []row
	Checks                  []check
	Figures                 []pageFigure
	Columns                 []string
	Legs                    []leg
	// Start is the leg on which the player opens.
	LegsLeftOut, Start int
	Style              template.CSS
	Script             template.JS
}

type row []text

type check struct {
	Outcome, Name string
	Detail        text
}

// A pageFigure is a picture whose words are set by the browser, so that they wrap and keep their size.
type pageFigure struct {
	ID, Title string
	// Drawing and each Sample escape their own text.
	Drawing template.HTML
	Keys    []pageKey
	Notes   []string
}

type pageKey struct {
	Sample template.HTML
	Text   string
}

// leg is what the table shows and the player needs.
type leg struct {
	Cells     row     `json:"-"`
	Caption   string  `json:"caption"`
	Departure string  `json:"departure"`
	Line      []point `json:"line"`
}

func (p *page) write(w io.Writer) error {
	p.Columns, p.Style, p.Script = show.ScheduleColumns(), pageCSS, pageJS
	layout, err := template.New("page").Parse(pageHTML)
	if err != nil {
		return err
	}
	return layout.Execute(w, p)
}

func newFigure(id string, picture *canvas) pageFigure {
	f := pageFigure{ID: id, Title: picture.title, Drawing: template.HTML(picture.svg()), Notes: picture.notes}
	for _, k := range picture.keys {
		sample := &canvas{title: k.text, width: 24, height: 22}
		k.sample(sample, point{sample.width / 2, sample.height / 2})
		f.Keys = append(f.Keys, pageKey{template.HTML(sample.svg()), k.text})
	}
	return f
}

// addDelivery shows the schedule, or the instance alone if there is none.
func (p *page) addDelivery(in *delivery.Instance, itinerary *delivery.Itinerary) {
	if itinerary == nil {
		p.Figures = append(p.Figures, newFigure("instance", instancePicture(in)))
		return
	}
	route, diagram, lines := schedulePictures(in, itinerary)
	p.Figures = append(p.Figures, newFigure("schedule", route.canvas))
	if diagram != nil {
		p.Figures = append(p.Figures, newFigure("diagram", diagram))
	}
	first, departures := 0, route.departures
	if len(departures) > 0 {
		const legsBefore = 100
		first = max(0, min(departures[0].Leg-legsBefore, len(lines)-listedLegs))
		p.Start = departures[0].Leg - first
	}
	for i := first; i < min(len(lines), first+listedLegs); i++ {
		trip := itinerary.Trips[i]
		caption := fmt.Sprintf("Leg %d of %d: agent %s carries from %s to %s, from time %s to %s.", i+1, len(lines),
			show.Text(in.Agents[trip.Agent].ID), place(in, trip.From), place(in, trip.To), show.Cell(trip.PickUp), show.Cell(trip.DropOff))
		p.Legs = append(p.Legs, leg{Cells: legRow(in, i, trip), Caption: caption, Line: lines[i]})
	}
	for _, d := range departures {
		if d.Leg < first+len(p.Legs) {
			p.Legs[d.Leg-first].Departure = d.Text
		}
	}
	p.LegsLeftOut = len(lines) - len(p.Legs)
}

// place puts a point inside an edge in brackets, since it has a "from" of its own.
func place(in *delivery.Instance, p delivery.Point) string {
	if p.IsNode() {
		return show.Point(in, p)
	}
	return "(" + show.Point(in, p) + ")"
}

// legRow is [show.ScheduleRow] with the exact numbers at hand.
func legRow(in *delivery.Instance, index int, trip delivery.Trip) row {
	to := words(show.Point(in, trip.To))
	if !trip.To.IsNode() {
		_, edge, _ := strings.Cut(to[0].Shown, " ") // the offset comes first
		to = append(number(trip.To.Offset), words(" "+edge)...)
	}
	agent := show.Text(in.Agents[trip.Agent].ID)
	return row{words(fmt.Sprint(index + 1)), words(agent), number(trip.Walk), number(trip.Carry), to, number(trip.DropOff), number(trip.Energy)}
}
