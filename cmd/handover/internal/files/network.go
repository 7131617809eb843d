package files

import (
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/urfave/cli/v2"
	"golang.org/x/text/unicode/norm"

	"github.com/handover/handover/cmd/handover/internal/flags"
	"github.com/handover/handover/cmd/handover/internal/terminal"
	"github.com/handover/handover/delivery"
	"github.com/handover/handover/internal/input"
)

// UsesNetwork reports whether any of the network flags is given.
func UsesNetwork(c *cli.Context) bool { return len(networkFlags(c)) > 0 }

func networkFlags(c *cli.Context) (given []string) {
	for _, flag := range flags.Network() {
		if name := flag.Names()[0]; c.IsSet(name) {
			given = append(given, name)
		}
	}
	return given
}

// ReadProblem reads the one instance file, or else the files of the network flags.
func ReadProblem(c *cli.Context) (*delivery.Instance, error) {
	if UsesNetwork(c) && !slices.Equal(networkFlags(c), []string{"nodes"}) {
		return readNetwork(c)
	}
	paths, err := flags.Operands(c, 1, 1)
	if err != nil {
		return nil, err
	}
	if !c.IsSet("nodes") {
		return ReadInstance(c, paths[0])
	}
	var b delivery.Builder
	if err := flags.CheckStdin([]string{c.String("nodes"), paths[0]}); err != nil {
		return nil, err
	}
	if err := add(c, "nodes", b.ReadNodes); err != nil {
		return nil, err
	}
	in, err := Read(c, paths[0], b.ReadInstance)
	if err == nil {
		terminal.Warn(b.Warnings()...)
		warnOfUnplaced(c, in)
	}
	return in, err
}

// add reads the file of a flag into a builder.
func add(c *cli.Context, flag string, read func(string, io.Reader) error) error {
	_, err := Read(c, c.String(flag), func(name string, r io.Reader) (struct{}, error) { return struct{}{}, read(name, r) })
	return err
}

func readNetwork(c *cli.Context) (*delivery.Instance, error) {
	if c.Args().Present() {
		return nil, errors.New("give an instance file, or --edges, --agents, --source and --target with any --directed and --columns, but not both")
	}
	for _, name := range []string{"edges", "agents", "source", "target"} {
		if !c.IsSet(name) {
			return nil, fmt.Errorf("--%s is missing; --edges, --agents, --source and --target go together", name)
		}
	}
	if err := flags.CheckStdin([]string{c.String("nodes"), c.String("edges"), c.String("agents")}); err != nil {
		return nil, err
	}
	columns, err := parseColumns(c.String("columns"))
	if err != nil {
		return nil, fmt.Errorf("--columns: %w", err)
	}
	b := delivery.Builder{Directed: c.Bool("directed"), Columns: columns}
	if c.IsSet("nodes") {
		if err := add(c, "nodes", b.ReadNodes); err != nil {
			return nil, err
		}
	}
	if err := add(c, "edges", b.ReadEdges); err != nil {
		return nil, err
	}
	var in *delivery.Instance
	if err = add(c, "agents", b.ReadAgents); c.Err() != nil {
		return nil, c.Err() // the builder may still be at work
	} else if err == nil {
		if in, err = b.Instance(c.String("source"), c.String("target")); err != nil {
			err = PathError(DisplayName(c.String("edges")), err)
		}
	}
	// A misread of the edges is often the cause of an unknown node.
	terminal.Inform(b.Readings()...)
	terminal.Warn(b.Warnings()...)
	if err != nil {
		return nil, err
	}
	warnOfUnplaced(c, in)
	warnOfLookalikes(DisplayName(c.String("edges")), in)
	return in, nil
}

func parseColumns(text string) (map[string]string, error) {
	columns := map[string]string{}
	for choice := range strings.FieldsFuncSeq(text, func(r rune) bool { return r == ',' }) {
		column, heading, _ := strings.Cut(choice, "=")
		column, heading = strings.ToLower(strings.TrimSpace(column)), strings.TrimSpace(heading)
		if heading == "" {
			return nil, fmt.Errorf("%q is not COLUMN=HEADING, as in from=u,to=v,length=length_m", choice)
		}
		if columns[column] != "" {
			return nil, fmt.Errorf("%s is chosen twice", column)
		}
		columns[column] = heading
	}
	return columns, nil
}

func warnOfUnplaced(c *cli.Context, in *delivery.Instance) {
	first := slices.IndexFunc(in.Nodes, func(node delivery.Node) bool { return node.Position == nil })
	if c.IsSet("nodes") && first >= 0 {
		terminal.Warn(fmt.Sprintf("%s: some nodes have no coordinates here, such as %.40q", DisplayName(c.String("nodes")), in.Nodes[first].ID))
	}
}

// warnOfLookalikes catches the typo that nothing else can: in a table of edges, a mistyped name is just one more node.
func warnOfLookalikes(file string, in *delivery.Instance) {
	const mostWarnings = 3
	seen, warnings := make(map[string]string, len(in.Nodes)), 0
	for _, node := range in.Nodes {
		key := lookOf(node.ID)
		if twin, found := seen[key]; found && warnings < mostWarnings {
			terminal.Warn(fmt.Sprintf("%s: %q and %q look alike, but count as two nodes", file, twin, node.ID))
			warnings++
		}
		seen[key] = node.ID
	}
}

// lookOf drops from a name what a reader overlooks: the width and case of letters, and a final stop.
func lookOf(id string) string {
	narrow := norm.NFKC.String(id)
	// A float in ASCII is left alone, since the table's reader has ruled on it.
	if digits, isFloat := input.WholeID(narrow); isFloat && narrow != id {
		return digits
	}
	return strings.ToLower(strings.TrimRight(narrow, ".,;: "))
}
