package main

import (
	"context"
	"errors"
	"fmt"
	"os"
	"runtime/debug"
	"slices"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/handover/handover/cmd/handover/internal/flags"
	"github.com/handover/handover/cmd/handover/internal/process"
	"github.com/handover/handover/cmd/handover/internal/terminal"
	"github.com/handover/handover/internal/input"
)

// version is set by the release script.
var version string

func main() { process.Exit(run(os.Args[1:])) }

func run(args []string) terminal.ExitCode {
	if slices.Equal(args, []string{process.WorkerArgument}) {
		return process.ServeAsWorker()
	}
	ctx := process.UntilSignal()
	app := newApp()
	args, err := flags.MoveFirst(app, args)
	if err == nil {
		err = app.RunContext(ctx, append([]string{app.Name}, args...))
	}
	if code, reported := errors.AsType[terminal.ExitCode](err); reported || err == nil {
		return code
	}
	if errors.Is(err, context.Canceled) {
		terminal.Complain(errors.New("interrupted"))
		return terminal.ExitStopped
	}
	terminal.Complain(err)
	return terminal.ExitUsage
}

func newApp() *cli.App {
	app := &cli.App{
		Name: "handover", HelpName: "handover", Version: versionText(),
		Usage:     "verify reductions from SAT to package delivery, and solve delivery exactly",
		UsageText: "handover COMMAND [flags] [files]",
		Description: "Exit codes: 0 confirmed, solved or valid; 1 refuted, infeasible or invalid; 2 bad usage or input; 3 stopped early.\n" +
			"Example: handover verify formula.cnf",
		Commands: []*cli.Command{
			verifyCommand(), reduceCommand(), solveCommand(), checkCommand(), extractCommand(), exportCommand(),
			generateCommand(), planarizeCommand(), sweepCommand(), stressCommand(), claimsCommand(), drawCommand(), completionCommand(),
		},
		Action: func(c *cli.Context) error {
			if c.Args().Present() {
				return fmt.Errorf("unknown command %q%s (see handover --help)", c.Args().First(), input.Hint(c.Args().First(), slices.Values(commandNames(c.App))))
			}
			return errors.Join(cli.ShowAppHelp(c), terminal.ExitUsage)
		},
		ExitErrHandler: func(*cli.Context, error) {},
		OnUsageError:   usageError,
	}
	for _, command := range app.Commands {
		command.OnUsageError, command.HideHelpCommand = usageError, true
	}
	return app
}

func usageError(c *cli.Context, err error, _ bool) error {
	return fmt.Errorf("%w (see %s --help)", err, c.Command.HelpName)
}

func commandNames(app *cli.App) (names []string) {
	for _, command := range app.Commands {
		names = append(names, command.Name)
	}
	return names
}

func versionText() string {
	if info, ok := debug.ReadBuildInfo(); ok && version == "" {
		return strings.Trim(info.Main.Version, "()")
	}
	return version
}
