// GeoJSON, by RFC 7946. Each line feature is a row, and its properties are the columns.

package network

import (
	"encoding/json"
	"fmt"
	"math"
	"regexp"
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
	hasCollection := false
	eachLine := func(visit func(feature input.Value) error) error {
		onlyLines := func(feature input.Value) error {
			kind := strings.ToLower(feature.Member("geometry").Member("type").Cell())
			hasCollection = hasCollection || kind == "geometrycollection"
			if kind != "" && !strings.HasSuffix(kind, "linestring") {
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
	if hasCollection {
		r.warnf("features that are a GeometryCollection are left out, with any lines in them; split them into single lines")
	}
	header, err := input.NewHeader(headings, lineColumns(r.options.Columns))
	if err == nil {
		err = header.Ambiguity()
	}
	if err != nil {
		return root.Errorf("among the properties, %w", err)
	}
	r.useHeader(header)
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

func (r *reader) addFeature(feature input.Value, record, cells []string) error {
	r.header.Pick(record, cells)
	for _, end := range []int{fromColumn, toColumn} {
		if r.header.Has(end) && cells[end] == "" {
			return fmt.Errorf("the feature has no %s", r.header.Heading(end))
		}
		if digits, isFloat := input.WholeID(cells[end]); isFloat {
			cells[end] = digits
		}
	}
	column, err := r.addRow(row{cells: cells, line: coordinatesOf(feature.Member("geometry").Member("coordinates"))})
	return r.inColumn("feature", column, err)
}

// coordinatesOf reads a LineString or a MultiLineString.
func coordinatesOf(value input.Value) shape {
	if !value.Present() {
		return nil
	}
	parts := make([][][]float64, 1)
	if json.Unmarshal(value.Raw(), &parts[0]) != nil && json.Unmarshal(value.Raw(), &parts) != nil {
		return nil
	}
	line := make([][]geo.Point, len(parts))
	for i, part := range parts {
		for _, position := range part {
			if len(position) < 2 || max(math.Abs(position[0]), math.Abs(position[1])) > geo.Farthest {
				return nil
			}
			line[i] = append(line[i], geo.Point{X: position[0], Y: position[1]})
		}
	}
	return newShape(line)
}
