package sat

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"io"
	"regexp"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/handover/handover/internal/input"
	"github.com/handover/handover/internal/limits"
)

// ErrTooFewClauses marks a file with fewer clauses than its header declares.
var ErrTooFewClauses = errors.New("fewer clauses than declared")

// ReadOptions adjusts [ReadDIMACS].
type ReadOptions struct {
	// Lenient accepts fewer clauses than declared, with a warning.
	Lenient bool
}

// ReadDIMACS reads a formula, which may be packed with gzip, bzip2, xz or zstd. Harmless
// departures from the format give warnings. These and errors begin with name, line and column.
func ReadDIMACS(name string, r io.Reader, options ReadOptions) (f *Formula, warnings []string, err error) {
	text, err := input.Read(name, r)
	if err != nil {
		return nil, nil, err
	}
	// A literal takes at least two bytes. Reserving for that spares the copying, and untouched pages cost nothing.
	p := dimacsParser{text: text, header: -1, literals: make([]int32, 0, min(len(text.Data)/2+1, limits.Literals.Max))}
	if err := p.scan(); err != nil {
		return nil, nil, err
	}
	if err := p.finish(options); err != nil {
		return nil, nil, err
	}
	f = &Formula{Variables: p.variables, Clauses: make([]Clause, len(p.ends))}
	all, start := make([]int, len(p.literals)), int32(0)
	for i, literal := range p.literals {
		all[i] = int(literal)
	}
	for i, end := range p.ends {
		f.Clauses[i], start = all[start:end:end], end
	}
	return f, p.warnings, nil
}

type dimacsParser struct {
	text *input.Text
	// header is the offset of the header, or −1.
	header                      int
	declaredVariables, declared int

	variables int
	literals  []int32
	ends      []int32 // of the clauses, in literals
	open      bool    // a clause has begun
	first     int     // the offset of the first number, if there is no header
	last      int     // the offset of the last number
	warnings  []string
	sawStray  bool
}

func (p *dimacsParser) warn(offset int, message string) {
	p.warnings = append(p.warnings, p.text.Errorf(offset, "%s", message).Error())
}

// blankWidth returns the length of the white space character that data starts with, or 0.
func blankWidth(data []byte) int {
	if data[0] < utf8.RuneSelf {
		if data[0] == ' ' || data[0] >= '\t' && data[0] <= '\r' {
			return 1
		}
		return 0
	}
	if r, width := utf8.DecodeRune(data); unicode.IsSpace(r) || r == '\uFEFF' || r == '\u200B' {
		return width
	}
	return 0
}

func (p *dimacsParser) scan() (err error) {
	data := p.text.Data
	for at := 0; at < len(data) && err == nil; {
		if width := blankWidth(data[at:]); width > 0 {
			at += width
			continue
		}
		switch data[at] {
		case '%':
			return nil
		case 'c', 'C':
			at += len(p.restOfLine(at))
		case 'p', 'P':
			err = p.readHeader(at)
			at += len(p.restOfLine(at))
		default:
			at, err = p.readNumber(at)
		}
	}
	return err
}

func (p *dimacsParser) restOfLine(at int) []byte {
	line, _, _ := bytes.Cut(p.text.Data[at:], []byte{'\n'})
	return line
}

// words returns the first few words of the line from an offset on.
func (p *dimacsParser) words(at int) (words []string) {
	for word := range bytes.FieldsSeq(p.restOfLine(at)) {
		words = append(words, strings.ToLower(string(word[:min(len(word), 40)])))
		if len(words) == 5 {
			break
		}
	}
	return words
}

func (p *dimacsParser) readHeader(at int) error {
	words := p.words(at)
	switch {
	case len(words) > 1 && words[1] == "wcnf":
		return p.text.Errorf(at, `this is a weighted MaxSAT file ("p wcnf"); only "p cnf" is read`)
	case len(words) < 4 || words[0] != "p" || words[1] != "cnf" || len(words) > 4 && words[4][0] != 'c':
		return p.text.Errorf(at, `the header must be "p cnf VARIABLES CLAUSES", not %q`, strings.Join(words, " "))
	case p.header >= 0:
		return p.text.Errorf(at, "a second header; a file holds one formula")
	case len(p.ends) > 0 || p.open:
		return p.text.Errorf(at, "the header comes after the first clause")
	}
	var counts [2]int
	for i, limit := range []limits.Limit{limits.Variables, limits.Clauses} {
		count, err := strconv.Atoi(words[2+i])
		if errors.Is(err, strconv.ErrSyntax) || count < 0 {
			return p.text.Errorf(at, "the header's number of %s is %q, which is not a count", limit.Name, words[2+i])
		}
		if err := limit.Check(count); err != nil {
			return p.text.Errorf(at, "the header is %w", err)
		}
		counts[i] = count
	}
	p.header, p.variables, p.declaredVariables, p.declared = at, counts[0], counts[0], counts[1]
	return nil
}

func (p *dimacsParser) readNumber(start int) (end int, err error) {
	data, digits, variable := p.text.Data, start, 0
	if data[start] == '-' || data[start] == '+' {
		digits++
	}
	for end = digits; end < len(data) && data[end]-'0' < 10; end++ {
		variable = min(10*variable+int(data[end]-'0'), limits.Variables.Max+1)
	}
	if end == digits || variable == 0 && digits > start || end < len(data) && blankWidth(data[end:]) == 0 && data[end] != 'c' && data[end] != '%' {
		return end, p.notALiteral(start)
	}
	if p.header < 0 && !p.open && len(p.ends) == 0 {
		p.first = start
		if wcnfName.MatchString(p.text.Name) {
			return end, p.refuseWCNF("its name says so")
		}
	}
	p.last = start
	if variable == 0 {
		err = p.endClause()
	} else {
		err = p.addLiteral(variable, data[start] == '-')
	}
	if err != nil {
		return end, p.text.Errorf(start, "%w", err)
	}
	return end, nil
}

// xorStart is the first word of an XOR clause: an x, with or without the first literal.
var xorStart = regexp.MustCompile(`^x(-?\d+)?$`)

func (p *dimacsParser) notALiteral(at int) error {
	switch word := p.words(at)[0]; {
	case xorStart.MatchString(word):
		return p.text.Errorf(at, "this is an XOR clause, as CryptoMiniSat reads them; only plain CNF is read")
	case word == "a" || word == "e":
		return p.text.Errorf(at, "this is a QDIMACS file, with the quantifier %q; only plain CNF is read", word)
	case word == "h":
		return p.text.Errorf(at, "this is a weighted MaxSAT file (wcnf); only plain CNF is read")
	default:
		return p.text.Errorf(at, "%q is not a literal; expected a whole number, or 0 to end the clause", word)
	}
}

func (p *dimacsParser) addLiteral(variable int, negative bool) error {
	if variable > limits.Variables.Max && p.header < 0 && !p.open && !negative {
		return fmt.Errorf("%w; if this number is a weight, the file is weighted MaxSAT (wcnf), which is not read", limits.Variables.Exceeded())
	}
	if variable > limits.Variables.Max {
		return limits.Variables.Exceeded()
	}
	if len(p.literals) == limits.Literals.Max {
		return limits.Literals.Exceeded()
	}
	if variable > p.variables && p.header >= 0 && p.variables == p.declaredVariables {
		p.warn(p.last, fmt.Sprintf("variable %d is beyond the %d variables that the header declares", variable, p.declaredVariables))
	}
	p.variables, p.open = max(p.variables, variable), true
	if negative {
		variable = -variable
	}
	p.literals = append(p.literals, int32(variable))
	return nil
}

func (p *dimacsParser) endClause() error {
	if !p.open && p.header >= 0 && len(p.ends) >= p.declared {
		if !p.sawStray {
			p.warn(p.last, "a stray 0 after the declared clauses is ignored")
		}
		p.sawStray = true
		return nil
	}
	p.ends, p.open = append(p.ends, int32(len(p.literals))), false
	return limits.Clauses.Check(len(p.ends))
}

func (p *dimacsParser) finish(options ReadOptions) error {
	if p.open {
		p.warn(p.last, "the last clause does not end in 0")
		if err := p.endClause(); err != nil {
			return p.text.Errorf(p.last, "%w", err)
		}
	}
	found := len(p.ends)
	switch {
	case p.header < 0 && found == 0:
		return p.text.Errorf(0, `the file is empty: it has no "p cnf" header and no clause`)
	case p.header < 0:
		return p.checkHeaderless()
	case found < p.declared && !options.Lenient:
		return p.text.Errorf(p.header, "%w: the header has %d and the file %d, so it is cut off or clauses lack their final 0", ErrTooFewClauses, p.declared, found)
	case found != p.declared:
		p.warn(p.header, fmt.Sprintf("the header declares %d clauses, but the file has %d", p.declared, found))
	}
	return nil
}

// WriteDIMACS writes the comments, and then the formula with a clause on each line.
func (f *Formula) WriteDIMACS(w io.Writer, comments ...string) error {
	out := bufio.NewWriter(w)
	for _, comment := range comments {
		for line := range strings.FieldsFuncSeq(comment, func(r rune) bool { return r == '\n' || r == '\r' }) {
			fmt.Fprintln(out, "c", line)
		}
	}
	fmt.Fprintf(out, "p cnf %d %d\n", f.Variables, len(f.Clauses))
	var line []byte
	for _, clause := range f.Clauses {
		line = line[:0]
		for _, literal := range clause {
			line = append(strconv.AppendInt(line, int64(literal), 10), ' ')
		}
		if _, err := out.Write(append(line, '0', '\n')); err != nil {
			return err
		}
	}
	return out.Flush()
}
