package flags

import (
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/handover/handover/reduction"
)

// Numbers are taken as text and parsed here: the flag package would read 010 as octal, and round fractions.

func Text(name, value, usage string) cli.Flag {
	return &cli.StringFlag{Name: name, Value: value, Usage: usage, DefaultText: value}
}

func Switch(name, usage string) cli.Flag {
	return &cli.BoolFlag{Name: name, Usage: usage, DisableDefaultText: true}
}

func Output() cli.Flag {
	return &cli.StringFlag{Name: "output", Aliases: []string{"o"}, Usage: "write to `FILE`, atomically"}
}

func JSON() cli.Flag { return Switch("json", "print JSON") }

func Lenient() cli.Flag {
	return Switch("lenient", "accept a DIMACS file with fewer clauses than it declares")
}

func Handovers() cli.Flag {
	return Text("handovers", "anywhere", "the handover `MODEL`: anywhere or nodes")
}

func Timeout(value, what string) cli.Flag {
	return Text("timeout", value, "the `TIME` "+what+", such as 90s or 5m; 0 for no limit")
}

func Jobs() cli.Flag {
	return Text("jobs", "", "run `N` at a time (default: one for each core)")
}

func Seed() cli.Flag { return Text("seed", "1", "the `NUMBER` that fixes every random choice") }

func Reduction() []cli.Flag {
	return []cli.Flag{
		Text("construction", "compact", "the `NAME` of the construction: "+constructionNames()),
		Text("epsilon", "", "reduce to the combined objective with this `ε`"),
		Text("gap", "", "stretch the slow agents' edges by the whole number `C`, which sets the gap in energy"),
	}
}

func Objective() []cli.Flag {
	return []cli.Flag{
		Text("objective", "time-energy", "the `NAME` of the objective: time-energy, time, energy, energy-time, combined, deadline or front"),
		Text("epsilon", "", "the weight `ε` of time in the combined objective (default: the threshold's)"),
		Text("deadline", "", "the latest delivery `TIME` for the deadline objective (default: the threshold's)"),
		Handovers(),
	}
}

func constructionNames() string {
	var names []string
	for _, name := range reduction.Constructions() {
		names = append(names, string(name))
	}
	last := len(names) - 1
	return strings.Join(names[:last], ", ") + " or " + names[last]
}

func Search() []cli.Flag {
	return []cli.Flag{
		Switch("decide", "stop as soon as the threshold is settled"),
		Switch("stats", "print labels, bounds, time for each phase and peak memory to standard error"),
		MaxMemory(),
	}
}

func MaxMemory() cli.Flag {
	return Text("max-memory", "4GiB", "stop the search at this `SIZE`, such as 500MB or 8GiB; a lower GOMEMLIMIT replaces the default")
}

func Network() []cli.Flag {
	return []cli.Flag{
		Text("edges", "", "read the edges from `FILE`: a table with from, to and length, an edge list, TNTP, GraphML or DIMACS .gr"),
		Text("agents", "", "read the agents from `FILE`: CSV with id, start, velocity and weight"),
		Text("source", "", "the `NODE` that the package starts on"),
		Text("target", "", "the `NODE` to deliver it to"),
		Switch("directed", "take a row of the edges for one arc, unless the file says that it goes both ways"),
		Text("columns", "", "the `NAMES` of the columns, as in from=u,to=v,length=length_m"),
	}
}
