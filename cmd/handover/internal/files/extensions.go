package files

import (
	"cmp"
	"fmt"
	"path/filepath"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/handover/handover/cmd/handover/internal/terminal"
	"github.com/handover/handover/export"
)

// extensions has the formats that the name of a file can ask for.
var extensions = map[string]string{
	".json": "JSON", ".jsonl": "JSON", ".ndjson": "JSON", ".geojson": "GeoJSON", ".svg": "SVG", ".html": "HTML", ".htm": "HTML",
	".cnf": "DIMACS", ".dimacs": "DIMACS", ".dot": "DOT", ".gv": "DOT", ".graphml": "GraphML", ".smt2": "SMT2", ".smt": "SMT2", ".lp": "LP", ".xml": "XML",
	".csv": "CSV", ".tsv": "TSV", ".xlsx": "Excel", ".xls": "Excel", ".yaml": "YAML", ".yml": "YAML", ".parquet": "Parquet", ".mps": "MPS", ".gml": "GML", ".gexf": "GEXF",
	".png": "PNG", ".jpg": "JPEG", ".jpeg": "JPEG", ".gif": "GIF", ".webp": "WebP", ".pdf": "PDF", ".eps": "EPS", ".tex": "TeX",
	".kml": "KML", ".gpx": "GPX", ".shp": "a shapefile", ".gpkg": "GeoPackage",
	".gz": "gzip", ".bz2": "bzip2", ".xz": "xz", ".zst": "zstd", ".zip": "zip",
}

// InstanceFormat is the one in which an instance is written.
func InstanceFormat(c *cli.Context) export.Format {
	format := export.FormatOf(c.String("output"))
	if c.Bool("json") {
		format = export.JSON
	}
	return cmp.Or(export.Format(c.String("format")), format)
}

// WantsGeoJSON reports whether the output file is named so.
func WantsGeoJSON(c *cli.Context) bool {
	return strings.EqualFold(filepath.Ext(c.String("output")), ".geojson")
}

// outputFormat names what the command writes to -o.
func outputFormat(c *cli.Context) string {
	command := c.Command.Name
	generates := command == "generate" && !c.IsSet("suite")
	switch {
	case command == "draw" && WantsGeoJSON(c):
		return "GeoJSON"
	case command == "draw":
		return "SVG"
	case command == "reduce" || command == "export" || generates && c.IsSet("family"):
		return extensions["."+string(InstanceFormat(c))]
	case WantsJSON(c):
		return "JSON"
	case generates || command == "planarize":
		return "DIMACS"
	}
	return "plain text"
}

// warnOfExtensions tells of a file whose name promises a format that it will not have.
func warnOfExtensions(c *cli.Context) {
	for _, file := range []struct{ flag, written string }{{"output", outputFormat(c)}, {"report", "HTML"}, {"junit", "XML"}} {
		path := c.String(file.flag)
		named := extensions[strings.ToLower(filepath.Ext(path))]
		isXML := file.written == "GraphML" || file.written == "SVG"
		if named != "" && file.written != "" && named != file.written && (named != "XML" || !isXML) {
			terminal.Warn(fmt.Sprintf("%s: the name suggests %s, but %s writes %s here", path, named, c.Command.Name, file.written))
		}
	}
}
