package reduction

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/handover/handover/family"
	"github.com/handover/handover/internal/testkit"
	"github.com/handover/handover/rational"
	"github.com/handover/handover/sat"
)

// coqPrelude shows an instance as rows of integers: the threshold, the two ends and the combined threshold;
// the variable of each slot; and then the edges (tag 0) and the agents (tag 1). A node is three integers,
// and a fraction is two. An epsilon of 0 stands for none.
const coqPrelude = `Require Import Counted StarConstruction.
Set Printing Depth 1000000.
Definition z := Z.of_nat.
Definition q x := [Qnum x; Zpos (Qden x)].
Definition show {node} (name : node -> list Z) vars eps G T E :=
  (q T ++ q E ++ name (source G) ++ name (target G) ++ q eps ++ q (score eps T E)) :: vars ::
  map (fun e => 0%Z :: name (src e) ++ name (dst e) ++ q (len e)) (edges G) ++
  map (fun a => 1%Z :: name (home a) ++ q (vel a) ++ q (weight a)) (agents G).
Definition chain_name v := match v with
  | Src => [0; 0; 0] | Tgt => [1; 0; 0] | Exp => [2; 0; 0] | Clause c => [4; z c; 0] | Start g None => [6; z g; 0]
  | Start g (Some b) => [7; z g; Z.b2z b] | Dock g b => [8; z g; Z.b2z b] | Home g b => [9; z g; Z.b2z b] end%Z.
Definition star_name v := match v with
  | SS => [0; 0; 0] | ST => [1; 0; 0] | SU => [2; 0; 0] | SC => [3; 0; 0] | Leaf i k => [5; z i; z k] end%Z.
Definition show_chain L := show chain_name (map (fun g => z (var L g)) (seq 0 (slots L))).
Definition show_star := show star_name [] 0.
`

// coqTerms are the instances and thresholds of the theorems, as terms in n and F.
var coqTerms = []struct {
	options Options
	term    string
}{
	{Options{Construction: Compact}, "let L := compact_layout n F in show_chain L 0 (compact n F) (Tstar L) (Estar L)"},
	{Options{Construction: Graded}, "let L := graded_layout n F in show_chain L 0 (graded n F) (Tstar L) (Estar L)"},
	{Options{Construction: Paper}, "let L := graded_layout n F in show_chain L 0 (paper n F) (Tstar L) (2 * qn (slots L))"},
	{Options{Construction: Geometric}, "let L := compact_layout n F in show_chain L 0 (geometric 1 n F) (geometric_time 1 L) (2 * qn (slots L))"},
	{Options{Construction: Geometric, Gap: 3}, "let L := compact_layout n F in show_chain L 0 (geometric 3 n F) (geometric_time 3 L) (2 * qn (slots L))"},
	{Options{Construction: Star}, "let l := star_levels n F in let K := star_goal n F in show_star (star n F) (star_time l K) (star_energy l K)"},
	{
		Options{Construction: Compact, Epsilon: rational.New(2, 7)},
		"let L := compact_layout n F in show_chain L (2 # 7) (combined (2 # 7) n F) (Tstar L) (delta (2 # 7) L * Estar L)",
	},
	{
		Options{Construction: Graded, Epsilon: rational.New(2, 7)},
		"let L := graded_layout n F in show_chain L (2 # 7) (chain (prepare n F) L (scaled_weight (2 # 7) L)) (Tstar L) (delta (2 # 7) L * Estar L)",
	},
}

func TestCoqDefinesTheSameInstances(t *testing.T) {
	testkit.Need(t, "coqc")
	t.Parallel()
	formulas := coqFormulas()
	script := []string{coqPrelude}
	for _, c := range coqTerms {
		for _, f := range formulas {
			script = append(script, fmt.Sprintf("Compute let n := %d%%nat in let F : cnf := %s in %s.", f.Variables, coqFormula(f), c.term))
		}
	}
	answers := strings.Split(runCoq(t, strings.Join(script, "\n")), "=")[1:]
	if len(answers) != len(coqTerms)*len(formulas) {
		t.Fatalf("Coq gave %d answers to %d questions", len(answers), len(coqTerms)*len(formulas))
	}
	for i, answer := range answers {
		options, f := coqTerms[i/len(formulas)].options, formulas[i%len(formulas)]
		inCoq, inGo := readCoq(answer).facts(), outlineOf(testkit.Must(Build(f, options))).facts()
		if !slices.Equal(inCoq, inGo) {
			t.Fatalf("%+v of %v:\nonly in Coq: %q\nonly in Go: %q", options, f.Clauses, surplus(inCoq, inGo), surplus(inGo, inCoq))
		}
	}
}

// coqFormulas has empty clauses, repeated literals, tautologies and unused variables.
func coqFormulas() []*sat.Formula {
	formulas := []*sat.Formula{
		{},
		{Variables: 3},
		{Variables: 1, Clauses: []sat.Clause{{1}, {-1}}},
		{Variables: 2, Clauses: []sat.Clause{{}, {1, 2}, {}}},
		{Variables: 2, Clauses: []sat.Clause{{1, -1}, {2, 2}}},
		{Variables: 4, Clauses: []sat.Clause{{1, -2, 3, 4}, {-1, 2, 4}}},
	}
	for seed := range uint64(8) {
		random := family.Rand(seed, 0)
		f := &sat.Formula{Variables: 2 + random.IntN(3), Clauses: make([]sat.Clause, 1+random.IntN(4))}
		for i := range f.Clauses {
			for range 1 + random.IntN(3) {
				f.Clauses[i] = append(f.Clauses[i], (1+random.IntN(f.Variables))*(1-2*random.IntN(2)))
			}
		}
		formulas = append(formulas, f)
	}
	return formulas
}

func coqFormula(f *sat.Formula) string {
	var clauses []string
	for _, clause := range f.Clauses {
		var literals []string
		for _, l := range clause {
			literals = append(literals, fmt.Sprintf("(%d%%nat, %t)", max(l, -l)-1, l > 0))
		}
		clauses = append(clauses, "["+strings.Join(literals, "; ")+"]")
	}
	return "[" + strings.Join(clauses, "; ") + "]"
}

// runCoq compiles the definitions of the constructions in a folder of its own, and returns what the script prints.
func runCoq(t *testing.T, script string) string {
	t.Helper()
	dir := t.TempDir()
	compile := func(name string, text []byte) string {
		testkit.Must(0, os.WriteFile(filepath.Join(dir, name), text, 0o600))
		coqc := exec.CommandContext(t.Context(), "coqc", name)
		coqc.Dir = dir
		out, err := coqc.CombinedOutput()
		if err != nil {
			t.Fatalf("coqc %s: %v\n%s", name, err, out)
		}
		return string(out)
	}
	for _, name := range []string{"Model.v", "Counted.v", "Construction.v", "StarConstruction.v"} {
		compile(name, testkit.Must(os.ReadFile(testkit.Root("proofs", "trusted", name))))
	}
	return compile("Show.v", []byte(script))
}

// outline is an instance in words.
type outline struct {
	head   string
	edges  []outlineEdge
	agents map[string][]string // by node
}

type outlineEdge struct{ from, to, length string }

func outlineOf(r *Reduction) outline {
	in := r.Instance
	name := func(node int) string { return in.Nodes[node].ID }
	o := outline{head: fmt.Sprintln(in.Threshold.Time, in.Threshold.Energy, name(in.Source), name(in.Target)), agents: map[string][]string{}}
	if in.Threshold.Epsilon != nil {
		o.head += fmt.Sprintln(*in.Threshold.Epsilon, *in.Threshold.Value)
	}
	for _, e := range in.Edges {
		o.edges = append(o.edges, outlineEdge{name(e.From), name(e.To), e.Length.String()})
	}
	for _, a := range in.Agents {
		o.agents[name(a.Start)] = append(o.agents[name(a.Start)], fmt.Sprint(a.Velocity, a.Weight))
	}
	return o
}

var (
	coqRow     = regexp.MustCompile(`\[[^\[\]]*\]`)
	coqInteger = regexp.MustCompile(`-?\d+`)
	depotName  = regexp.MustCompile(`^c\d+$|\.home\d+$`)
)

func readCoq(answer string) outline {
	var rows [][]string
	for _, row := range coqRow.FindAllString(answer, -1) {
		rows = append(rows, coqInteger.FindAllString(row, -1))
	}
	head, variables := rows[0], integers(rows[1])
	name := func(code []string) string { return coqNodeName(integers(code[:3]), variables) }
	fraction := func(code []string) rational.Rat { return testkit.Must(rational.Parse(code[0] + "/" + code[1])) }
	o := outline{head: fmt.Sprintln(fraction(head), fraction(head[2:]), name(head[4:]), name(head[7:])), agents: map[string][]string{}}
	if epsilon := fraction(head[10:]); !epsilon.IsZero() {
		o.head += fmt.Sprintln(epsilon, fraction(head[12:]))
	}
	for _, row := range rows[2:] {
		if node := name(row[1:]); row[0] == "0" {
			o.edges = append(o.edges, outlineEdge{node, name(row[4:]), fraction(row[7:]).String()})
		} else {
			o.agents[node] = append(o.agents[node], fmt.Sprint(fraction(row[4:]), fraction(row[6:])))
		}
	}
	return o
}

func integers(words []string) (numbers []int) {
	for _, word := range words {
		numbers = append(numbers, testkit.Must(strconv.Atoi(word)))
	}
	return numbers
}

// coqNodeName undoes chain_name and star_name of the prelude.
func coqNodeName(code, variables []int) string {
	switch kind, g, side := code[0], code[1], code[2]; {
	case kind < 4:
		return []string{"s", "t", "u", "c"}[kind]
	case kind == 4:
		return fmt.Sprintf("c%d", g)
	case kind == 5:
		return fmt.Sprintf("leaf%d.%d", g, side)
	case kind == 6 && g == len(variables):
		return fmt.Sprintf("u%d", variables[g-1]+2)
	case kind == 6:
		return fmt.Sprintf("u%d", variables[g]+1)
	default:
		part := []string{"slot", "dock", "home"}[kind-7]
		return fmt.Sprintf("u%d.%c.%s%d", variables[g]+1, "FT"[side], part, g-slices.Index(variables, variables[g])+1)
	}
}

// facts leaves out what the theorems leave free: the order of the docks on a path, and the names of depots and leaves.
// A depot is known by its agents and the paths that it is joined to, and a leaf by its agents and its length.
func (o outline) facts() []string {
	facts := []string{o.head}
	nameless := map[string][]string{}
	for _, e := range o.edges {
		switch {
		case e.to == "c" && e.from != "s" && e.from != "u":
			nameless[e.from] = append(nameless[e.from], "leaf of length "+e.length)
		case depotName.MatchString(e.from):
			path, _, _ := strings.Cut(e.to, ".dock")
			nameless[e.from] = append(nameless[e.from], e.from[:1]+" joined to "+path)
			facts = append(facts, fmt.Sprintf("edge from a depot to %s of length %s", e.to, e.length))
		default:
			facts = append(facts, fmt.Sprintf("edge from %s to %s of length %s", e.from, e.to, e.length))
		}
	}
	for node, marks := range nameless {
		facts = append(facts, fmt.Sprintf("%v with agents %q", slices.Sorted(slices.Values(marks)), slices.Sorted(slices.Values(o.agents[node]))))
	}
	for node, agents := range o.agents {
		if nameless[node] == nil {
			facts = append(facts, fmt.Sprintf("%s with agents %q", node, slices.Sorted(slices.Values(agents))))
		}
	}
	slices.Sort(facts)
	return facts
}

// surplus is what is left of these when each of those takes away one of its equals.
func surplus(these, those []string) []string {
	left := slices.Clone(these)
	for _, fact := range those {
		if i := slices.Index(left, fact); i >= 0 {
			left = slices.Delete(left, i, i+1)
		}
	}
	return left
}
