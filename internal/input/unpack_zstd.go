package input

import (
	"bytes"
	"io"

	"github.com/klauspost/compress/zstd"

	"github.com/handover/handover/internal/limits"
)

// The layout of a frame follows RFC 8878.
const (
	zstdBlockHeaderSize = 3
	zstdChecksumSize    = 4
	// zstdLargestBlock bounds the size of a block after decoding.
	zstdLargestBlock = 128 << 10
	// zstdWindowPlace is the offset of the byte that gives the window's size.
	zstdWindowPlace = 5
)

// isZstd also knows the skippable frames, with which pzstd begins a file.
func isZstd(data []byte) bool {
	return hasPrefix(data, "\x28\xb5\x2f\xfd") || len(data) > 0 && data[0]&0xf0 == 0x50 && hasPrefix(data[1:], "\x2a\x4d\x18")
}

func unpackZstd(out *buffer, data []byte) (rest []byte, err error) {
	var header zstd.Header
	if err := header.Decode(data); err != nil {
		return nil, err
	}
	length, blocks, err := measureZstdFrame(data, header)
	if err != nil {
		return nil, err
	}
	frame, rest := data[:length], data[length:]
	if header.Skippable {
		return rest, nil
	}
	largest := uint64(limits.FileBytes.Max)
	if err := out.checkRoom(int(min(header.FrameContentSize, largest+1))); err != nil {
		return nil, err
	}
	if !header.SingleSegment {
		narrowZstdWindow(frame, min(blocks*zstdLargestBlock, limits.FileBytes.Max))
	}
	stream, err := zstd.NewReader(bytes.NewReader(frame),
		zstd.WithDecoderConcurrency(1), zstd.WithDecoderLowmem(true), zstd.WithDecoderMaxWindow(largest))
	if err != nil {
		return nil, err
	}
	defer stream.Close()
	return rest, out.readFrom(stream)
}

// measureZstdFrame finds the end of the frame at the start of data, which the decoder does not tell.
func measureZstdFrame(data []byte, header zstd.Header) (length, blocks int, err error) {
	const repeatedByte = 1 // the kind of block that stores one byte, whatever its size
	length = header.HeaderSize + int(header.SkippableSize)
	for last := header.Skippable; !last; blocks++ {
		if length+zstdBlockHeaderSize > len(data) {
			return 0, 0, io.ErrUnexpectedEOF
		}
		fields := int(data[length]) | int(data[length+1])<<8 | int(data[length+2])<<16
		last = fields&1 == 1
		kind, size := fields>>1&3, fields>>3
		if kind == repeatedByte {
			size = 1
		}
		length += zstdBlockHeaderSize + size
	}
	if header.HasCheckSum {
		length += zstdChecksumSize
	}
	if length > len(data) {
		return 0, 0, io.ErrUnexpectedEOF
	}
	return length, blocks, nil
}

// narrowZstdWindow lowers the window that a frame asks for, and the decoder allocates, to what content of
// this size can use. From a pipe, "zstd --long=31" asks for 2 GiB even for a single line.
func narrowZstdWindow(frame []byte, size int) {
	// The window is 1 KiB doubled as often as the byte's upper five bits say.
	doublings := byte(0)
	for 1<<10<<doublings < size {
		doublings++
	}
	frame[zstdWindowPlace] = min(frame[zstdWindowPlace], doublings<<3)
}
