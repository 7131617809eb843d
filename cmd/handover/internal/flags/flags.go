package flags

import (
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/handover/handover/reduction"
)

// Numbers are taken as text and parsed here: the flag package would read 010 as octal, and round fractions.

// Text is a flag with a value, which a [Reader] parses.
func Text(name, value, usage string) cli.Flag {
	return &cli.StringFlag{Name: name, Value: value, Usage: usage, DefaultText: value}
}

// Switch is a flag without a value.
func Switch(name, usage string) cli.Flag {
	return &cli.BoolFlag{Name: name, Usage: usage, DisableDefaultText: true}
}

// Output is -o.
func Output() cli.Flag {
	return &cli.StringFlag{Name: "output", Aliases: []string{"o"}, Usage: "write to `FILE`, atomically"}
}

// JSON is --json.
func JSON() cli.Flag { return Switch("json", "print JSON") }

// Report is --report.
func Report() cli.Flag {
	return Text("report", "", "also write an HTML page with the pictures to `FILE`")
}

// Format is --format.
func Format() cli.Flag {
	return Text("format", "", "the `FORMAT`: json, dot, graphml, smt2 or lp (default: by the extension of -o, else json)")
}

// Lenient is --lenient.
func Lenient() cli.Flag {
	return Switch("lenient", "accept a DIMACS file with fewer clauses than it declares")
}

// Handovers is --handovers.
func Handovers() cli.Flag {
	return Text("handovers", "anywhere", "the handover `MODEL`: anywhere or nodes")
}

// Timeout is --timeout, with its default and what it limits.
func Timeout(value, what string) cli.Flag {
	return Text("timeout", value, "the `TIME` "+what+", such as 90s or 5m; 0 for no limit")
}

// Jobs is --jobs.
func Jobs() cli.Flag {
	return Text("jobs", "", "run `N` at a time (default: one for each core)")
}

// Seed is --seed.
func Seed() cli.Flag { return Text("seed", "1", "the `NUMBER` that fixes every random choice") }

// Reduction has the flags that choose G(F).
func Reduction() []cli.Flag {
	return []cli.Flag{
		Text("construction", "compact", "the `NAME` of the construction: "+constructionsInWords()),
		Text("epsilon", "", "reduce to the combined objective with this `ε`"),
		Text("gap", "", "stretch the slow agents' edges by the whole number `C`, which sets the gap in energy"),
	}
}

// Planarize is --planarize.
func Planarize() cli.Flag {
	return Switch("planarize", "first put the formula into the paper's form, so that the instance is a planar graph")
}

// Graph is --graph.
func Graph() cli.Flag {
	return Text("graph", "", "the `KIND` of graph that the instance must be: planar, tree or path")
}

// Objective has the flags that say what to solve.
func Objective() []cli.Flag {
	return []cli.Flag{
		Text("objective", "time-energy", "the `NAME` of the objective: time-energy, time, energy, energy-time, combined, deadline or front"),
		Text("epsilon", "", "the weight `ε` of time in the combined objective (default: the threshold's)"),
		Text("deadline", "", "the latest delivery `TIME` for the deadline objective (default: the threshold's)"),
		Handovers(),
	}
}

// Inexact has the flags for the answers of solvers that round, or that are heuristics.
func Inexact() []cli.Flag {
	return []cli.Flag{
		Text("tolerance", "", "allow for rounding: numbers are equal if they differ by at most `X` times the larger of 1 and the exact one"),
		Text("within", "", "accept a gap to the optimum of up to `X`, such as 0.05 or 5%"),
	}
}

// ConstructionNames lists the values of --construction.
func ConstructionNames() (names []string) {
	for _, name := range reduction.Constructions() {
		names = append(names, string(name))
	}
	return names
}

func constructionsInWords() string {
	names := ConstructionNames()
	last := len(names) - 1
	return strings.Join(names[:last], ", ") + " or " + names[last]
}

// Search has the flags of the exact search.
func Search() []cli.Flag {
	return []cli.Flag{
		Switch("decide", "stop as soon as the threshold is settled"),
		Switch("stats", "print labels, bounds, time for each phase and peak memory to standard error"),
		MaxMemory(),
	}
}

// MaxMemory is --max-memory.
func MaxMemory() cli.Flag {
	return Text("max-memory", "4GiB", "stop the search at this `SIZE`, such as 500MB or 8GiB; a lower GOMEMLIMIT replaces the default")
}

// Network has the flags that take the place of an instance file.
func Network() []cli.Flag {
	return []cli.Flag{
		Text("edges", "", "read the edges from `FILE`: a table with from, to and length, an edge list, TNTP, GraphML, GeoJSON or DIMACS .gr"),
		Text("nodes", "", "read coordinates from `FILE`: a table with an id and x, y or lon, lat"),
		Text("agents", "", "read the agents from `FILE`: CSV with id, start (or lon and lat), velocity and weight"),
		Text("source", "", "the `NODE` that the package starts on, or @X,Y for the nearest"),
		Text("target", "", "the `NODE` to deliver it to, or @X,Y"),
		Switch("directed", "take a row of the edges for one arc, unless the file says that it goes both ways"),
		Text("columns", "", "the `NAMES` of the columns, as in from=u,to=v,length=length_m"),
	}
}
