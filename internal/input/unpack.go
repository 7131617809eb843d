package input

import (
	"bytes"
	"compress/gzip"
	"encoding/binary"
	"fmt"
	"io"

	"github.com/ulikunitz/xz"

	"github.com/handover/handover/internal/limits"
)

// unpack undoes gzip or xz, and returns any other data as it is.
func unpack(data []byte) ([]byte, error) {
	var (
		stream io.Reader
		err    error
	)
	switch {
	case bytes.HasPrefix(data, []byte("\x1f\x8b")):
		stream, err = gzip.NewReader(bytes.NewReader(data))
	case bytes.HasPrefix(data, []byte("\xfd7zXZ\x00")):
		if err = checkXZ(data); err == nil {
			stream, err = xz.NewReader(bytes.NewReader(data))
		}
	default:
		return data, nil
	}
	if err == nil {
		data, err = readLimited(stream)
	}
	if err != nil {
		return nil, fmt.Errorf("unpacking: %w", err)
	}
	return data, nil
}

// checkXZ reads the sizes that an xz file states. Decoding is too slow to find
// out by trying that a file is past the limit, and it allocates the dictionary at once.
func checkXZ(data []byte) error {
	const headerSize, footerSize = 12, 12
	if len(data) < headerSize+footerSize+8 {
		return nil
	}
	// A plain first block header has no sizes and one filter, LZMA2, whose property is the dictionary size.
	if block := data[headerSize:]; block[0] != 0 {
		rest := block[2:]
		for _, flag := range []byte{0x40, 0x80} {
			if block[1]&flag != 0 {
				_, n := binary.Uvarint(rest)
				rest = rest[max(n, 0):]
			}
		}
		if len(rest) > 2 && rest[0] == 0x21 && (2|int(rest[2]&1))<<(min(rest[2], 40)/2+11) > limits.FileBytes.Max {
			return fmt.Errorf("the dictionary is %w", limits.FileBytes.Exceeded())
		}
	}
	end := len(data) - footerSize
	start := end - 4*(int(binary.LittleEndian.Uint32(data[end+4:]))+1)
	if start < headerSize || !bytes.HasSuffix(data, []byte("YZ")) {
		return nil
	}
	index := bytes.NewReader(data[start+1 : end])
	blocks, err := binary.ReadUvarint(index)
	for total := uint64(0); blocks > 0 && err == nil; blocks-- {
		var size uint64
		if _, err = binary.ReadUvarint(index); err == nil {
			size, err = binary.ReadUvarint(index)
		}
		if total += min(size, 1<<40); total > uint64(limits.FileBytes.Max) {
			return limits.FileBytes.Exceeded()
		}
	}
	return nil
}
