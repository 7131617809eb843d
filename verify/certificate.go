package verify

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strconv"

	"github.com/handover/handover/internal/atomicfile"
	"github.com/handover/handover/sat"
)

// ErrNotCertified says that a report has no proofs: they were not asked for, or the work was stopped first.
var ErrNotCertified = errors.New("the verdict has no certificate")

// proofs are those of the two sides of a verdict.
type proofs struct {
	delivery   []byte
	refutation []sat.Clause
}

// WriteCertificate writes proofs of both sides of the verdict into a folder, which it makes
// if need be: instance.json with delivery.cert for handover-check, and formula.cnf with
// either assignment.txt or the DRAT proof formula.drat. The report needs [Options.Certify].
func (r *Report) WriteCertificate(folder string) error {
	if r.proofs == nil {
		return ErrNotCertified
	}
	if err := os.MkdirAll(folder, 0o777); err != nil {
		return err
	}
	// No file of an earlier verdict may stay beside these, even if a write fails.
	for _, name := range []string{"delivery.cert", "assignment.txt", "formula.drat"} {
		if err := atomicfile.Remove(filepath.Join(folder, name)); err != nil {
			return err
		}
	}
	f, in := r.Problem()
	writeFormula := func(w io.Writer) error { return f.WriteDIMACS(w) }
	satSide := file{"formula.drat", r.proofs.writeRefutation}
	if *r.Formula.Satisfiable {
		satSide = file{"assignment.txt", r.writeAssignment}
	}
	return writeFiles(folder, []file{
		{"instance.json", in.WriteJSON}, {"formula.cnf", writeFormula},
		satSide, {"delivery.cert", r.proofs.writeDelivery},
	})
}

func (p *proofs) writeDelivery(w io.Writer) error {
	_, err := w.Write(p.delivery)
	return err
}

func (p *proofs) writeRefutation(w io.Writer) error {
	out := bufio.NewWriter(w)
	for _, lemma := range p.refutation {
		for _, literal := range lemma {
			fmt.Fprint(out, literal, " ")
		}
		fmt.Fprintln(out, 0)
	}
	return out.Flush()
}

// writeAssignment uses the format of the SAT competitions.
func (r *Report) writeAssignment(w io.Writer) error {
	const width = 78 // they allow 4,096 characters in a line, and this fits a terminal too
	out := bufio.NewWriter(w)
	fmt.Fprintln(out, "s SATISFIABLE")
	line := "v"
	for _, literal := range append(r.Formula.Assignment.Literals(), 0) {
		word := " " + strconv.Itoa(literal)
		if len(line)+len(word) > width {
			fmt.Fprintln(out, line)
			line = "v"
		}
		line += word
	}
	fmt.Fprintln(out, line)
	return out.Flush()
}
