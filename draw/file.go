package draw

import (
	"fmt"
	"strings"
)

// The narrowest file has room for a title. In a very wide one, words stay on the first screen.
const narrowestFile, widestText = 720.0, 1100.0

// svgFile sets pictures below each other, each with its title, legend and notes.
func svgFile(pictures ...*canvas) string {
	f := &canvas{title: pictures[0].title, width: narrowestFile}
	for _, p := range pictures {
		f.width = max(f.width, p.width)
	}
	f.body.WriteString(`<rect width="100%" height="100%" fill="white"/>` + "\n")
	for _, p := range pictures {
		f.text(point{margin, f.height + margin}, p.title, `font-size="16"`+bold)
		f.height += margin + 14
		left := max(0, min(f.width, widestText)-p.width) / 2
		fmt.Fprintf(&f.body, `<g transform="translate(%s %s)">`+"\n%s</g>\n", short(left), short(f.height), p.body.String())
		f.height += p.height
		f.writeLegend(p.keys)
		for _, note := range p.notes {
			f.writeParagraph(note)
		}
	}
	f.height += margin / 2
	return f.svg()
}

func (c *canvas) readingWidth() float64 { return min(c.width, widestText) - 2*margin }

func (c *canvas) writeLegend(keys []key) {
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

func (c *canvas) writeParagraph(text string) {
	const lineHeight, gap, longestWord = 16, 3, 80
	line := ""
	flush := func() {
		c.text(point{margin, c.height + 6}, strings.TrimSpace(line), "")
		c.height, line = c.height+lineHeight, ""
	}
	for word := range strings.FieldsSeq(text) {
		if line != "" && textWidth(line+word) > c.readingWidth() {
			flush()
		}
		line += abridged(word, longestWord) + " "
	}
	flush()
	c.height += gap
}
