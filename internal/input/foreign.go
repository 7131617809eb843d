package input

import (
	"bytes"
	"errors"
	"fmt"
	"strconv"
)

// foreignFormats are those that people take for input, by their first bytes.
var foreignFormats = []struct{ magic, advice string }{
	{"PK\x03\x04", "this is a zip archive or a spreadsheet workbook; unpack it, or save it as CSV"},
	{"\xd0\xcf\x11\xe0", "this is an old Office file, such as an .xls workbook; save it as CSV"},
	{"7z\xbc\xaf\x27\x1c", "this is a 7z archive; unpack it first"},
	{"Rar!\x1a\x07", "this is a RAR archive; unpack it first"},
	{"\x04\x22\x4d\x18", "this is packed with lz4; unpack it first"},
	{"\x5d\x00\x00", "this is packed with lzma; unpack it first"},
	{"LZIP\x01", "this is packed with lzip; unpack it first"},
	{"\x1f\x9d", "this is packed with compress (.Z); unpack it first"},
	{"SQLite format 3\x00", "this is an SQLite database or a GeoPackage; save its table as CSV, or its layer as GeoJSON"},
	{"\x00\x00\x27\x0a", "this is a shapefile; save its layer as GeoJSON"},
	{"graph [", "this is GML; save the graph as GraphML"},
	{"*Vertices ", "this is Pajek's format; save the graph as GraphML"},
	{"*vertices ", "this is Pajek's format; save the graph as GraphML"},
	{"-[ RECORD 1 ]", `this is psql's expanded output; turn that off with \x`},
}

// refuseForeign names the format of unpacked data that no reader takes.
func refuseForeign(data []byte) error {
	if isTar(data) {
		return errors.New("this is a tar archive; unpack it, and give the files in it")
	}
	if inner, packed := packingOf(data); packed {
		return fmt.Errorf("this is packed twice, the first time with %s; unpack it once", inner.name)
	}
	for _, format := range foreignFormats {
		if hasPrefix(data, format.magic) {
			return errors.New(format.advice)
		}
	}
	return nil
}

// isTar goes by the checksum of the first header, since the oldest tar format has no magic number.
func isTar(data []byte) bool {
	const headerSize, checksumStart, checksumEnd = 512, 148, 156
	if len(data) < headerSize || bytes.IndexByte(data[:headerSize], 0) < 0 {
		return false
	}
	sum := uint64(0)
	for place, b := range data[:headerSize] {
		if place >= checksumStart && place < checksumEnd {
			b = ' '
		}
		sum += uint64(b)
	}
	stated, err := strconv.ParseUint(string(bytes.Trim(data[checksumStart:checksumEnd], " \x00")), 8, 64)
	return err == nil && stated == sum
}
