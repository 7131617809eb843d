// The columns in which a word marks a row's direction. What a word means can depend on the others in its column.

package network

import (
	"cmp"
	"fmt"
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
		"0": bothWays, "0.0": bothWays, "both": bothWays,
	}},
	typeMark: {typeColumn, map[string]direction{"directed": forward, "undirected": bothWays, "mutual": bothWays}}, // Gephi's
}

// markSurvey is what a whole column shows.
type markSurvey struct {
	// stranger is the first word that is not understood.
	stranger string
	// These say whether it has B, a capital F or T, or any other word.
	hasB, hasCapitals, hasOthers bool
}

func (r *reader) readMarks(l *link, cells []string) (column int, err error) {
	for i, m := range markColumns {
		word, survey := cells[m.column], &r.marks[i]
		if input.IsEmpty(word) || l.frame.outright {
			continue
		}
		l.marks[i] = m.words[strings.ToLower(strings.Join(strings.Fields(word), ""))]
		switch {
		case l.marks[i] == unstated && i < directionMark && r.options.Directed && cells[reverseCostColumn] == "":
			return m.column, fmt.Errorf("%.40q is no direction; write true, false, or -1 for one-way against the row", word)
		case l.marks[i] == unstated:
			survey.stranger = cmp.Or(survey.stranger, word)
		case word == "B" || word == "b":
			survey.hasB = true
		case word == "F" || word == "T":
			survey.hasCapitals = true
		case l.marks[i] < letterF:
			survey.hasOthers = true
		}
	}
	return 0, nil
}

// settleMarks gives the letters F and T their meaning, and erases the columns that turn out to hold something else.
func (r *reader) settleMarks() {
	for i, survey := range r.marks {
		letters := map[direction]direction{letterF: bothWays, letterT: forward}
		if i == onewayMark && (survey.hasB || survey.hasCapitals && !survey.hasOthers) {
			letters = map[direction]direction{letterF: forward, letterT: backward}
			if !survey.hasB {
				r.warnf("in the column %s, F is taken for along the row and T for against it; if they mean false and true, write those words", r.header.Name(onewayColumn))
			}
		}
		// A type is seldom about directions, unless some of its words are.
		if survey.stranger != "" && (i != typeMark || survey.hasOthers) {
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

// warnOfDisputes tells of a mark that loses to one of higher rank.
func (r *reader) warnOfDisputes() {
	for first := range markCount {
		for second := first + 1; second < markCount; second++ {
			rows := 0
			for i := range r.links {
				if marks := r.links[i].marks; marks[first] != unstated && marks[second] != unstated && marks[first] != marks[second] {
					rows++
				}
			}
			if rows > 0 {
				winner, loser := r.header.Name(markColumns[first].column), r.header.Name(markColumns[second].column)
				r.warnf("the columns %s and %s give different directions in %s, where %s counts", winner, loser, plural.Count(rows, "row"), winner)
			}
		}
	}
}
