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

	"github.com/handover/handover/internal/input"
	"github.com/handover/handover/internal/show"
)

// version is set by the release script.
var version string

// exitCode is an outcome that a command has already reported.
type exitCode int

const (
	exitOK      exitCode = 0
	exitNo      exitCode = 1 // refuted, infeasible or invalid
	exitUsage   exitCode = 2
	exitStopped exitCode = 3
)

func (c exitCode) Error() string { return fmt.Sprint("exit code ", int(c)) }

func main() { exit(run(os.Args[1:])) }

func run(args []string) exitCode {
	if slices.Equal(args, []string{workerArgument}) {
		return serveAsWorker()
	}
	ctx := untilSignal()
	app := newApp()
	args, err := flagsFirst(app, args)
	if err == nil {
		err = app.RunContext(ctx, append([]string{app.Name}, args...))
	}
	if code, reported := errors.AsType[exitCode](err); reported || err == nil {
		return code
	}
	if errors.Is(err, context.Canceled) {
		complain(errors.New("interrupted"))
		return exitStopped
	}
	complain(err)
	return exitUsage
}

func complain(err error) { fmt.Fprintln(os.Stderr, "handover:", show.Text(err.Error())) }

func warn(warnings ...string) {
	for _, warning := range warnings {
		fmt.Fprintln(os.Stderr, "warning:", show.Text(warning))
	}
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
			return errors.Join(cli.ShowAppHelp(c), exitUsage)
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
