package input

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"hash/crc32"
	"io"

	"github.com/ulikunitz/xz"
)

// The xz decoder takes a stream that stops between two blocks for a whole one, allocates whatever
// dictionary a block asks for, and is too slow to find out by trying that a file is past the limit.
// So the stream's headers are walked first. They follow "The .xz File Format", version 1.0.4.

const (
	xzHeaderSize = 12
	xzFooterSize = 12
	xzCRCSize    = 4
	// xzAlignment is what the sizes of blocks and of the index are padded to.
	xzAlignment = 4
	// xzIndexMark stands in the place of a block header's size, after the last block.
	xzIndexMark = 0
	xzLZMA2     = 0x21
)

var errXZHeader = errors.New("a header is not valid")

func unpackXZ(out *buffer, data []byte) (rest []byte, err error) {
	walk := xzWalk{data: data}
	if err := walk.stream(); err != nil {
		return nil, err
	}
	if err := out.checkRoom(walk.unpacked); err != nil {
		return nil, err
	}
	// The decoder enlarges this dictionary to the one that a block asks for.
	config := xz.ReaderConfig{DictCap: xzDictionarySize(0), SingleStream: true}
	stream, err := config.NewReader(bytes.NewReader(data[:walk.at]))
	if err != nil {
		return nil, err
	}
	before := out.size
	if err := out.readFrom(stream); err != nil {
		return nil, err
	}
	if out.size-before != walk.unpacked {
		return nil, errors.New("the content is not of the stated size")
	}
	return data[walk.at:], nil
}

// xzWalk passes over one stream without decoding it.
type xzWalk struct {
	data     []byte
	at       int
	unpacked int // the size of the blocks so far, after decoding
}

func (w *xzWalk) take(count int) ([]byte, error) {
	if count > len(w.data)-w.at {
		return nil, io.ErrUnexpectedEOF
	}
	w.at += count
	return w.data[w.at-count : w.at], nil
}

// skipPaddingAnd passes the padding that is due, and so many bytes more.
func (w *xzWalk) skipPaddingAnd(count int) error {
	padding := (xzAlignment - w.at%xzAlignment) % xzAlignment
	_, err := w.take(padding + count)
	return err
}

func (w *xzWalk) stream() error {
	header, err := w.take(xzHeaderSize)
	if err != nil {
		return err
	}
	// Kind 0 is no check. The others come in threes, of 4, 8, 16, 32 and 64 bytes.
	checkSize := 0
	if kind := header[7] & 0x0f; kind > 0 {
		checkSize = 4 << ((kind - 1) / 3)
	}
	blocks := 0
	for ; w.at < len(w.data) && w.data[w.at] != xzIndexMark; blocks++ {
		if err := w.block(checkSize); err != nil {
			return err
		}
	}
	return w.indexAndFooter(blocks)
}

func (w *xzWalk) block(checkSize int) error {
	header, err := w.take((int(w.data[w.at]) + 1) * xzAlignment)
	if err != nil {
		return err
	}
	fields, crc := header[:len(header)-xzCRCSize], header[len(header)-xzCRCSize:]
	if crc32.ChecksumIEEE(fields) != binary.LittleEndian.Uint32(crc) {
		return errXZHeader
	}
	dictionary, err := xzDictionaryCode(fields)
	if err != nil {
		return err
	}
	size, err := w.chunks()
	if err != nil {
		return err
	}
	w.unpacked += size
	// No block looks back beyond its own start, so a dictionary of its size is enough.
	for *dictionary > 0 && xzDictionarySize(*dictionary-1) >= size {
		*dictionary--
	}
	binary.LittleEndian.PutUint32(crc, crc32.ChecksumIEEE(fields))
	return w.skipPaddingAnd(checkSize)
}

// xzDictionaryCode finds the byte of a block header that gives the size of the dictionary.
func xzDictionaryCode(header []byte) (*byte, error) {
	const hasPackedSize, hasUnpackedSize, largestCode = 0x40, 0x80, 40
	flags, filter := header[1], header[2:]
	for _, flag := range []byte{hasPackedSize, hasUnpackedSize} {
		if flags&flag != 0 {
			_, width := binary.Uvarint(filter)
			filter = filter[max(width, 0):]
		}
	}
	// A filter is its id, the size of its properties, and those.
	switch {
	case len(filter) > 0 && filter[0] != xzLZMA2:
		return nil, fmt.Errorf("%w: a filter other than LZMA2; unpack the file with xz first", errors.ErrUnsupported)
	case len(filter) < 3 || filter[2] > largestCode:
		return nil, errXZHeader
	}
	return &filter[2], nil
}

// xzDictionarySize decodes the sizes 4 KiB, 6 KiB, 8 KiB, 12 KiB and so on.
func xzDictionarySize(code byte) int { return (2 + int(code%2)) << (code/2 + 11) }

// chunks passes the LZMA2 data of a block, and returns its size after decoding.
func (w *xzWalk) chunks() (size int, err error) {
	// The first byte of a chunk tells its kind. Each size is stored less one.
	const endMark, lastStored, firstPacked, firstWithProperties = 0, 2, 0x80, 0xc0
	for {
		control, err := w.take(1)
		if err != nil {
			return 0, err
		}
		kind := control[0]
		if kind == endMark {
			return size, nil
		}
		if kind > lastStored && kind < firstPacked {
			return 0, errXZHeader
		}
		length, err := w.chunkSize()
		if err != nil {
			return 0, err
		}
		size += length
		if kind >= firstPacked {
			size += int(kind&0x1f) << 16 // the high bits of the size after decoding
			length, err = w.chunkSize()
			if err != nil {
				return 0, err
			}
		}
		if kind >= firstWithProperties {
			length++
		}
		if _, err := w.take(length); err != nil {
			return 0, err
		}
	}
}

func (w *xzWalk) chunkSize() (int, error) {
	field, err := w.take(2)
	if err != nil {
		return 0, err
	}
	return int(binary.BigEndian.Uint16(field)) + 1, nil
}

// indexAndFooter passes the end of the stream, whose content the decoder checks.
func (w *xzWalk) indexAndFooter(blocks int) error {
	// The index has its mark, the number of blocks, and two sizes for each.
	for range 2 + 2*blocks {
		_, width := binary.Uvarint(w.data[w.at:])
		if width == 0 {
			return io.ErrUnexpectedEOF
		}
		if width < 0 {
			return errXZHeader
		}
		w.at += width
	}
	return w.skipPaddingAnd(xzCRCSize + xzFooterSize)
}
