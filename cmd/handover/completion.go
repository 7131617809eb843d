package main

import (
	"errors"
	"fmt"
	"io"
	"strings"

	"github.com/urfave/cli/v2"
)

func completionCommand() *cli.Command {
	return &cli.Command{
		Name: "completion", Usage: "print a script for shell completion",
		UsageText:   "handover completion bash|zsh|fish",
		Description: "Example: source <(handover completion bash)",
		Action:      runCompletion,
	}
}

func runCompletion(c *cli.Context) (err error) {
	var script string
	switch shell := strings.Join(c.Args().Slice(), " "); shell {
	case "bash":
		script = bashCompletion(c.App)
	case "zsh":
		script = "autoload -U +X compinit bashcompinit\nwhence compdef >/dev/null || compinit\nbashcompinit\n" + bashCompletion(c.App)
	case "fish":
		if script, err = c.App.ToFishCompletion(); err != nil {
			return err
		}
	default:
		return errors.New("name one shell: bash, zsh or fish")
	}
	_, err = io.WriteString(c.App.Writer, script)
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

func bashCompletion(app *cli.App) string {
	var flags, values strings.Builder
	for _, command := range app.Commands {
		fmt.Fprintf(&flags, "      %s) choices=%q ;;\n", command.Name, strings.Join(longFlags(command), " "))
	}
	for _, choice := range [][2]string{
		{"--construction", "compact graded paper"}, {"--handovers", "anywhere nodes"}, {"--answer", "sat unsat any"},
		{"--objective", "time-energy time energy energy-time combined deadline front"},
		{"--algorithm", "auto exact fast fast-dp uniform path frugal single-agent"},
		{"--format", "json dot graphml smt2 lp"}, {"completion", "bash zsh fish"},
	} {
		fmt.Fprintf(&values, "      %s) choices=%q ;;\n", choice[0], choice[1])
	}
	return fmt.Sprintf(bashTemplate, strings.Join(commandNames(app), " "), &flags, &values)
}
