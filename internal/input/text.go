package input

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"regexp"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/htmlindex"
	"golang.org/x/text/encoding/ianaindex"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

// Text is the unpacked and decoded content of a file. Its lines end in LF or CRLF.
type Text struct {
	Name string
	Data []byte
}

// Read reads all of r. It knows gzip, bzip2, xz, zstd and the encodings by their content, not by name.
func Read(name string, r io.Reader) (*Text, error) {
	data, err := readLimited(r)
	if err == nil {
		data, err = unpack(data)
	}
	text := &Text{Name: name}
	if err == nil {
		err = text.decode(data)
	}
	if err != nil {
		if pathErr, ok := errors.AsType[*fs.PathError](err); ok {
			err = pathErr.Err
		}
		return nil, fmt.Errorf("%s: %w", name, err)
	}
	return text, nil
}

func (t *Text) decode(data []byte) (err error) {
	if err := refuseForeign(data); err != nil {
		return err
	}
	if scheme := wideEncoding(data); scheme != nil {
		if data, err = scheme.NewDecoder().Bytes(data); err != nil {
			return err
		}
	}
	if !utf8.Valid(data) {
		if data, err = fromLegacy(data); err != nil {
			return err
		}
	}
	for bytes.HasPrefix(data, byteOrderMark) {
		data = data[len(byteOrderMark):]
	}
	data = bytes.TrimRight(data, "\x1a") // the DOS end-of-file mark
	if bytes.IndexByte(data, 0) >= 0 {
		return errors.New("this is not a text file: it holds a NUL byte")
	}
	if bytes.IndexByte(data, '\r') >= 0 {
		for i, b := range data {
			if b == '\r' && (i+1 == len(data) || data[i+1] != '\n') {
				data[i] = '\n'
			}
		}
	}
	t.Data = data
	return nil
}

var declaredEncoding = regexp.MustCompile(`(?i)^\s*<\?xml[^>]*\sencoding\s*=\s*["']([^"']*)["']`)

// fromLegacy decodes text that is not UTF-8 as its XML declaration says, and else as Windows does in the West.
func fromLegacy(data []byte) ([]byte, error) {
	declared := declaredEncoding.FindSubmatch(data)
	if declared == nil || bytes.HasPrefix(bytes.ToLower(declared[1]), []byte("utf")) {
		return fromWindows1252(data), nil
	}
	for _, name := range spellings(strings.ToLower(string(declared[1]))) {
		scheme, err := htmlindex.Get(name)
		if err != nil {
			scheme, _ = ianaindex.IANA.Encoding(name) // nil if it is not known
		}
		if scheme != nil {
			return scheme.NewDecoder().Bytes(data)
		}
	}
	return nil, fmt.Errorf("the declared encoding %.40q is not known; save the file as UTF-8", declared[1])
}

// spellings lists the registered names that an encoding may have. Python declares one as it was typed, such as latin_1.
func spellings(name string) []string {
	dashed := strings.ReplaceAll(name, "_", "-")
	joined := strings.ReplaceAll(dashed, "-", "")
	return []string{name, dashed, joined, "x-" + dashed, strings.Replace(joined, "cp", "windows-", 1), strings.Replace(joined, "cp", "ms", 1)}
}

// fromWindows1252 decodes only the bytes that are not UTF-8, so one stray byte does not garble the rest.
func fromWindows1252(data []byte) []byte {
	text := make([]byte, 0, len(data)+len(data)/8)
	for len(data) > 0 {
		r, width := utf8.DecodeRune(data)
		if width == 1 {
			r = charmap.Windows1252.DecodeByte(data[0])
		}
		text, data = utf8.AppendRune(text, r), data[width:]
	}
	return text
}

var byteOrderMark = []byte("\uFEFF")

// wideEncoding recognises UTF-16 and UTF-32 by the mark, or UTF-16 by the zero half of an ASCII character.
func wideEncoding(data []byte) encoding.Encoding {
	starts := func(prefix string) bool { return hasPrefix(data, prefix) }
	switch {
	case starts("\xff\xfe\x00\x00"):
		return utf32.UTF32(utf32.LittleEndian, utf32.IgnoreBOM)
	case starts("\x00\x00\xfe\xff"):
		return utf32.UTF32(utf32.BigEndian, utf32.IgnoreBOM)
	case starts("\xff\xfe"), len(data) > 1 && data[0] != 0 && data[1] == 0:
		return unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM)
	case starts("\xfe\xff"), len(data) > 1 && data[0] == 0 && data[1] != 0:
		return unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM)
	}
	return nil
}

// Errorf returns an error that names the file, and the line and column of the byte at offset.
func (t *Text) Errorf(offset int, format string, args ...any) error {
	before := t.Data[:min(max(offset, 0), len(t.Data))]
	line := bytes.Count(before, []byte{'\n'}) + 1
	column := utf8.RuneCount(before[bytes.LastIndexByte(before, '\n')+1:]) + 1
	return fmt.Errorf("%s:%d:%d: %w", t.Name, line, column, fmt.Errorf(format, args...))
}
