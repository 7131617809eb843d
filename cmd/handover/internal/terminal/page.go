package terminal

import (
	"fmt"
	"io"
	"os"
	"strings"
	"text/tabwriter"

	"github.com/urfave/cli/v2"
	"golang.org/x/term"

	"github.com/handover/handover/delivery"
	"github.com/handover/handover/internal/show"
)

// Page collects text for people. Everything that goes through it is made safe for a terminal.
type Page struct {
	strings.Builder
	colour bool
}

// AsText writes a page, in colour if it goes to a terminal.
func AsText(c *cli.Context, write func(*Page)) func(io.Writer) error {
	return func(w io.Writer) error {
		p := &Page{colour: c.String("output") == "" && IsTerminal(os.Stdout) && os.Getenv("NO_COLOR") == ""}
		write(p)
		_, err := io.WriteString(w, p.String())
		return err
	}
}

// IsTerminal reports whether the file takes colours and moves of the cursor.
func IsTerminal(file *os.File) bool {
	return term.IsTerminal(int(file.Fd())) && os.Getenv("TERM") != "dumb"
}

// Linef adds a line.
func (p *Page) Linef(format string, args ...any) {
	p.WriteString(show.Text(fmt.Sprintf(format, args...)) + "\n")
}

// Headline starts with the outcome, in the colour of its exit code.
func (p *Page) Headline(code ExitCode, outcome, rest string) {
	if p.colour {
		colours := map[ExitCode]int{ExitOK: 32, ExitNo: 31, ExitStopped: 33}
		outcome = fmt.Sprintf("\x1b[1;%dm%s\x1b[0m", colours[code], outcome)
	}
	p.WriteString(outcome)
	p.Linef(": %s", rest)
}

// Paragraph wraps and indents.
func (p *Page) Paragraph(text string) {
	const width = 96
	line := " "
	for word := range strings.FieldsSeq(text) {
		if len([]rune(line+word)) >= width && line != " " {
			p.Linef("%s", line)
			line = " "
		}
		line += " " + word
	}
	p.Linef("%s", line)
}

// Table adds rows in aligned columns.
func (p *Page) Table(rows [][]string) {
	w := tabwriter.NewWriter(p, 0, 0, 2, ' ', 0)
	for _, row := range rows {
		cells := make([]string, len(row))
		for i, cell := range row {
			cells[i] = show.Text(cell)
		}
		_, _ = io.WriteString(w, "  "+strings.Join(cells, "\t")+"\n") // a strings.Builder cannot fail
	}
	_ = w.Flush()
}

// Schedule leaves out the middle of a long one.
func (p *Page) Schedule(in *delivery.Instance, itinerary *delivery.Itinerary) {
	const atEachEnd = 20
	trips := itinerary.Trips
	if len(trips) == 0 {
		return
	}
	rows := [][]string{show.ScheduleColumns()}
	for i, trip := range trips {
		if i < atEachEnd || i >= len(trips)-atEachEnd {
			rows = append(rows, show.ScheduleRow(in, i, trip))
		} else if i == atEachEnd {
			rows = append(rows, []string{"…", "", "", "", "", "", "(--json has every leg)"})
		}
	}
	p.Linef("")
	p.Table(rows)
}
