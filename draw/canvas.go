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

// point is a place in a picture. Y grows downward.
type point struct{ X, Y float64 }

func (p point) plus(x, y float64) point { return point{p.X + x, p.Y + y} }

func (p point) toward(q point, share float64) point {
	return point{p.X + share*(q.X-p.X), p.Y + share*(q.Y-p.Y)}
}

func (p point) distance(q point) float64 { return math.Hypot(p.X-q.X, p.Y-q.Y) }

func short(x float64) string { return strconv.FormatFloat(math.Round(x*10)/10, 'f', -1, 64) }

// canvas is filled from top to bottom; height is where the next block goes.
type canvas struct {
	body          strings.Builder
	width, height float64
	title         string
}

func newCanvas(title string, width float64) *canvas {
	c := &canvas{width: max(width, 720), height: margin + 20, title: title}
	c.text(point{margin, margin + 6}, title, `font-size="16" font-weight="bold"`)
	return c
}

func (c *canvas) svg() string {
	return fmt.Sprintf(`<svg xmlns="http://www.w3.org/2000/svg" width="%[1]s" height="%[2]s" viewBox="0 0 %[1]s %[2]s" role="img" `+
		`font-family="Helvetica, Arial, sans-serif" font-size="%v" fill="%s">`+"\n<title>%s</title>\n"+`<rect width="100%%" height="100%%" fill="white"/>`+"\n%s</svg>\n",
		short(math.Ceil(c.width)), short(math.Ceil(c.height+margin/2)), fontSize, ink, show.XML(c.title), c.body.String())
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

// readingWidth keeps words on the first screen of a very wide picture.
func (c *canvas) readingWidth() float64 { return min(c.width, 1100) - 2*margin }

// note adds a wrapped paragraph.
func (c *canvas) note(text string) {
	line := ""
	flush := func() {
		c.text(point{margin, c.height + 6}, strings.TrimSpace(line), "")
		c.height, line = c.height+17, ""
	}
	for word := range strings.FieldsSeq(text) {
		if line != "" && textWidth(line+word) > c.readingWidth() {
			flush()
		}
		line += abridged(word, 80) + " "
	}
	flush()
}

// key is an entry of a legend.
type key struct {
	text   string
	sample func(c *canvas, at point)
}

func lineKey(text string, p pen) key {
	return key{text, func(c *canvas, at point) { c.line(p, "", at.plus(-10, 0), at.plus(10, 0)) }}
}

func (c *canvas) legend(keys []key) {
	c.body.WriteString(`<g class="legend">` + "\n")
	x := margin
	c.height += 14
	for _, k := range keys {
		width := 44 + textWidth(k.text)
		if x > margin && x+width > margin+c.readingWidth() {
			x, c.height = margin, c.height+20
		}
		k.sample(c, point{x + 10, c.height})
		c.text(point{x + 26, c.height}, k.text, "")
		x += width
	}
	c.height += 18
	c.body.WriteString("</g>\n")
}
