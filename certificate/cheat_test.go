package certificate

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/handover/handover/delivery"
	"github.com/handover/handover/internal/testkit"
	"github.com/handover/handover/rational"
	"github.com/handover/handover/solver"
)

// isTrue holds an accepted verdict against the solver, on the question that the verdict itself names.
func isTrue(t *testing.T, in *delivery.Instance, v Verdict) bool {
	options := solver.Options{Objective: delivery.Objective(v.Objective), Handovers: delivery.Handovers(v.Handovers)}
	options.Deadline, _ = rational.Parse(v.Deadline)
	options.Epsilon, _ = rational.Parse(v.Epsilon)
	truth := testkit.Must(solver.Solve(t.Context(), in, options))
	return v.Status == string(truth.Status) && v.minimised() == minimisedBy(truth)
}

// improved returns the instance with a change that can only help. Most leave the old schedule as it was.
func improved(r *rand.Rand, in *delivery.Instance, used delivery.Schedule) *delivery.Instance {
	out := *in
	out.Edges, out.Agents = slices.Clone(in.Edges), slices.Clone(in.Agents)
	index, share := r.IntN(len(in.Agents)), rational.New([]int64{500, 900, 999}[r.IntN(3)], 1000)
	isUsed := slices.ContainsFunc(used, func(leg delivery.Leg) bool { return leg.Agent == index })
	agent := in.Agents[index]
	agent.EmptyVelocity, agent.EmptyWeight = nil, nil
	switch change := r.IntN(5); {
	case change == 0:
		out.Edges = append(out.Edges, delivery.Edge{From: r.IntN(len(in.Nodes)), To: r.IntN(len(in.Nodes)), Length: rational.Int(1 + r.Int64N(20))})
		return &out
	case change == 1:
		agent.Start = r.IntN(len(in.Nodes))
	case change == 2:
		agent.Weight = agent.Weight.Mul(share)
	case change == 3 && !agent.Velocity.Pace().IsZero():
		agent.Velocity = delivery.Finite(agent.Velocity.Pace().Mul(share).Inv())
	}
	if isUsed || r.IntN(2) == 0 {
		agent.ID += " again"
		out.Agents = append(out.Agents, agent)
	} else {
		out.Agents[index] = agent
	}
	return &out
}

func TestACertificateFailsOnceABetterScheduleExists(t *testing.T) {
	beaten := 0
	t.Cleanup(func() {
		if beaten < 200 {
			t.Errorf("only %d changes gave a better schedule", beaten)
		}
	})
	forSeededQuestions(t, 5, func(r *rand.Rand, in *delivery.Instance, options solver.Options) {
		result, certificate := certify(t, in, options)
		var used delivery.Schedule
		if result.Itinerary != nil {
			used = result.Itinerary.Schedule()
		}
		for range 4 {
			changed := improved(r, in, used)
			if minimisedBy(testkit.Must(solver.Solve(t.Context(), changed, options))) != minimisedBy(result) {
				beaten++
			}
			if v := verdictOn(changed, certificate); v.Valid && !isTrue(t, changed, v) {
				t.Errorf("%+v is accepted, and false of\n%s", v, instanceText(changed))
			}
		}
	})
}

// mutated changes, drops, repeats or moves a line or a word.
func mutated(r *rand.Rand, certificate string) string {
	lines := strings.SplitAfter(certificate, "\n")
	lines = lines[:len(lines)-1]
	at, other := r.IntN(len(lines)), r.IntN(len(lines))
	words, donors := strings.Fields(lines[at]), strings.Fields(lines[other])
	word := r.IntN(len(words))
	switch r.IntN(7) {
	case 0:
		return strings.Join(slices.Delete(lines, at, at+1), "")
	case 1:
		return strings.Join(slices.Insert(lines, at, lines[other]), "")
	case 2:
		return strings.Join(slices.Concat(lines[:at], []string{"end\n"}), "")
	case 3:
		words[word] = donors[r.IntN(len(donors))]
	case 4:
		words = slices.Delete(words, word, word+1)
	default:
		if number, err := rational.Parse(words[word]); err == nil {
			words[word] = number.Add(rational.New(r.Int64N(7)-3, 1+r.Int64N(2))).String()
		}
	}
	lines[at] = strings.Join(words, " ") + "\n"
	return strings.Join(lines, "")
}

// A mutant is tried on an instance where the claim is false too, since on its own the truth is hard to miss.
func TestWhateverSurvivesMutationIsTrue(t *testing.T) {
	forSeededQuestions(t, 2, func(r *rand.Rand, in *delivery.Instance, options solver.Options) {
		_, certificate := certify(t, in, options)
		for i := range 12 {
			target, mutant := in, mutated(r, certificate)
			if i%2 == 1 {
				target = improved(r, in, nil)
			}
			if v := verdictOn(target, mutant); v.Valid && !isTrue(t, target, v) {
				t.Errorf("%+v is accepted, and false:\n%s\n%s", v, mutant, instanceText(target))
			}
		}
	})
}

func TestACutCertificateIsRefusedWithItsLine(t *testing.T) {
	forSeededQuestions(t, 1, func(r *rand.Rand, in *delivery.Instance, options solver.Options) {
		_, certificate := certify(t, in, options)
		for range 5 {
			cut := certificate[:r.IntN(len(certificate)-1)]
			if v := verdictOn(in, cut); v.Valid || !strings.Contains(v.Reason, fmt.Sprint("line ", v.Line)) {
				t.Errorf("got %+v on\n%s", v, cut)
			}
		}
	})
}
