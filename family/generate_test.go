package family

import (
	"cmp"
	"crypto/sha256"
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/handover/handover/delivery"
	"github.com/handover/handover/internal/testkit"
)

func hashOf(instances ...*delivery.Instance) string {
	hash := sha256.New()
	for _, in := range instances {
		hash.Write(testkit.Must(in.MarshalJSON()))
	}
	return fmt.Sprintf("%.8x", hash.Sum(nil))
}

// People cite a seed, so these hashes must hold on every platform and in every release.
func TestASeedKeepsItsInstance(t *testing.T) {
	for _, pinned := range []struct {
		options Options
		hash    string
	}{
		{Options{Family: Near, Size: 300}, "7407e1f08ee9f376"},
		{Options{Family: Complete, Size: 20}, "b64440cc571c8922"},
		{Options{Family: Grid, Size: 60}, "7c90f5b365722aaf"},
		{Options{Family: Grid, Size: 60, Uneven: true}, "11ad07e1e8537ab6"},
		{Options{Family: Path, Size: 40}, "83334d964d23d74c"},
		{Options{Family: Tree, Size: 40}, "6a7c8f8212755bd6"},
		{Options{Network: gridNetwork(Rand(0, 0), 50, true)}, "0fa0cd7a9f5fc23e"},
	} {
		var instances []*delivery.Instance
		for seed, kinds := range []int{0, 0, 3, 5, 8} {
			options := pinned.options
			options.Seed, options.Kinds, options.Terrain = uint64(seed), kinds, seed%2 == 1
			instances = append(instances, testkit.Must(Generate(options)))
		}
		if got := hashOf(instances...); got != pinned.hash {
			t.Errorf("%+v: the hash is %s, want %s", pinned.options, got, pinned.hash)
		}
	}
}

func checkThresholdIsMet(t *testing.T, options Options) {
	t.Helper()
	in := testkit.Must(Generate(options))
	if err := in.Validate(); err != nil || in.Source == in.Target {
		t.Fatalf("%+v: %v, %v", options, in, err)
	}
	for agent := range in.Agents {
		alone, err := delivery.Replay(in, delivery.Schedule{{Agent: agent, To: delivery.AtNode(in.Target)}}, delivery.AtNodes)
		if err == nil && in.Threshold.MetBy(alone.Cost) {
			return
		}
	}
	t.Errorf("%+v: no agent meets the threshold", options)
}

func TestOneAgentMeetsTheThreshold(t *testing.T) {
	for _, name := range Names() {
		for seed := range 200 {
			checkThresholdIsMet(t, Options{Family: name, Size: 2 + seed/4, Agents: seed % 3, Terrain: seed%4 > 0, Seed: uint64(seed)})
		}
	}
}

func TestAGivenNetworkMayHaveDeadEndsAndIsNotChanged(t *testing.T) {
	network := testkit.Must(Generate(Options{Family: Tree, Size: 40, Terrain: true}))
	network.Nodes = append(network.Nodes, delivery.Node{ID: "island"})
	before := hashOf(network)
	for seed := range uint64(100) {
		checkThresholdIsMet(t, Options{Network: network, Agents: 2, Terrain: seed%2 == 0, Seed: seed})
	}
	if hashOf(network) != before {
		t.Error("the network was changed")
	}
}

func TestTerrainHasAllFourFeatures(t *testing.T) {
	all := delivery.Terrain{OneWay: true, Slopes: true, ZeroLengths: true, EmptyModes: true}
	for _, name := range Names() {
		if got := testkit.Must(Generate(Options{Family: name, Size: 100, Terrain: true})).Terrain(); got != all {
			t.Errorf("%s has %#v", name, got)
		}
	}
}

func TestAFleetHasSoManyKinds(t *testing.T) {
	const agents = 5000 // enough for two drones to be drawn alike
	for _, kinds := range []int{0, 1, 5, 6, 40} {
		in := testkit.Must(Generate(Options{Family: Path, Size: 2, Agents: agents, Kinds: kinds}))
		seen := map[string]bool{}
		for _, agent := range in.Agents {
			seen[fmt.Sprint(agent.Velocity, agent.Weight)] = true
		}
		if len(in.Agents) != agents || len(seen) != cmp.Or(kinds, agents) {
			t.Errorf("asked for %d kinds, got %d agents of %d", kinds, len(in.Agents), len(seen))
		}
	}
}

func TestNearIsConnected(t *testing.T) {
	const size = 2000
	for seed := range 60 {
		if reached := routesFrom(nearNetwork(Rand(1, seed), size), 0).nearestFirst; len(reached) != size {
			t.Errorf("seed %d: %d nodes are reached", seed, len(reached))
		}
	}
}

func TestCellsFindWhatSortingFinds(t *testing.T) {
	for _, size := range []int{2, 5, 7, 30, 400} {
		_, points := scatter(Rand(2, size), size)
		cells := newCells(points)
		for node, at := range points {
			var others []int
			for other := range points {
				if other != node {
					others = append(others, other)
				}
			}
			slices.SortStableFunc(others, func(a, b int) int { return at.distance(points[a]) - at.distance(points[b]) })
			want := others[:min(neighbours, len(others))]
			if got := cells.nearest(node, neighbours, size); !slices.Equal(got, want) {
				t.Fatalf("size %d, node %d: got %v, want %v", size, node, got, want)
			}
		}
	}
}

func TestBadOptionsAreRefused(t *testing.T) {
	for complaint, options := range map[string]Options{
		"unknown family":  {Family: "ring", Size: 5},
		"at least 2":      {Family: Path, Size: 1},
		"limit on nodes":  {Family: Grid, Size: 1 << 30},
		"limit on edges":  {Family: Complete, Size: 100_000},
		"limit on agents": {Family: Path, Size: 2, Kinds: 1 << 30},
		"negative":        {Family: Path, Size: 2, Agents: -1},
		"as many agents":  {Family: Path, Size: 2, Agents: 2, Kinds: 3},
		"only a grid":     {Family: Path, Size: 2, Uneven: true},
		"takes the place": {Family: Path, Network: &delivery.Instance{}},
		"no edges":        {Network: &delivery.Instance{}},
		"not a node":      {Network: &delivery.Instance{Nodes: make([]delivery.Node, 1), Edges: []delivery.Edge{{To: 1}}}},
	} {
		if _, err := Generate(options); err == nil || !strings.Contains(err.Error(), complaint) {
			t.Errorf("got %v, want %q", err, complaint)
		}
	}
}
