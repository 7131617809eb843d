// Package proof writes the records of a certificate. docs/certificates.md says what they mean.
package proof

import (
	"bufio"
	"encoding/json"
	"io"
	"strconv"

	"github.com/handover/handover/delivery"
	"github.com/handover/handover/rational"
	"github.com/handover/handover/solver/internal/network"
)

// Writer writes a record word by word. An error waits for [Writer.Flush].
type Writer struct {
	*names
	out  *bufio.Writer
	line []byte
}

// names keeps the quoted ids, as most are written many times.
type names struct {
	in            *delivery.Instance
	fleet         *network.Fleet
	nodes, agents [][]byte
}

// NewWriter returns a writer for an instance and its fleet.
func NewWriter(out io.Writer, in *delivery.Instance, fleet *network.Fleet) *Writer {
	return &Writer{names: &names{in, fleet, make([][]byte, len(in.Nodes)), make([][]byte, len(in.Agents))}, out: bufio.NewWriter(out)}
}

// Fork returns a writer with the same names, for a part that may be thrown away.
func (w *Writer) Fork(out io.Writer) *Writer {
	return &Writer{names: w.names, out: bufio.NewWriter(out)}
}

// Begin starts a record.
func (w *Writer) Begin(name string) *Writer {
	w.line = append(w.line[:0], name...)
	return w
}

// End finishes the record.
func (w *Writer) End() {
	w.line = append(w.line, '\n')
	w.Insert(w.line)
}

// Insert adds finished records.
func (w *Writer) Insert(records []byte) { _, _ = w.out.Write(records) }

// Flush returns the first error of all writes.
func (w *Writer) Flush() error { return w.out.Flush() }

// Word adds a keyword.
func (w *Writer) Word(word string) *Writer {
	w.line = append(append(w.line, ' '), word...)
	return w
}

// Int adds a count, a label or a literal.
func (w *Writer) Int(n int32) *Writer {
	w.line = strconv.AppendInt(append(w.line, ' '), int64(n), 10)
	return w
}

// Number adds exact numbers.
func (w *Writer) Number(numbers ...rational.Rat) *Writer {
	for _, x := range numbers {
		w.Word(x.String())
	}
	return w
}

// Node adds the id of a node.
func (w *Writer) Node(node int32) *Writer { return w.quoted(&w.nodes[node], w.in.Nodes[node].ID) }

// Agent adds the id of an agent.
func (w *Writer) Agent(agent int) *Writer { return w.quoted(&w.agents[agent], w.in.Agents[agent].ID) }

// Group names groups, each by its first agent.
func (w *Writer) Group(groups ...int32) *Writer {
	for _, group := range groups {
		w.Agent(w.fleet.Groups[group].Agents[0])
	}
	return w
}

// Kind names a kind by its first group.
func (w *Writer) Kind(kind int32) *Writer { return w.Group(w.fleet.Kinds[kind].Starts[0].ID) }

func (w *Writer) quoted(known *[]byte, id string) *Writer {
	if *known == nil {
		*known, _ = json.Marshal(id) // a string never fails
	}
	w.line = append(append(w.line, ' '), *known...)
	return w
}
