// The shortest-path format of the ninth DIMACS challenge.

package network

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"iter"
	"slices"
	"strconv"
	"strings"

	"github.com/handover/handover/internal/input"
	"github.com/handover/handover/internal/limits"
)

// graphLines yields the offset and the first words of each line that is not empty or a comment.
func graphLines(text *input.Text) iter.Seq2[int, []string] {
	return func(yield func(int, []string) bool) {
		offset := 0
		var words []string
		for line := range bytes.Lines(text.Data) {
			words = words[:0]
			for word := range bytes.FieldsSeq(line) {
				words = append(words, string(word))
				if len(words) == 5 {
					break
				}
			}
			if len(words) > 0 {
				words[0] = strings.ToLower(words[0])
				if words[0][0] != 'c' && !yield(offset, words) {
					return
				}
			}
			offset += len(line)
		}
	}
}

func isDIMACSGraph(text *input.Text) (is bool) {
	for _, words := range graphLines(text) {
		is = len(words) > 1 && words[0] == "p" && strings.EqualFold(words[1], "sp")
		break
	}
	return is || strings.HasSuffix(strings.ToLower(text.Name), ".gr")
}

type graphHeader struct{ offset, nodes, arcs int }

func (r *reader) readDIMACSGraph(text *input.Text) error {
	if slices.ContainsFunc(Choices, func(key string) bool { return r.options.Columns[key] != "" }) {
		r.warnf("a DIMACS file has no columns to choose, so --columns counts only for the agents")
	}
	var header *graphHeader
	arcs := 0
	for offset, words := range graphLines(text) {
		var err error
		if header == nil {
			header, err = r.readGraphHeader(offset, words)
		} else {
			err = r.readArc(header, words)
			arcs++
		}
		if err != nil {
			return text.Errorf(offset, "%w", err)
		}
	}
	if header == nil {
		return text.Errorf(0, `the file has no "p sp" header`)
	}
	if arcs < header.arcs {
		return text.Errorf(header.offset, "the header declares %d arcs, but the file has %d, so it may be cut off", header.arcs, arcs)
	}
	return nil
}

func (r *reader) readGraphHeader(offset int, words []string) (*graphHeader, error) {
	malformed := errors.New(`the header must be "p sp NODES ARCS"`)
	if len(words) != 4 || words[0] != "p" || !strings.EqualFold(words[1], "sp") {
		return nil, malformed
	}
	nodes, errNodes := strconv.Atoi(words[2])
	arcs, errArcs := strconv.Atoi(words[3])
	if err := cmp.Or(limits.Nodes.Check(nodes), limits.Edges.Check(arcs)); err != nil {
		return nil, err
	}
	if errNodes != nil || errArcs != nil || nodes < 0 || arcs < 0 {
		return nil, malformed
	}
	for node := range nodes {
		if _, err := r.nodes.Number(strconv.Itoa(node + 1)); err != nil {
			return nil, err
		}
	}
	return &graphHeader{offset, nodes, arcs}, nil
}

func (r *reader) readArc(header *graphHeader, words []string) error {
	if len(words) != 4 || words[0] != "a" {
		return errors.New(`an arc must be "a FROM TO LENGTH"`)
	}
	for i := 1; i <= 2; i++ {
		node, err := strconv.Atoi(words[i])
		if err != nil || node < 1 || node > header.nodes {
			return fmt.Errorf("%.40q is not one of the nodes 1 to %d", words[i], header.nodes)
		}
		words[i] = strconv.Itoa(node)
	}
	l, err := r.newLink(words[1], words[2], anArc)
	if err == nil {
		l.length, err = r.readLength(words[3], "length")
	}
	return cmp.Or(err, r.addLink(l))
}
