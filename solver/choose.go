package solver

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/handover/handover/delivery"
)

// ErrNotApplicable marks the refusal of an algorithm that was asked for by name.
var ErrNotApplicable = errors.New("does not apply")

type method struct {
	name   Algorithm
	solves []delivery.Objective
	// obstacle, if not nil, says why the instance does not suit.
	obstacle func(*task) error
	run      func(*task, context.Context) (answer, error)
}

// methods is in the order in which Auto tries them. Exact takes everything, so Auto never gets past it.
var methods = []method{
	{Fast, []delivery.Objective{delivery.Time}, nil, (*task).fast},
	{Frugal, []delivery.Objective{delivery.Energy, delivery.EnergyTime}, (*task).frugalObstacle, (*task).frugal},
	{Path, []delivery.Objective{delivery.TimeEnergy}, (*task).pathObstacle, (*task).path},
	{Uniform, []delivery.Objective{delivery.TimeEnergy}, (*task).uniformObstacle, (*task).uniform},
	{Exact, objectives, nil, (*task).exact},
	{FastDP, []delivery.Objective{delivery.Time}, (*task).fastDPObstacle, (*task).fastDP},
	{SingleAgent, []delivery.Objective{delivery.Combined}, (*task).terrainObstacle, (*task).singleAgent},
}

func (t *task) choose() (method, error) {
	names := []Algorithm{Auto}
	for _, m := range methods {
		names = append(names, m.name)
		if t.Algorithm != Auto && t.Algorithm != m.name {
			continue
		}
		reason := m.refusal(t)
		if reason == nil {
			return m, nil
		}
		if t.Algorithm == m.name {
			return m, fmt.Errorf("the algorithm %s %w: %w", m.name, ErrNotApplicable, reason)
		}
	}
	return method{}, fmt.Errorf("unknown algorithm %q; choose one of %v", string(t.Algorithm), names)
}

func (m method) refusal(t *task) error {
	if !slices.Contains(m.solves, t.Objective) {
		return fmt.Errorf("its objective is one of %v, not %s", m.solves, t.Objective)
	}
	if m.obstacle == nil {
		return nil
	}
	return m.obstacle(t)
}

// terrainObstacle is that of the algorithms whose proofs need the paper's model.
func (t *task) terrainObstacle() error {
	if t.terrain.IsPlain() {
		return nil
	}
	return fmt.Errorf("its proof does not cover %v, which this instance has", t.terrain)
}
