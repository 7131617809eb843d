package certificate

import (
	"bufio"
	"bytes"
	"cmp"
	"errors"
	"io"
	"math/big"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"
)

// Real certificates have lines of several megabytes and numbers of 100,000 digits. These limits leave ten times that.
const (
	maxLineBytes = 64 << 20
	maxDigits    = 1_000_000
)

// records reads a certificate one record at a time, and each record one word at a time.
type records struct {
	problem *problem
	lines   *bufio.Scanner
	line    int
	keyword string // the line's first word
	rest    string // the words that are left, each after its space
	pending bool   // the line has been looked at, but not accepted
}

func newRecords(p *problem, file io.Reader) *records {
	content, err := unpack(file)
	if err != nil {
		refuse(1, "cannot read the certificate: %v", err)
	}
	r := &records{problem: p, lines: bufio.NewScanner(content)}
	r.lines.Buffer(nil, maxLineBytes)
	r.lines.Split(wholeLines)
	return r
}

// wholeLines is bufio.ScanLines, except that it refuses a last line that has no end.
func wholeLines(data []byte, atEOF bool) (int, []byte, error) {
	if atEOF && len(data) > 0 && bytes.IndexByte(data, '\n') < 0 {
		return 0, nil, errors.New("it is cut off before the end of this line")
	}
	return bufio.ScanLines(data, atEOF)
}

// require refuses the current line unless the rule holds.
func (r *records) require(holds bool, format string, args ...any) {
	if !holds {
		refuse(r.line, format, args...)
	}
}

// nextLine reports whether there is one.
func (r *records) nextLine() bool {
	if r.more() {
		refuse(r.line, "the record should end before %s", quote(r.rest))
	}
	r.line++
	r.problem.poll()
	if r.lines.Scan() {
		return true
	}
	if err := r.lines.Err(); errors.Is(err, bufio.ErrTooLong) {
		refuse(r.line, "the line has more than %d bytes", maxLineBytes)
	} else if err != nil {
		refuse(r.line, "cannot read the certificate: %v", err)
	}
	return false
}

// at reports whether the next record has this keyword.
func (r *records) at(keyword string) bool {
	if !r.pending {
		r.require(r.nextLine(), `the certificate is cut off before "end"`)
		text := r.lines.Text()
		r.require(utf8.ValidString(text), "the line is not UTF-8")
		r.keyword, _, _ = strings.Cut(text, " ")
		r.rest = text[len(r.keyword):]
		r.pending = true
	}
	return r.keyword == keyword
}

// accept starts on the next record if it has this keyword.
func (r *records) accept(keyword string) bool {
	found := r.at(keyword)
	r.pending = !found
	return found
}

func (r *records) expect(keyword string) {
	found := r.accept(keyword)
	r.require(found, "expected %q, found %s", keyword, quote(r.keyword))
}

// end reads the last record. Reading on to the end of the file also checks gzip's checksum.
func (r *records) end() {
	r.expect("end")
	r.require(!r.nextLine(), `nothing may follow "end"`)
}

// more reports whether the record has another word.
func (r *records) more() bool { return r.rest != "" }

func (r *records) word() string {
	r.require(r.more(), "the record has too few words")
	word, _, _ := strings.Cut(r.rest[1:], " ")
	r.rest = r.rest[1+len(word):]
	return word
}

func (r *records) oneOf(choices ...string) string {
	word := r.word()
	r.require(slices.Contains(choices, word), "expected one of %s, found %s", strings.Join(choices, ", "), quote(word))
	return word
}

func (r *records) number() num {
	word := r.word()
	top, bottom, isFraction := strings.Cut(word, "/")
	unsigned := strings.TrimPrefix(top, "-")
	if !isDigits(unsigned) || isFraction && !isDigits(bottom) {
		refuse(r.line, "expected a number, found %s", quote(word))
	}
	r.require(max(len(unsigned), len(bottom)) <= maxDigits, "a number has more than %d digits", maxDigits)
	// Rat.SetString is no use here, since it reads 010/3 as octal.
	numerator, _ := new(big.Int).SetString(top, 10)
	denominator, _ := new(big.Int).SetString(cmp.Or(bottom, "1"), 10)
	r.require(denominator.Sign() > 0, "a denominator must be above 0")
	return fromRat(new(big.Rat).SetFrac(numerator, denominator))
}

func (r *records) positive() num {
	value := r.number()
	r.require(value.Sign() > 0, "the number must be above 0")
	return value
}

// count reads a word as a count. One that is too large gives the largest int, which no list is as long as.
func (r *records) count(word string) int {
	r.require(isDigits(word), "expected digits, found %s", quote(word))
	count, _ := strconv.Atoi(word)
	return count
}

// index reads a word as the number of one of the things from first to last.
func (r *records) index(word, thing string, first, last int) int {
	index := r.count(word)
	if index < first || index > last {
		refuse(r.line, "%s is not the number of a %s", shorten(word), thing)
	}
	return index
}

func (r *records) id() string {
	r.require(r.more(), "the record has too few words")
	id, rest, ok := cutString(r.rest[1:])
	if !ok || rest != "" && rest[0] != ' ' {
		refuse(r.line, "expected an id as a JSON string, found %s", quote(r.rest[1:]))
	}
	r.rest = rest
	return id
}

func (r *records) node() int {
	id := r.id()
	node, known := r.problem.nodeIndex[id]
	r.require(known, "the instance has no node %s", quote(id))
	return node
}

// arcFrom reads the head of an arc.
func (r *records) arcFrom(tail int) int {
	a, exists := r.problem.arcIndex[[2]int{tail, r.node()}]
	r.require(exists, "the instance has no arc from the first node to the second")
	return a
}

func (r *records) agent() (id string, group int) {
	id = r.id()
	group, known := r.problem.groupOf[id]
	r.require(known && group != none, "the instance has no agent %s that can reach the target", quote(id))
	return id, group
}

func (r *records) group() int {
	_, group := r.agent()
	return group
}

func (r *records) kind() int { return r.problem.groups[r.group()].kind }

// groups reads the rest of the record.
func (r *records) groups() bag {
	var groups bag
	for r.more() {
		groups = append(groups, r.group())
	}
	slices.Sort(groups)
	return groups
}
