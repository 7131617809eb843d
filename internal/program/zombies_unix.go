//go:build unix

package program

import (
	"os"
	"path/filepath"
	"strconv"
	"strings"
)

// The fields of Linux's /proc/PID/stat, counted from the one after the program's name.
const (
	stateField   = 0
	groupField   = 2
	threadsField = 17
)

// onlyZombies reports whether the group's members have all ended. They stay in the group until
// the system collects them, which in a container may be never. Without /proc it returns false.
func onlyZombies(group int) bool {
	paths, _ := filepath.Glob("/proc/[0-9]*/stat") // the pattern is valid
	id := strconv.Itoa(group)
	found := false
	for _, path := range paths {
		fields := statFields(path)
		if len(fields) <= threadsField || fields[groupField] != id {
			continue
		}
		// A process also shows as a zombie if only its first thread has ended.
		if fields[stateField] != "Z" || fields[threadsField] != "1" {
			return false
		}
		found = true
	}
	return found
}

// statFields returns nothing for a process that is gone.
func statFields(path string) []string {
	data, err := os.ReadFile(path)
	if err != nil {
		return nil
	}
	// The name is in parentheses, and may hold more of them.
	text := string(data)
	return strings.Fields(text[strings.LastIndexByte(text, ')')+1:])
}
