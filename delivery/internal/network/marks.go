// The columns in which a word marks a row's direction. What a word means can depend on the others in its column.

package network

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/handover/handover/internal/input"
	"github.com/handover/handover/internal/plural"
)

// The places in a link's marks.
const (
	onewayMark = iota
	directedMark
	directionMark
	typeMark
	markCount
)

// oneWayWords answer the question whether a row is one-way. OpenStreetMap has -1 and reversible,
// osm2pgrouting 2, 3 and unknown, pgRouting FT, TF and B, Geofabrik F, T and B, and PostgreSQL t and f.
var oneWayWords = map[string]direction{
	"true": forward, "yes": forward, "y": forward, "1": forward, "1.0": forward, "ft": forward,
	"-1": backward, "-1.0": backward, "reverse": backward, "reversed": backward, "tf": backward,
	"false": bothWays, "no": bothWays, "n": bothWays, "0": bothWays, "0.0": bothWays, "b": bothWays, "both": bothWays,
	"2": bothWays, "3": bothWays, "unknown": bothWays, "reversible": bothWays, "alternating": bothWays,
	"f": letterF, "t": letterT,
	// OSMnx lists the values of the streets that it has merged into one edge.
	"[true,false]": forward, "[false,true]": forward,
}

// markColumns has each mark's column and words. The last two headings are common words,
// so they count only if all their cells are understood.
var markColumns = [markCount]struct {
	column int
	words  map[string]direction
}{
	onewayMark:   {onewayColumn, oneWayWords},
	directedMark: {directedColumn, oneWayWords},
	directionMark: {directionColumn, map[string]direction{
		"1": forward, "+1": forward, "1.0": forward, "forward": forward, "ab": forward, "ft": forward,
		"-1": backward, "-1.0": backward, "backward": backward, "reverse": backward, "ba": backward, "tf": backward,
		"0": bothWays, "0.0": bothWays, "b": bothWays, "both": bothWays,
	}},
	typeMark: {typeColumn, map[string]direction{"directed": forward, "undirected": bothWays, "mutual": bothWays}}, // Gephi's
}

// markSurvey is what a whole column shows.
type markSurvey struct {
	// stranger is the first word that is not understood.
	stranger string
	// words has those that are understood, as they are written.
	words    map[string]bool
	hasBlank bool
}

func (s *markSurvey) has(words ...string) bool {
	return slices.ContainsFunc(words, func(word string) bool { return s.words[word] })
}

func (r *reader) readMarks(l *link, cells []string) (column int, err error) {
	for i, m := range markColumns {
		word, survey := cells[m.column], &r.marks[i]
		survey.hasBlank = survey.hasBlank || word == ""
		if input.IsEmpty(word) || l.frame.outright {
			continue
		}
		l.marks[i] = m.words[strings.ToLower(strings.Join(strings.Fields(word), ""))]
		switch {
		case l.marks[i] == unstated && i < directionMark && r.options.Directed && cells[reverseCostColumn] == "":
			return m.column, fmt.Errorf("%.40q is no direction; write true, false, or -1 for one-way against the row", word)
		case l.marks[i] == unstated:
			survey.stranger = cmp.Or(survey.stranger, word)
		case survey.words == nil:
			survey.words = map[string]bool{word: true}
		default:
			survey.words[word] = true
		}
	}
	if l.marks[onewayMark] == unstated && !l.frame.outright && slices.Contains(roundJunctions, strings.ToLower(cells[junctionColumn])) {
		r.roundabouts++
	}
	return 0, nil
}

// roundJunctions are one-way in OpenStreetMap without a word in oneway.
var roundJunctions = []string{"roundabout", "circular"}

// hasLetters reports whether F and T in the column oneway say from which end a row is open, and are not false and true.
func (r *reader) hasLetters() bool {
	survey := &r.marks[onewayMark]
	if survey.has("N") && survey.has("FT", "TF", "B") {
		r.warnf("in the column %s, N is taken for two-way; if it closes a link, as in ArcGIS, remove those rows", r.header.Name(onewayColumn))
	}
	if hasB := survey.has("B", "b"); hasB || !survey.has("F", "T") {
		return hasB
	}
	// Two-way streets need some mark, and where F is not that, it is B or a blank.
	if survey.hasBlank {
		r.warnf("in the column %s, F is taken for along the row and T for against it; if they mean false and true, write those words", r.header.Name(onewayColumn))
	} else {
		r.warnf("in the column %s, F and T are taken for false and true; if they mean along the row and against it, write FT and TF", r.header.Name(onewayColumn))
	}
	return survey.hasBlank
}

// settleMarks gives the letters F and T their meaning, and erases the columns that turn out to hold something else.
func (r *reader) settleMarks() {
	for i, survey := range r.marks {
		letters := map[direction]direction{letterF: bothWays, letterT: forward}
		if i == onewayMark && r.hasLetters() {
			letters = map[direction]direction{letterF: forward, letterT: backward}
		}
		// A type is seldom about directions, unless some of its words are.
		if survey.stranger != "" && (i != typeMark || len(survey.words) > 0) {
			r.warnf("the column %s may hold directions, but %.40q in it is not understood", r.header.Name(markColumns[i].column), survey.stranger)
		}
		isForeign := survey.stranger != "" && i >= directionMark
		for j := range r.links {
			if mark := &r.links[j].marks[i]; isForeign {
				*mark = unstated
			} else if *mark >= letterF {
				*mark = letters[*mark]
			}
		}
	}
}

// warnOfDisputes tells of a column that loses to one of higher rank.
func (r *reader) warnOfDisputes() {
	for rank, winner := range rivalRules {
		for _, loser := range rivalRules[rank+1:] {
			if r.header == nil || !r.header.Has(winner.column) || !r.header.Has(loser.column) {
				continue
			}
			rows := 0
			for i := range r.links {
				first, second := winner.says(r, &r.links[i]), loser.says(r, &r.links[i])
				if first != unstated && first != neitherWay && second != unstated && first != second {
					rows++
				}
			}
			if name := r.header.Name(winner.column); rows > 0 {
				r.warnf("the columns %s and %s give different directions in %s, where %s counts", name, r.header.Name(loser.column), plural.Count(rows, "row"), name)
			}
		}
	}
}
