package main

import (
	"errors"
	"fmt"
	"io"
	"maps"
	"slices"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/handover/handover/cmd/handover/internal/flags"
)

func completionCommand() *cli.Command {
	return &cli.Command{
		Name: "completion", Usage: "print a script for shell completion",
		UsageText:   "handover completion bash|zsh|fish",
		Description: "Example: source <(handover completion bash)",
		Action:      runCompletion,
	}
}

func runCompletion(c *cli.Context) error {
	var script string
	switch shell := strings.Join(c.Args().Slice(), " "); shell {
	case "bash":
		script = bashCompletion(c.App)
	case "zsh":
		script = "autoload -U +X compinit bashcompinit\nwhence compdef >/dev/null || compinit\nbashcompinit\n" + bashCompletion(c.App)
	case "fish":
		script = fishCompletion(c.App)
	default:
		return errors.New("name one shell: bash, zsh or fish")
	}
	_, err := io.WriteString(c.App.Writer, script)
	return err
}

const bashTemplate = `_handover() {
  local word="${COMP_WORDS[COMP_CWORD]}" choices=""
  if [ "$COMP_CWORD" -eq 1 ]; then
    choices="%s --help --version"
  elif [[ "$word" == -* ]]; then
    case "${COMP_WORDS[1]}" in
%s    esac
  else
    case "${COMP_WORDS[COMP_CWORD-1]}" in
%s    esac
  fi
  COMPREPLY=($(compgen -W "$choices" -- "$word"))
}
complete -o default -F _handover handover
`

// shells are the operands of the completion command.
const shells = "bash zsh fish"

// flagChoices lists the values of each flag that takes one of a few names.
var flagChoices = map[string]string{
	"algorithm":    "auto exact fast fast-dp uniform path frugal single-agent",
	"answer":       "sat unsat any",
	"construction": strings.Join(flags.ConstructionNames(), " "),
	"family":       "near complete grid path tree",
	"format":       "json dot graphml smt2 lp",
	"graph":        "planar tree path",
	"handovers":    "anywhere nodes",
	"objective":    "time-energy time energy energy-time combined deadline front",
}

func bashCompletion(app *cli.App) string {
	var names, values strings.Builder
	for _, command := range app.Commands {
		fmt.Fprintf(&names, "      %s) choices=%q ;;\n", command.Name, strings.Join(flags.LongNames(command), " "))
	}
	for _, flag := range slices.Sorted(maps.Keys(flagChoices)) {
		fmt.Fprintf(&values, "      --%s) choices=%q ;;\n", flag, flagChoices[flag])
	}
	fmt.Fprintf(&values, "      completion) choices=%q ;;\n", shells)
	return fmt.Sprintf(bashTemplate, strings.Join(commandNames(app), " "), &names, &values)
}

func fishCompletion(app *cli.App) string {
	var script strings.Builder
	script.WriteString("complete -c handover -n __fish_use_subcommand -l help\n")
	script.WriteString("complete -c handover -n __fish_use_subcommand -l version\n")
	for _, command := range app.VisibleCommands() {
		fmt.Fprintf(&script, "complete -c handover -n __fish_use_subcommand -f -a %s -d %s\n", command.Name, fishQuote(command.Usage))
		for _, flag := range command.VisibleFlags() {
			fmt.Fprintf(&script, "complete -c handover -n '__fish_seen_subcommand_from %s' %s\n", command.Name, fishFlag(flag))
		}
	}
	fmt.Fprintf(&script, "complete -c handover -n '__fish_seen_subcommand_from completion' -f -a %s\n", fishQuote(shells))
	return script.String()
}

// fishFlag describes a flag in the options of fish's "complete".
func fishFlag(flag cli.Flag) string {
	var options []string
	for _, name := range flag.Names() {
		if len(name) == 1 {
			options = append(options, "-s", name)
		} else {
			options = append(options, "-l", name)
		}
	}
	described, ok := flag.(cli.DocGenerationFlag)
	if !ok {
		return strings.Join(options, " ")
	}
	choices, usage := flagChoices[flag.Names()[0]], described.GetUsage()
	switch {
	case choices != "":
		options = append(options, "-x", "-a", fishQuote(choices))
	case strings.Contains(usage, "`FILE`") || strings.Contains(usage, "`DIR`"):
		options = append(options, "-r")
	case described.TakesValue():
		options = append(options, "-x") // a number or a name, for which no file is offered
	}
	return strings.Join(append(options, "-d", fishQuote(strings.ReplaceAll(usage, "`", ""))), " ")
}

func fishQuote(text string) string {
	return "'" + strings.NewReplacer(`\`, `\\`, `'`, `\'`).Replace(text) + "'"
}
