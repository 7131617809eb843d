package main

import (
	"cmp"
	"context"
	"html/template"
	"net/url"
	"strings"

	"github.com/handover/handover/delivery"
	"github.com/handover/handover/sat"
	"github.com/handover/handover/solver"
)

// An example is a link. The page opens on the first.
type example struct {
	Title   string
	Address template.URL
}

const (
	contradiction = "c (u1) and (not u1), which no assignment satisfies\np cnf 1 2\n1 0\n-1 0\n"
	notPlanar     = "c three clauses on the same three variables make K3,3\np cnf 3 3\n1 2 3 0\n-1 -2 3 0\n1 -2 -3 0\n"
	town          = `{"source": "depot", "target": "harbour",
 "edges": [
  {"from": "depot", "to": "market", "length": 6},
  {"from": "market", "to": "harbour", "length": 12},
  {"from": "market", "to": "park", "length": 5},
  {"from": "park", "to": "harbour", "length": 10},
  {"from": "airfield", "to": "harbour", "length": 15}],
 "agents": [
  {"id": "walker", "start": "depot", "velocity": 1, "weight": 1},
  {"id": "bike", "start": "park", "velocity": 3, "weight": 2},
  {"id": "drone", "start": "airfield", "velocity": 6, "weight": 5}]}
`
)

// examples makes the larger inputs with the library, so that they are never out of date.
func examples(ctx context.Context) ([]example, error) {
	formula, formulaErr := planarFormula()
	proof, proofErr := certify(ctx, town)
	link := func(title string, fields url.Values) example {
		return example{title, template.URL("#" + fields.Encode())}
	}
	return []example{
		link("The gap in the proof", url.Values{"formula": {contradiction}, "construction": {"paper"}}),
		link("Its repair", url.Values{"formula": {contradiction}, "construction": {"compact"}}),
		link("20 variables", url.Values{"formula": {formula}}),
		link("Not planar", url.Values{"formula": {notPlanar}}),
		link("Hard on a star", url.Values{"formula": {"p cnf 2 1\n1 -2 0\n"}, "construction": {"star"}}),
		link("A delivery", url.Values{"instance": {town}}),
		link("Time against energy", url.Values{"instance": {town}, "objective": {"front"}}),
		link("A certificate", url.Values{"instance": {town}, "certificate": {proof}}),
	}, cmp.Or(formulaErr, proofErr)
}

func planarFormula() (string, error) {
	f, _, err := sat.Generate(sat.GenerateOptions{Variables: 20, Clauses: 50, Want: sat.WantUnsat, Seed: 1})
	if err != nil {
		return "", err
	}
	var text strings.Builder
	err = f.WriteDIMACS(&text)
	return text.String(), err
}

func certify(ctx context.Context, instance string) (string, error) {
	in, err := delivery.ReadInstance("example", strings.NewReader(instance))
	if err != nil {
		return "", err
	}
	var proof strings.Builder
	_, err = solver.Solve(ctx, in, solver.Options{Certificate: &proof})
	return proof.String(), err
}
