package export

import (
	"bufio"
	"cmp"
	"fmt"
	"io"
	"path/filepath"
	"strings"

	"github.com/handover/handover/delivery"
	"github.com/handover/handover/rational"
)

// Format names a file format.
type Format string

// The formats.
const (
	JSON    Format = "json"
	DOT     Format = "dot"
	GraphML Format = "graphml"
	SMT2    Format = "smt2"
	LP      Format = "lp"
)

// FormatOf goes by the extension of a file name, and falls back on JSON.
func FormatOf(path string) Format {
	switch extension := strings.ToLower(filepath.Ext(path)); extension {
	case ".dot", ".graphml", ".smt2", ".lp":
		return Format(extension[1:])
	case ".gv":
		return DOT
	case ".smt":
		return SMT2
	}
	return JSON
}

// Question is what the smt2 and lp formats ask.
type Question struct {
	Handovers delivery.Handovers
	// Each of these that is not nil replaces its part of the instance's threshold.
	Deadline, Budget *rational.Rat
}

// Write writes the instance, and returns warnings about what the format cannot hold.
// If it returns an error other than the writer's, it has written nothing.
func Write(w io.Writer, in *delivery.Instance, format Format, q Question) (warnings []string, err error) {
	if err := cmp.Or(in.Validate(), q.Handovers.Validate()); err != nil {
		return nil, err
	}
	out := bufio.NewWriter(w)
	switch format {
	case JSON:
		return nil, in.WriteJSON(w)
	case DOT:
		writeDOT(out, in)
	case GraphML:
		warnings = writeGraphML(out, in)
	case SMT2, LP:
		m, err := encode(in, q, format == LP)
		if err != nil {
			return nil, err
		}
		if format == LP {
			warnings = writeLP(out, m)
		} else {
			writeSMT(out, m)
		}
	default:
		return nil, fmt.Errorf("unknown format %q; choose json, dot, graphml, smt2 or lp", string(format))
	}
	return warnings, out.Flush()
}
