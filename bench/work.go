package main

import (
	"context"
	"encoding/csv"
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"github.com/handover/handover/delivery"
	"github.com/handover/handover/family"
	"github.com/handover/handover/internal/atomicfile"
	"github.com/handover/handover/rational"
	"github.com/handover/handover/reduction"
	"github.com/handover/handover/sat"
)

// work is a row of the table of hard instances.
type work struct {
	name    string
	prepare preparation
	// energy is the optimum, if another program has found it.
	energy string
	// stops says that a stopped solve should be near its bound.
	stops bool
	// within says that this build is asked only for a proven 0.1%. The baseline may not know the flag.
	within bool
	// patience is the least time-out, for the largest instances.
	patience time.Duration
}

// preparation makes the files, and returns the arguments of solve.
type preparation func(context.Context, *workshop) ([]string, error)

func given(arguments ...string) preparation {
	return func(context.Context, *workshop) ([]string, error) { return arguments, nil }
}

// reduced runs a command that writes a formula, if there is one, and reduces that or the named file.
func reduced(makeFormula []string, flags ...string) preparation {
	return func(ctx context.Context, w *workshop) ([]string, error) {
		formula, instance := makeFormula[0], filepath.Join(w.folder, "instance.json")
		if len(makeFormula) > 1 {
			formula = filepath.Join(w.folder, "formula.cnf")
			if err := runAll(ctx, slices.Concat([]string{w.current}, makeFormula, []string{"-o", formula})); err != nil {
				return nil, err
			}
		}
		return append([]string{instance}, flags...), runAll(ctx, []string{w.current, "reduce", formula, "-o", instance})
	}
}

func hardWork() []work {
	return slices.Concat(fixtureWork(), formulaWork(), seededWork(), corpusWork(), fleetWork())
}

func readTable(path string) [][]string {
	file, err := os.Open(path)
	if err != nil {
		return nil
	}
	defer func() { _ = file.Close() }()
	reader := csv.NewReader(file)
	reader.Comma = '\t'
	rows, _ := reader.ReadAll()
	return rows[min(1, len(rows)):]
}

func fixtureWork() (all []work) {
	path := func(name string) string { return filepath.Join("fixtures", "hard", name) }
	short := func(name string) string {
		stem, _, _ := strings.Cut(name, ".")
		return stem
	}
	for _, row := range readTable(path("uneven.tsv")) {
		all = append(all, work{name: short(row[0]), prepare: given(path(row[0])), energy: strings.Trim(row[2], "-"), stops: true})
		if strings.Contains(row[0], "1000") {
			all = append(all, work{name: short(row[0]) + ", decide", prepare: given(path(row[0]), "--decide")})
		}
	}
	for _, name := range []string{"extreme-numbers.json", "uneven-lengths.json.gz", "no-weightless-agent.json.gz"} {
		all = append(all, work{name: short(name), prepare: given(path(name)), stops: true})
	}
	for _, name := range []string{"front-14-agents.json", "front-15-agents.json"} {
		all = append(all, work{name: short(name) + ", front", prepare: given(path(name), "--objective", "front")})
	}
	return append(all, work{name: "five-contradictions", prepare: reduced([]string{path("five-contradictions.cnf")}), stops: true})
}

func formulaWork() (all []work) {
	for _, answer := range []string{"sat", "unsat"} {
		name := "planar-1000-" + answer
		file := []string{filepath.Join("fixtures", "planar", name+".cnf")}
		all = append(all,
			work{name: name, prepare: reduced(file), stops: true},
			work{name: name + ", decide", prepare: reduced(file, "--decide")},
			work{name: name + ", nodes", prepare: reduced(file, "--handovers", "nodes"), stops: true},
			work{name: "10,000 variables, " + answer, prepare: reduced([]string{"generate", "--variables", "10000", "--answer", answer}), patience: time.Minute},
		)
	}
	return all
}

// seededWork has instances of the same kinds as the fixtures, on which nothing was tuned.
func seededWork() (all []work) {
	for seed := range 3 {
		for _, part := range []string{"weights", "lengths"} {
			variables := map[string]int{"weights": 100, "lengths": 20}[part]
			name := fmt.Sprintf("seed %d, %d variables, uneven %s", seed, variables, part)
			all = append(all, work{name: name, prepare: uneven(seed, variables, part), stops: true})
		}
	}
	return all
}

func uneven(seed, variables int, part string) preparation {
	return func(_ context.Context, w *workshop) ([]string, error) {
		want := []sat.Want{sat.WantUnsat, sat.WantSat}[seed%2]
		f, _, err := sat.Generate(sat.GenerateOptions{Variables: variables, Clauses: 5 * variables / 2, Want: want, Seed: uint64(100 + seed)})
		if err != nil {
			return nil, err
		}
		r, err := reduction.Build(f, reduction.Options{})
		if err != nil {
			return nil, err
		}
		in := &delivery.Instance{Nodes: r.Instance.Nodes, Edges: r.Instance.Edges, Agents: r.Instance.Agents, Source: r.Instance.Source, Target: r.Instance.Target}
		roughen(in, part, family.Rand(9, seed))
		path := filepath.Join(w.folder, "instance.json")
		return []string{path}, atomicfile.Write(path, in.WriteJSON)
	}
}

// roughen adds up to a hundredth to each length, or to each weight but 0.
func roughen(in *delivery.Instance, part string, r *rand.Rand) {
	for i := range in.Edges {
		if part == "lengths" {
			in.Edges[i].Length = in.Edges[i].Length.Add(rational.New(r.Int64N(10), 1000))
		}
	}
	for i := range in.Agents {
		if agent := &in.Agents[i]; part == "weights" && !agent.Weight.IsZero() {
			agent.Weight = agent.Weight.Add(rational.New(r.Int64N(10000), 1000000))
		}
	}
}

func roads(name string) string { return filepath.Join(os.Getenv("HANDOVER_CORPUS"), "roads", name) }

// roadQuery is the flags that name the instance of a row of deadlines.tsv.
func roadQuery(row []string) []string {
	return []string{"--edges", roads(row[0]), "--agents", roads(row[1]), "--source", row[2], "--target", row[3]}
}

func corpusWork() (all []work) {
	corpus := os.Getenv("HANDOVER_CORPUS")
	if corpus == "" {
		return nil
	}
	for _, row := range readTable(roads("deadlines.tsv")) {
		for i, model := range []string{"anywhere", "nodes"} {
			query := fmt.Sprintf("%s from %s, %s", strings.TrimSuffix(row[0], ".csv"), row[2], model)
			flags := append(roadQuery(row), "--handovers", model)
			deadline := given(slices.Concat(flags, []string{"--objective", "deadline", "--deadline", row[4]})...)
			all = append(all, work{name: query + ", deadline " + row[4], prepare: deadline, energy: row[5+i], stops: true})
			front := work{name: query + ", front", prepare: given(append(flags, "--objective", "front")...)}
			if strings.Contains(row[0], "sketch") && !slices.ContainsFunc(all, func(w work) bool { return w.name == front.name }) {
				all = append(all, front)
			}
		}
	}
	planarized := reduced([]string{"planarize", filepath.Join(corpus, "dimacs", "go-sat_uf20-010.cnf")}, "--decide")
	return append(all, work{name: "uf20-010 planarized, decide", prepare: planarized, patience: time.Minute})
}
