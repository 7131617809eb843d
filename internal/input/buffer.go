package input

import (
	"bytes"
	"errors"
	"io"
	"io/fs"

	"github.com/handover/handover/internal/limits"
)

const (
	// smallestChunk holds a small file in one piece.
	smallestChunk = 4 << 10
	// largestChunk bounds the memory that is reserved and never filled.
	largestChunk = 8 << 20
)

// A buffer collects bytes up to the limit on a file's size. It keeps them in
// chunks, so that nothing is copied until the size is known to be acceptable.
type buffer struct {
	chunks [][]byte
	size   int
}

// readLimited reads all of r, unless it is past the limit on a file's size.
func readLimited(r io.Reader) ([]byte, error) {
	size := sizeOf(r)
	if err := limits.FileBytes.Check(size); err != nil {
		return nil, err
	}
	content := buffer{chunks: [][]byte{make([]byte, 0, size+smallestChunk)}}
	if err := content.readFrom(r); err != nil {
		return nil, err
	}
	return content.bytes(), nil
}

// sizeOf returns the size of a regular file, and 0 for any other reader.
func sizeOf(r io.Reader) int {
	file, isFile := r.(fs.File)
	if !isFile {
		return 0
	}
	info, err := file.Stat()
	if err != nil || !info.Mode().IsRegular() {
		return 0
	}
	return int(info.Size())
}

// checkRoom tells whether so many more bytes are within the limit.
func (b *buffer) checkRoom(more int) error { return limits.FileBytes.Check(b.size + more) }

// readFrom appends all of r.
func (b *buffer) readFrom(r io.Reader) error {
	for {
		chunk := b.chunkWithRoom()
		filled := len(*chunk)
		n, err := r.Read((*chunk)[filled:cap(*chunk)])
		*chunk = (*chunk)[:filled+n]
		b.size += n
		switch {
		case b.size > limits.FileBytes.Max:
			return limits.FileBytes.Exceeded()
		case errors.Is(err, io.EOF):
			return nil
		case err != nil:
			return err
		}
	}
}

func (b *buffer) chunkWithRoom() *[]byte {
	last := len(b.chunks) - 1
	if last < 0 || len(b.chunks[last]) == cap(b.chunks[last]) {
		b.chunks = append(b.chunks, make([]byte, 0, min(max(b.size, smallestChunk), largestChunk)))
		last++
	}
	return &b.chunks[last]
}

func (b *buffer) bytes() []byte {
	if len(b.chunks) == 1 {
		return b.chunks[0]
	}
	return bytes.Join(b.chunks, nil)
}
