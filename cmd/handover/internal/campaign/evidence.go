package campaign

import (
	"cmp"
	"io"
	"os"
	"path/filepath"
	"regexp"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/handover/handover/cmd/handover/internal/files"
	"github.com/handover/handover/cmd/handover/internal/flags"
	"github.com/handover/handover/internal/atomicfile"
	"github.com/handover/handover/verify"
)

// evidence is what a failure leaves behind.
type evidence struct {
	Files  []string `json:"files,omitempty"`
	Repeat string   `json:"repeat,omitempty"`
}

func leaveEvidence(c *cli.Context, f *verify.Failure, repeated []string) (e evidence, err error) {
	folder := files.Expand(c.String("out"))
	if err := os.MkdirAll(folder, 0o777); err != nil {
		return e, err
	}
	// A file that this failure lacks must not stay from an earlier one.
	leave := func(name string, present bool, fill func(io.Writer) error) {
		if path := filepath.Join(folder, name); present {
			e.Files, err = append(e.Files, path), cmp.Or(err, files.Write(path, fill))
		} else {
			err = cmp.Or(err, atomicfile.Remove(path))
		}
	}
	raw := func(data []byte) func(io.Writer) error {
		return func(w io.Writer) error {
			_, err := w.Write(data)
			return err
		}
	}
	switch {
	case f.Known != nil:
		// The folder is itself one for --known, with this one case.
		err = os.MkdirAll(filepath.Join(folder, files.AnswerFolder(f.Known.Yes)), 0o777)
		for _, yes := range []bool{true, false} {
			leave(filepath.Join(files.AnswerFolder(yes), "counterexample"), yes == f.Known.Yes, raw(f.Known.Input))
		}
		leave("instance.json", f.Instance != nil, f.Instance.WriteJSON)
		leave("counterexample.cnf", false, nil)
		leave("assignment.json", false, nil)
	case f.Formula != nil:
		leave("counterexample.cnf", true, func(w io.Writer) error { return f.Formula.WriteDIMACS(w, string(f.Kind)) })
		leave("instance.json", f.Instance != nil, f.Instance.WriteJSON)
		leave("assignment.json", f.Model != nil, files.AsJSON(f.Model))
	default:
		leave("counterexample.json", true, f.Instance.WriteJSON)
	}
	leave("schedule.json", f.Proof != nil, files.AsJSON(f.Proof))
	leave("output.txt", len(f.Output) > 0, raw(f.Output))
	e.Repeat = repeatCommand(c, e.Files[0], repeated)
	leave("repeat.sh", true, raw([]byte(e.Repeat+"\n")))
	return e, err
}

func repeatCommand(c *cli.Context, counterexample string, repeated []string) string {
	if strings.HasPrefix(counterexample, "-") {
		counterexample = "./" + counterexample
	}
	_, program := flags.SplitProgram(c)
	words := []string{"handover", c.Command.Name, counterexample}
	if len(program) == 0 {
		words[1] = "verify"
	}
	if c.IsSet("known") {
		words = append(words[:2], "--known", c.String("out"))
	}
	for _, flag := range repeated {
		switch isOn, isSwitch := c.Value(flag).(bool); {
		case isOn:
			words = append(words, "--"+flag)
		case c.IsSet(flag) && !isSwitch:
			words = append(words, "--"+flag, c.String(flag))
		}
	}
	if len(program) > 0 {
		if c.IsSet("out") {
			words = append(words, "--out", c.String("out"))
		}
		words = append(append(words, "--"), program...)
	}
	for i, word := range words {
		if !plainWord.MatchString(word) {
			words[i] = "'" + strings.ReplaceAll(word, "'", `'\''`) + "'"
		}
	}
	return strings.Join(words, " ")
}

// plainWord needs no quotes in a POSIX shell.
var plainWord = regexp.MustCompile(`^[\w./:=@+,-]+$`)
