package verify

import (
	"context"
	"crypto/sha256"
	"fmt"
	"testing"

	"github.com/handover/handover/delivery"
	"github.com/handover/handover/internal/testkit"
	"github.com/handover/handover/solver"
)

// People cite a seed, so it must give the cases that it gave in a release.
func TestAStressSeedKeepsItsCases(t *testing.T) {
	t.Parallel()
	for _, released := range []struct {
		objective delivery.Objective
		terrain   bool
		hash      string
	}{
		{delivery.TimeEnergy, false, "ce3d3674a77cb6eee5178d0779860da1988a816b3b4cdb79e37ee3aaf6fddaff"},
		{delivery.TimeEnergy, true, "340579c935016d78b87f0a2c14c209192fb32afbc41dd986a9a2e84f20df535d"},
		{delivery.Deadline, false, "062c8856f444210c638845888a610275d79e8fa4f4d097216574395e539f3199"},
		{delivery.Deadline, true, "3ddd99adaba8e886ee6bba7cdc2b3910e39e2c0f6f680b0592e692743149e1e1"},
	} {
		hash := sha256.New()
		options := StressOptions{Campaign: Campaign{Count: 60, Seed: 3, Jobs: 1}, Objective: released.objective, Terrain: released.terrain}
		options.Solve = func(ctx context.Context, in *delivery.Instance) (*delivery.Claim, error) {
			best := testkit.Must(solver.Solve(ctx, in, solver.Options{Objective: released.objective}))
			return &delivery.Claim{Schedule: best.Itinerary.Schedule()}, in.WriteJSON(hash)
		}
		testkit.Must(Stress(t.Context(), options))
		if got := fmt.Sprintf("%x", hash.Sum(nil)); got != released.hash {
			t.Errorf("%s, terrain %v: the cases have the hash %s, want %s", released.objective, released.terrain, got, released.hash)
		}
	}
}
