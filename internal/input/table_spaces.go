// Tables whose cells are separated by spaces, and edge lists that have no header.

package input

import (
	"bytes"
	"cmp"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/handover/handover/internal/limits"
	"github.com/handover/handover/rational"
)

// withTabs returns the text with a tab for each run of spaces outside quotes. A comment keeps its mark on its first cell.
func (t *Text) withTabs() *Text {
	tabbed := make([]byte, 0, len(t.Data))
	for line := range bytes.Lines(t.Data) {
		line = bytes.TrimSpace(line)
		if isComment(line) {
			tabbed = append(tabbed, commentMark)
			line = bytes.TrimLeft(line, "# \t")
		}
		quoted := false
		for _, b := range line {
			quoted = quoted != (b == '"')
			switch {
			case quoted || b != ' ' && b != '\t':
				tabbed = append(tabbed, b)
			case tabbed[len(tabbed)-1] != '\t':
				tabbed = append(tabbed, '\t')
			}
		}
		tabbed = append(tabbed, '\n')
	}
	return &Text{Name: t.Name, Data: tabbed}
}

// firstRow returns the first line that is not empty or a comment, or nothing.
func (t *Text) firstRow() []byte {
	for line := range bytes.Lines(t.Data) {
		if len(bytes.TrimSpace(line)) > 0 && !isComment(line) {
			return line
		}
	}
	return nil
}

// findSpacedHeader is findHeader for cells that spaces separate.
func (t *Text) findSpacedHeader(columns []Column) (table, closest *Table, err error) {
	tabbed := t.withTabs()
	table, closest, err = tabbed.findHeader(columns, "\t")
	if table == nil {
		return nil, closest, err
	}
	// A sentence in a comment may have all the words of a header.
	if isComment(table.body) && bytes.Count(tabbed.firstRow(), []byte{'\t'})+1 != len(table.header) {
		return nil, nil, nil
	}
	table.spaced = true
	return table, nil, nil
}

// EdgeList is like [Text.Table], but also takes a list that has no header. Its cells are then the
// first three columns in order, unless those are given by number, or it is as NetworkX writes it.
func (t *Text) EdgeList(columns ...Column) (*Table, error) {
	if hasAttributes.Match(t.firstRow()) {
		return t.attributeList(columns)
	}
	table, err := t.Table(columns...)
	if err == nil {
		return table, nil
	}
	if list := t.withoutHeader(columns); list != nil {
		return list, list.prepareHeaderless()
	}
	return nil, err
}

// listColumns is how many columns a list without a header has: from, to and length.
const listColumns = 3

// withoutHeader returns nil unless the first row ends in a number, or has one where the user says.
func (t *Text) withoutHeader(columns []Column) *Table {
	numbered := slices.Clone(columns)
	for i := range listColumns {
		if numbered[i].Given == "" {
			numbered[i].Given = strconv.Itoa(i + 1)
		}
	}
	for _, delimiter := range ";\t|, " {
		list := &Table{text: t, delimiter: delimiter, headerless: true}
		if delimiter == ' ' {
			list.text, list.delimiter, list.spaced = t.withTabs(), '\t', true
		}
		first := list.text.firstRow()
		if bytes.Count(first, []byte{byte(list.delimiter)}) >= limits.Columns.Max {
			return nil
		}
		record, _ := list.reader(first, true).Read() // a line that is no record has no cells
		for len(record) > 0 && tidy(record[len(record)-1]) == "" {
			record = record[:len(record)-1]
		}
		list.Header, list.body = matchHeader(make([]string, len(record)), numbered), list.text.Data
		if list.missing() == 0 && isNumber(record[list.places[listColumns-1]]) {
			list.chosen = columns[listColumns-1].Given != ""
			return list
		}
	}
	return nil
}

func isNumber(cell string) bool {
	plain, _ := plainNumber(tidy(cell))
	_, err := rational.Parse(plain)
	return err == nil
}

func (t *Table) prepareHeaderless() error {
	// The first of four may be the edge's own number, and the last a time.
	if len(t.header) > listColumns && !t.chosen {
		return fmt.Errorf("%s: no header found, and the rows have %d cells; number the columns, as in --columns from=1,to=2,length=3", t.text.Name, len(t.header))
	}
	if !t.chosen {
		t.warnf("no header found, so each row is taken as from, to and length")
	}
	return t.prepare()
}

var (
	// hasAttributes matches a line of NetworkX's write_edgelist: a b {'length': 4.5, 'name': 'High Street'}
	hasAttributes = regexp.MustCompile(`^\s*([^\s,;]+)[\s,;]+([^\s,;]+)[\s,;]+\{(|'.*)\}\s*$`)
	// attribute takes a quoted value whole, so that nothing inside it counts. NumPy 2 writes np.float64(4.5).
	attribute = regexp.MustCompile(`'([^']*)': (?:'((?:[^'\\]|\\.)*)'|"((?:[^"\\]|\\.)*)"|np\.\w+\(([^)]*)\)|(\[[^\]]*\]|\{[^}]*\}|[^,]*))`)
)

// attributeList turns the attributes into columns.
func (t *Text) attributeList(columns []Column) (*Table, error) {
	headings := []string{"from", "to"}
	places := map[string]int{}
	var rows bytes.Buffer
	offset := 0
	if err := limits.Edges.Check(bytes.Count(t.Data, []byte("}\n"))); err != nil {
		return nil, fmt.Errorf("%s: %w", t.Name, err)
	}
	for line := range bytes.Lines(t.Data) {
		parts := hasAttributes.FindStringSubmatch(string(line))
		switch {
		case isComment(line) || len(bytes.TrimSpace(line)) == 0:
		case parts == nil:
			return nil, t.Errorf(offset, "the row is not two nodes and a dictionary, as the first one is")
		default:
			cells := []string{parts[1], parts[2]}
			for _, pair := range attribute.FindAllStringSubmatch(parts[3], -1) {
				if places[pair[1]] == 0 {
					places[pair[1]] = len(headings)
					headings = append(headings, pair[1])
				}
				cells = append(cells, make([]string, max(0, places[pair[1]]+1-len(cells)))...)
				cells[places[pair[1]]] = strings.Join(pair[2:], "")
			}
			for _, cell := range cells {
				rows.WriteString(`"` + strings.ReplaceAll(cell, `"`, `""`) + `",`)
			}
		}
		if err := cmp.Or(limits.Columns.Check(len(headings)), limits.FileBytes.Check(rows.Len())); err != nil {
			return nil, t.Errorf(offset, "%w", err)
		}
		rows.WriteByte('\n')
		offset += len(line)
	}
	header, err := NewHeader(headings, columns)
	if err != nil {
		return nil, fmt.Errorf("%s: among the attributes, %w", t.Name, err)
	}
	text := &Text{Name: t.Name, Data: rows.Bytes()}
	return &Table{Header: *header, text: text, delimiter: ',', body: text.Data, headerless: true}, nil
}
