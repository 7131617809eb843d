package verify

import (
	"cmp"
	"encoding/json"
	"fmt"
	"io"
	"os"
	"path/filepath"

	"github.com/handover/handover/delivery"
	"github.com/handover/handover/family"
	"github.com/handover/handover/internal/atomicfile"
)

const (
	manifestName     = "manifest.json"
	instanceEnding   = ".instance.json"
	scheduleEnding   = ".schedule.json"
	defaultSuiteSize = 10
)

func suiteSize(count int) (int, error) {
	return cmp.Or(count, defaultSuiteSize), Campaign{Count: count}.validate()
}

func caseName(index int) string { return fmt.Sprintf("%04d", index+1) }

// caseSeed is short, since people type it into "handover generate".
func caseSeed(suiteSeed uint64, index int) uint64 {
	return uint64(family.Rand(suiteSeed, index).Uint32())
}

// beginSuite makes the folder. An earlier suite's manifest would describe files that are about to change.
func beginSuite(folder string) error {
	return cmp.Or(os.MkdirAll(folder, 0o777), atomicfile.Remove(filepath.Join(folder, manifestName)))
}

func jsonFile[T Suite | FamilySuite | delivery.Result](name string, document *T) file {
	return file{name, func(w io.Writer) error { return json.NewEncoder(w).Encode(document) }}
}
