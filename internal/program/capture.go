package program

import (
	"bytes"
	"fmt"
	"os"
	"strings"
)

const (
	// mostInMemory is far above the usual answer, and small enough for hundreds of programs that flood at once.
	mostInMemory = 1 << 20
	// tailSize holds the last line of any ordinary error message.
	tailSize = 64 << 10
	// lastLineWidth is as many characters as fit in a report.
	lastLineWidth = 200
)

// spool stores a stream, in a temporary file once it is large.
type spool struct {
	pending []byte
	file    *os.File
	inFile  int
	// unlinked says that the file has no name left to remove.
	unlinked bool
	err      error
}

// Write never fails, since a program that is not read from would hang and be blamed. The error comes out of bytes.
func (s *spool) Write(data []byte) (int, error) {
	if len(s.pending)+len(data) > mostInMemory {
		if s.err == nil {
			s.err = s.spill()
		}
		s.pending = s.pending[:0]
	}
	s.pending = append(s.pending, data...)
	return len(data), nil
}

func (s *spool) spill() error {
	if s.file == nil {
		file, err := os.CreateTemp("", "handover-output-")
		if err != nil {
			return err
		}
		s.file = file
		// Where an open file can be removed, not even a kill leaves it behind.
		err = os.Remove(file.Name())
		s.unlinked = err == nil
	}
	written, err := s.file.Write(s.pending)
	s.inFile += written
	return err
}

func (s *spool) bytes() ([]byte, error) {
	if s.file == nil || s.err != nil {
		return s.pending, s.err
	}
	all := make([]byte, s.inFile, s.inFile+len(s.pending))
	_, err := s.file.ReadAt(all, 0)
	return append(all, s.pending...), err
}

func (s *spool) discard() {
	if s.file == nil {
		return
	}
	_ = s.file.Close() // its content is no longer needed
	if !s.unlinked {
		_ = os.Remove(s.file.Name())
	}
}

// tail keeps the end of a stream.
type tail struct{ kept []byte }

func (t *tail) Write(data []byte) (int, error) {
	t.kept = append(t.kept, data...)
	if excess := len(t.kept) - tailSize; excess > 0 {
		t.kept = append(t.kept[:0], t.kept[excess:]...)
	}
	return len(data), nil
}

func (t *tail) lastLine() string {
	text := bytes.TrimSpace(t.kept)
	line := text[bytes.LastIndexByte(text, '\n')+1:]
	return strings.ToValidUTF8(fmt.Sprintf("%.*s", lastLineWidth, line), "")
}
