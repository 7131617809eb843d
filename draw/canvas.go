package draw

import (
	"fmt"
	"math"
	"strconv"
	"strings"

	"github.com/handover/handover/internal/show"
)

const (
	ink        = "#222222"
	grey       = "#8c8c8c"
	streetGrey = "#b8b8b8"
	faint      = "#d9d9d9"
	blue       = "#0072b2"
	vermillion = "#d55e00"
	green      = "#009e73"
	orange     = "#e69f00"
	purple     = "#cc79a7"
	sky        = "#56b4e9"
	yellow     = "#f0e442"

	margin   = 24.0
	fontSize = 12.0
)

// pale mixes a colour with white.
func pale(colour string) string {
	const kept = 0.4
	mixed := "#"
	for i := 1; i < len(colour); i += 2 {
		channel, _ := strconv.ParseUint(colour[i:i+2], 16, 8) // it is one of the colours above
		mixed += fmt.Sprintf("%02x", 255-int(kept*float64(255-channel)))
	}
	return mixed
}

// point is a place in a picture. Y grows downward.
type point struct{ X, Y float64 }

func (p point) plus(x, y float64) point { return point{p.X + x, p.Y + y} }

func (p point) toward(q point, share float64) point {
	return point{p.X + share*(q.X-p.X), p.Y + share*(q.Y-p.Y)}
}

func (p point) distance(q point) float64 { return math.Hypot(p.X-q.X, p.Y-q.Y) }

func short(x float64) string { return strconv.FormatFloat(math.Round(x*10)/10, 'f', -1, 64) }

// A canvas is a drawing with its title, legend and notes. A file sets those around it, and so does the report in its own way.
type canvas struct {
	body          strings.Builder
	width, height float64
	title         string
	keys          []key
	notes         []string
}

// svg is the drawing alone.
func (c *canvas) svg() string {
	return fmt.Sprintf(`<svg xmlns="http://www.w3.org/2000/svg" width="%[1]s" height="%[2]s" viewBox="0 0 %[1]s %[2]s" role="img" `+
		`font-family="Helvetica, Arial, sans-serif" font-size="%v" fill="%s">`+"\n<title>%s</title>\n%s</svg>\n",
		short(math.Ceil(c.width)), short(math.Ceil(c.height)), fontSize, ink, show.XML(c.title), c.body.String())
}

func (c *canvas) note(text string) { c.notes = append(c.notes, text) }

// key is an entry of a legend.
type key struct {
	text   string
	sample func(c *canvas, at point)
}

func lineKey(text string, p pen) key {
	return key{text, func(c *canvas, at point) { c.line(p, "", at.plus(-10, 0), at.plus(10, 0)) }}
}

func (c *canvas) legend(keys ...key) { c.keys = append(c.keys, keys...) }

// pinned groups what stands for a point, so that the report can keep its size while the drawing is zoomed.
// The class is "pin" for what must not grow, and "tag" for what must not shrink much either.
func (c *canvas) pinned(at point, class string, draw func()) {
	fmt.Fprintf(&c.body, `<g class="%s" style="transform-origin:%spx %spx">`+"\n", class, short(at.X), short(at.Y))
	draw()
	c.body.WriteString("</g>\n")
}

type pen struct {
	colour string
	width  float64
	dashes string
}

func (c *canvas) line(p pen, class string, points ...point) {
	words := make([]string, len(points))
	for i, at := range points {
		words[i] = short(at.X) + "," + short(at.Y)
	}
	fmt.Fprintf(&c.body, `<polyline points="%s" fill="none" stroke="%s" stroke-width="%v" stroke-linejoin="round"%s%s/>`+"\n",
		strings.Join(words, " "), p.colour, p.width, attribute("stroke-dasharray", p.dashes), attribute("class", class))
}

func attribute(name, value string) string {
	if value == "" {
		return ""
	}
	return " " + name + `="` + value + `"`
}

func (c *canvas) circle(at point, radius float64, fill string, outline pen) {
	fmt.Fprintf(&c.body, `<circle cx="%s" cy="%s" r="%v" fill="%s" stroke="%s" stroke-width="%v"/>`+"\n", short(at.X), short(at.Y), radius, fill, outline.colour, outline.width)
}

func (c *canvas) box(centre point, width, height float64, fill string, outline pen) {
	fmt.Fprintf(&c.body, `<rect x="%s" y="%s" width="%s" height="%s" rx="2" fill="%s" stroke="%s" stroke-width="%v"/>`+"\n",
		short(centre.X-width/2), short(centre.Y-height/2), short(width), short(height), fill, outline.colour, outline.width)
}

const (
	centred = `text-anchor="middle"`
	atEnd   = `text-anchor="end"`
	small   = ` font-size="10"`
	bold    = ` font-weight="bold"`
)

// text centres the line vertically on the point.
func (c *canvas) text(at point, text, style string) {
	fmt.Fprintf(&c.body, `<text x="%s" y="%s" %s>%s</text>`+"\n", short(at.X), short(at.Y+4), strings.TrimSpace(style), show.XML(text))
}

// label is text that stays readable on top of lines.
func (c *canvas) label(at point, text, style string) {
	c.text(at, text, style+` stroke="white" stroke-width="3" stroke-linejoin="round" aria-hidden="true"`)
	c.text(at, text, style)
}

func textWidth(text string) float64 { return 0.56 * fontSize * float64(len([]rune(show.Text(text)))) }

func abridged(text string, most int) string {
	if runes := []rune(text); len(runes) > most {
		return string(runes[:most-1]) + "…"
	}
	return text
}
