package main

import (
	"bytes"
	"context"
	"fmt"
	"os"
	"path/filepath"

	"github.com/handover/handover/delivery"
	"github.com/handover/handover/family"
	"github.com/handover/handover/internal/atomicfile"
)

// fleetRow is an ordinary instance and a question. A road names a network of the corpus.
type fleetRow struct {
	name      string
	options   family.Options
	road      string
	questions []string
	// within says that a proven 0.1% is asked for, since the last digit is a subset-sum problem.
	within bool
}

// largeGrid has about 250,000 edges.
const largeGrid = 125_000

var fleetRows = []fleetRow{
	{name: "complete 100", options: family.Options{Family: family.Complete, Size: 100}, questions: []string{"time-energy", "deadline"}},
	{name: "near 500", options: family.Options{Family: family.Near, Size: 500}, questions: []string{"time-energy", "deadline"}},
	{name: "near 200", options: family.Options{Family: family.Near, Size: 200}, questions: []string{"combined"}},
	{name: "near 30", options: family.Options{Family: family.Near, Size: 30}, questions: []string{"front"}},
	{name: "tree 1000", options: family.Options{Family: family.Tree, Size: 1000}, questions: []string{"time-energy"}},
	{name: "tree 300", options: family.Options{Family: family.Tree, Size: 300}, questions: []string{"deadline"}},
	{name: "sketch, 1000 agents", options: family.Options{Agents: 1000}, road: "chicago-sketch.csv", questions: []string{"time-energy", "deadline"}},
	{name: "regional, 200 agents", options: family.Options{Agents: 200}, road: "chicago-regional.csv", questions: []string{"deadline"}},
	{name: "near 100, terrain", options: family.Options{Family: family.Near, Size: 100, Terrain: true}, questions: []string{"time-energy", "deadline"}},
	{name: "path 500", options: family.Options{Family: family.Path, Size: 500}, questions: []string{"deadline"}, within: true},
	{name: "path 300, 4 kinds", options: family.Options{Family: family.Path, Size: 300, Kinds: 4}, questions: []string{"deadline"}, within: true},
	{name: "grid 6400, 3 kinds", options: family.Options{Family: family.Grid, Size: 6400, Kinds: 3}, questions: []string{"deadline"}, within: true},
	{name: "large grid, 5 kinds", options: family.Options{Family: family.Grid, Size: largeGrid, Uneven: true, Agents: 100, Kinds: 5}, questions: []string{"deadline"}, within: true},
	{name: "large grid", options: family.Options{Family: family.Grid, Size: largeGrid, Uneven: true, Agents: 100}, questions: []string{"time-energy", "deadline"}, within: true},
}

// fleetWork has each row on three seeds.
func fleetWork() (all []work) {
	for _, row := range fleetRows {
		if row.road != "" && os.Getenv("HANDOVER_CORPUS") == "" {
			continue
		}
		for _, objective := range row.questions {
			for row.options.Seed = 1; row.options.Seed <= 3; row.options.Seed++ {
				name := fmt.Sprintf("fleet: %s, %s, seed %d", row.name, objective, row.options.Seed)
				stops := objective != "front" && row.options.Size != largeGrid
				all = append(all, work{name: name, prepare: row.prepare(objective), stops: stops, within: row.within})
			}
		}
	}
	return all
}

func (row fleetRow) prepare(objective string) preparation {
	return func(_ context.Context, w *workshop) (arguments []string, err error) {
		if row.road != "" {
			if row.options.Network, err = readRoad(row.road); err != nil {
				return nil, err
			}
		}
		in, err := family.Generate(row.options)
		if err != nil {
			return nil, err
		}
		path := filepath.Join(w.folder, "instance.json")
		arguments = []string{path, "--objective", objective}
		if objective == "combined" {
			arguments = append(arguments, "--epsilon", "0.97")
		}
		return arguments, atomicfile.Write(path, in.WriteJSON)
	}
}

func readRoad(name string) (*delivery.Instance, error) {
	text, err := os.ReadFile(filepath.Join(os.Getenv("HANDOVER_CORPUS"), "roads", name))
	if err != nil {
		return nil, err
	}
	var b delivery.Builder
	if err := b.ReadEdges(name, bytes.NewReader(text)); err != nil {
		return nil, err
	}
	return b.Instance("1", "2") // the family chooses its own ends
}
