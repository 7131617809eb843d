package input

import (
	"bytes"
	"compress/bzip2"
	"compress/gzip"
	"errors"
	"fmt"
	"io"

	"github.com/handover/handover/internal/limits"
)

// A packing is a compression format.
type packing struct {
	name string
	// unpack appends the stream at the start of data to out, and returns what follows the stream.
	// It gives [io.ErrUnexpectedEOF] if the stream is not whole.
	unpack func(out *buffer, data []byte) (rest []byte, err error)
}

// packingOf recognises a compressed stream by its first bytes.
func packingOf(data []byte) (p packing, found bool) {
	switch {
	case hasPrefix(data, "\x1f\x8b"):
		return packing{"gzip", unpackGzip}, true
	case hasPrefix(data, "\xfd7zXZ\x00"):
		return packing{"xz", unpackXZ}, true
	case hasPrefix(data, "BZh") && len(data) > 3 && data[3] >= '1' && data[3] <= '9':
		return packing{"bzip2", unpackBzip2}, true
	case isZstd(data):
		return packing{"zstd", unpackZstd}, true
	}
	return packing{}, false
}

func hasPrefix(data []byte, prefix string) bool { return bytes.HasPrefix(data, []byte(prefix)) }

// unpack undoes compression, and returns any other data as it is. A file may hold several streams,
// as cat and parallel compressors write them, and zeros after each, as tapes and disk images leave them.
// It may change data.
func unpack(data []byte) ([]byte, error) {
	format, packed := packingOf(data)
	if !packed {
		return data, nil
	}
	var out buffer
	for rest := data; ; {
		after, err := format.unpack(&out, rest)
		if err != nil {
			return nil, format.explain(err)
		}
		rest = bytes.TrimLeft(after, "\x00")
		if len(rest) == 0 {
			return out.bytes(), nil
		}
		next, found := packingOf(rest)
		if !found {
			return nil, fmt.Errorf("the %s data ends at byte %d and something else follows, so the file is damaged or cut off",
				format.name, len(data)-len(after))
		}
		format = next
	}
}

// explain words the failure of a decoder for the user.
func (p packing) explain(err error) error {
	switch {
	case errors.Is(err, io.ErrUnexpectedEOF):
		return fmt.Errorf("the %s data ends too early, so the file is cut off", p.name)
	case errors.Is(err, limits.FileBytes.Exceeded()), errors.Is(err, errors.ErrUnsupported):
		return fmt.Errorf("unpacking %s: %w", p.name, err)
	}
	return fmt.Errorf("the %s data is damaged or cut off: %w", p.name, err)
}

func unpackGzip(out *buffer, data []byte) (rest []byte, err error) {
	source := bytes.NewReader(data)
	stream, err := gzip.NewReader(source)
	if err != nil {
		return nil, err
	}
	stream.Multistream(false)
	err = out.readFrom(stream)
	return data[len(data)-source.Len():], err
}

// errAfterBzip2 is what the decoder says when a whole stream is followed by two bytes that begin no other.
const errAfterBzip2 = bzip2.StructuralError("bad magic value in continuation file")

// unpackBzip2 lets the decoder run into what follows the stream, since it has no way to stop at the end.
func unpackBzip2(out *buffer, data []byte) (rest []byte, err error) {
	// The decoder looks this far ahead. With as many zeros appended, every whole stream ends in the same way.
	const lookAhead = 2
	source := bytes.NewReader(append(data, make([]byte, lookAhead)...))
	err = out.readFrom(bzip2.NewReader(source))
	switch {
	case errors.Is(err, errAfterBzip2):
		return data[len(data)-source.Len():], nil
	case source.Len() < lookAhead:
		return nil, io.ErrUnexpectedEOF
	}
	return nil, err
}
