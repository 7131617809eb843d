// GeoJSON, by RFC 7946. Each line feature is a row, and its properties are the columns.

package network

import (
	"encoding/json"
	"errors"
	"fmt"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/handover/handover/internal/geo"
	"github.com/handover/handover/internal/input"
	"github.com/handover/handover/internal/limits"
)

var geoJSONStart = regexp.MustCompile(`^\s*\{\s*"`)

func isGeoJSON(text *input.Text) bool {
	return geoJSONStart.Match(text.Data[:min(len(text.Data), sniffed)])
}

func (r *reader) readGeoJSON(text *input.Text) error {
	root, err := text.JSON()
	if err != nil {
		return err
	}
	eachLine := func(visit func(feature input.Value) error) error {
		onlyLines := func(feature input.Value) error {
			if kind := feature.Member("geometry").Member("type").Cell(); kind != "" && !strings.HasSuffix(strings.ToLower(kind), "linestring") {
				return nil // such as the nodes, or the outline of the town
			}
			return visit(feature)
		}
		if features := root.Member("features"); features.Present() {
			return features.Each("features", limits.Edges, onlyLines)
		}
		if !strings.EqualFold(root.Member("type").Cell(), "Feature") {
			return root.Errorf(`this is JSON, but no GeoJSON: it has no "features"; an instance needs no --edges`)
		}
		return onlyLines(root)
	}
	// A feature may lack properties that others have, so the header needs them all.
	var headings []string
	places := map[string]int{}
	err = eachLine(func(feature input.Value) error {
		for name := range feature.Member("properties").Members {
			if _, known := places[name]; !known {
				places[name], headings = len(headings), append(headings, name)
			}
		}
		if err := limits.Columns.Check(len(headings)); err != nil {
			return feature.Errorf("%w", err)
		}
		return nil
	})
	if err != nil {
		return err
	}
	if err := r.useProperties(headings); err != nil {
		return root.Errorf("among the properties, %w", err)
	}
	r.survey.promised = !root.Member("crs").Present() // before RFC 7946, a file could name another system
	record, cells := make([]string, len(headings)), make([]string, columnCount)
	err = eachLine(func(feature input.Value) error {
		clear(record)
		for name, value := range feature.Member("properties").Members {
			record[places[name]] = value.Cell()
		}
		if err := r.addFeature(feature, record, cells); err != nil {
			return feature.Errorf("%w", err)
		}
		return nil
	})
	if err == nil && len(r.links) == 0 {
		return root.Errorf("the file has no line features")
	}
	return err
}

// useProperties makes do without columns for the ends, as for lines that were drawn in a GIS.
func (r *reader) useProperties(headings []string) error {
	wanted := columns(r.options.Columns, false)
	header, err := input.NewHeader(headings, wanted)
	if err != nil && r.options.Columns["from"]+r.options.Columns["to"] == "" {
		wanted[fromColumn], wanted[toColumn] = optional(), optional()
		header, err = input.NewHeader(headings, wanted)
		r.warnf("no properties name the ends, so lines join only where their ends have the same coordinates; give places as @X,Y")
	}
	if err == nil {
		r.useHeader(header)
	}
	return err
}

func (r *reader) addFeature(feature input.Value, record, cells []string) error {
	if empty := r.header.Pick(record, cells); empty >= 0 {
		return fmt.Errorf("the feature has no %s", r.header.Heading(empty))
	}
	line := coordinatesOf(feature.Member("geometry").Member("coordinates"))
	for i, end := range []int{fromColumn, toColumn} {
		if digits, isFloat := input.WholeID(cells[end]); isFloat {
			cells[end] = digits
		}
		if r.header.Has(end) {
			continue
		}
		if line == nil {
			return errors.New("the feature has neither a line nor properties for its ends")
		}
		at := line[i*(len(line)-1)]
		cells[end] = strconv.FormatFloat(at.X, 'f', -1, 64) + "," + strconv.FormatFloat(at.Y, 'f', -1, 64)
	}
	column, err := r.addRow(row{cells: cells, line: line})
	return r.inColumn("feature", column, err)
}

// coordinatesOf joins the parts of a MultiLineString.
func coordinatesOf(value input.Value) (line []geo.Point) {
	if !value.Present() {
		return nil
	}
	parts := make([][][]float64, 1)
	if json.Unmarshal(value.Raw(), &parts[0]) != nil && json.Unmarshal(value.Raw(), &parts) != nil {
		return nil
	}
	for _, position := range slices.Concat(parts...) {
		if len(position) < 2 || max(math.Abs(position[0]), math.Abs(position[1])) > geo.Farthest {
			return nil
		}
		line = append(line, geo.Point{X: position[0], Y: position[1]})
	}
	return line
}
