package main

import (
	"os/exec"
	"strings"
	"testing"

	"github.com/handover/handover/internal/testkit"
)

func TestFishCompletesFlagValues(t *testing.T) {
	testkit.Need(t, "fish")
	script := fishCompletion(newApp())
	for line, want := range map[string]string{
		"handover solve --handovers ":      "anywhere nodes",
		"handover verify --construction g": "geometric graded",
		"handover export --format=l":       "--format=lp",
		"handover solve --obj":             "--objective",
		"handover generate --family n":     "near",
		"handover pla":                     "planarize",
		"handover completion z":            "zsh",
		"handover verify --report testd":   "testdata/",
		"handover verify --timeout testd":  "",
	} {
		fish := exec.Command("fish", "--no-config")
		fish.Stdin = strings.NewReader(script + "complete -C " + fishQuote(line) + " | cut -f1 | sort")
		got := strings.Join(strings.Fields(string(testkit.Must(fish.CombinedOutput()))), " ")
		if got != want {
			t.Errorf("%q completes to %q, want %q", line, got, want)
		}
	}
}
