package flags

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/handover/handover/internal/input"
)

// ProgramMark stands for the user's "--" among the operands. No real argument can hold a NUL.
const ProgramMark = "\x00--"

// MoveFirst moves a command's flags in front of its operands, because urfave/cli stops at the first operand.
func MoveFirst(app *cli.App, args []string) ([]string, error) {
	if len(args) == 0 || app.Command(args[0]) == nil {
		return args, nil
	}
	command := app.Command(args[0])
	takesValue := map[string]bool{"h": false, "help": false}
	for _, flag := range command.Flags {
		_, isSwitch := flag.(*cli.BoolFlag)
		for _, name := range flag.Names() {
			takesValue[name] = !isSwitch
		}
	}
	flags, operands := args[:1:1], []string{"--"}
	for rest := args[1:]; len(rest) > 0; rest = rest[1:] {
		arg := rest[0]
		if arg == "--" {
			operands = append(append(operands, ProgramMark), rest[1:]...)
			break
		}
		if arg == "-" || !strings.HasPrefix(arg, "-") {
			operands = append(operands, arg)
			continue
		}
		name, _, hasValue := strings.Cut(strings.TrimLeft(arg, "-"), "=")
		needsValue, known := takesValue[name]
		switch {
		case !known:
			return nil, fmt.Errorf("unknown flag %q%s (see handover %s --help)", arg, input.Hint("--"+name, slices.Values(LongNames(command))), command.Name)
		case name == "h" || name == "help":
			return []string{args[0], "--help"}, nil
		case !needsValue || hasValue:
			flags = append(flags, arg)
		case len(rest) == 1:
			return nil, fmt.Errorf("the flag %s needs a value", arg)
		default:
			flags, rest = append(flags, arg, rest[1]), rest[1:]
		}
	}
	return append(flags, operands...), nil
}

// LongNames lists the flags of a command, each with its two dashes.
func LongNames(command *cli.Command) (names []string) {
	for _, flag := range command.Flags {
		names = append(names, "--"+flag.Names()[0])
	}
	return names
}

// SplitProgram returns the operands before "--" and those after it.
func SplitProgram(c *cli.Context) (paths, program []string) {
	args := c.Args().Slice()
	if at := slices.Index(args, ProgramMark); at >= 0 {
		return args[:at], args[at+1:]
	}
	return args, nil
}

// Operands returns the file names, of which there must be from least to most; −1 means any number.
func Operands(c *cli.Context, least, most int) ([]string, error) {
	paths := slices.Concat(SplitProgram(c))
	if len(paths) < least || most >= 0 && len(paths) > most {
		return nil, fmt.Errorf("wrong number of files; usage: %s", strings.Split(c.Command.UsageText, "\n")[0])
	}
	return paths, CheckStdin(paths)
}

// CheckStdin returns [ErrStdinTwice] if more than one path is "-".
func CheckStdin(paths []string) error {
	if at := slices.Index(paths, "-"); at >= 0 && slices.Contains(paths[at+1:], "-") {
		return ErrStdinTwice
	}
	return nil
}

// ErrStdinTwice refuses a second "-".
var ErrStdinTwice = errors.New("standard input (-) can be read only once")
