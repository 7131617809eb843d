package certificate

import (
	"bufio"
	"bytes"
	"compress/bzip2"
	"compress/gzip"
	"encoding/binary"
	"encoding/json"
	"errors"
	"io"
	"regexp"
	"slices"
	"strings"
	"unicode/utf16"
	"unicode/utf8"
)

// The first bytes by which packed files and encodings are known.
const (
	gzipMagic       = "\x1f\x8b"
	bzip2Magic      = "BZh"
	xzMagic         = "\xfd7zXZ\x00"
	zstdMagic       = "\x28\xb5\x2f\xfd"
	utf8Mark        = "\xef\xbb\xbf"
	utf16LittleMark = "\xff\xfe"
	utf16BigMark    = "\xfe\xff"
)

// unpack returns the content of a file that may be packed.
func unpack(file io.Reader) (io.Reader, error) {
	buffered := bufio.NewReader(file)
	head, err := buffered.Peek(len(xzMagic))
	switch {
	case err != nil && !errors.Is(err, io.EOF):
		return nil, err
	case bytes.HasPrefix(head, []byte(gzipMagic)):
		return gzip.NewReader(buffered)
	case bytes.HasPrefix(head, []byte(bzip2Magic)):
		return bzip2.NewReader(buffered), nil
	case bytes.HasPrefix(head, []byte(xzMagic)) || bytes.HasPrefix(head, []byte(zstdMagic)):
		return nil, errors.New("it is packed with xz or zstd; unpack it first, or use gzip")
	}
	return buffered, nil
}

// decode turns a file into UTF-8. It repairs nothing, since that could make two ids one.
func decode(data []byte) (text string, ok bool) {
	var order binary.ByteOrder
	switch {
	case bytes.HasPrefix(data, []byte(utf16LittleMark)):
		order = binary.LittleEndian
	case bytes.HasPrefix(data, []byte(utf16BigMark)):
		order = binary.BigEndian
	default:
		return strings.TrimPrefix(string(data), utf8Mark), utf8.Valid(data)
	}
	units := make([]uint16, len(data)/2)
	for i := range units {
		units[i] = order.Uint16(data[2*i:])
	}
	runes := utf16.Decode(units)
	intact := len(data)%2 == 0 && slices.Equal(utf16.Encode(runes), units)
	return strings.TrimPrefix(string(runes), utf8Mark), intact
}

// wholeCharacters keeps out half a surrogate pair. encoding/json would repair it, which could make two ids one.
var wholeCharacters = regexp.MustCompile(`(?i)^([^\\]|\\[^u]|\\u([^d]|d[0-7])|\\ud[89ab]..\\ud[c-f])*$`)

// cutString reads the JSON string at the start of text.
func cutString(text string) (value, rest string, ok bool) {
	if !strings.HasPrefix(text, `"`) {
		return "", "", false
	}
	for i := 1; i < len(text) && text[i] >= ' '; i++ {
		switch text[i] {
		case '\\':
			i++
		case '"':
			if !strings.Contains(text[:i], `\`) {
				return text[1:i], text[i+1:], true
			}
			var unescaped string
			err := json.Unmarshal([]byte(text[:i+1]), &unescaped)
			return unescaped, text[i+1:], err == nil && wholeCharacters.MatchString(text[1:i])
		}
	}
	return "", "", false
}

func isDigits(text string) bool { return text != "" && strings.Trim(text, "0123456789") == "" }
