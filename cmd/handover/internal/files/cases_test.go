package files

import (
	"fmt"
	"strings"
	"testing"
)

func TestALongListOfFilesShowsEveryKind(t *testing.T) {
	var files []string
	for i := range 22 {
		files = append(files, fmt.Sprint(i, ".txt"))
	}
	got := shortList(append(files, "z.cnf.lzma"))
	if !strings.HasPrefix(got, "0.txt, 1.txt") || !strings.HasSuffix(got, "19.txt, and 3 more (1 *.lzma, 2 *.txt)") {
		t.Errorf("got %s", got)
	}
}
