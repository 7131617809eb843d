package files

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"path/filepath"
	"regexp"

	"github.com/urfave/cli/v2"

	"github.com/handover/handover/cmd/handover/internal/terminal"
	"github.com/handover/handover/internal/limits"
	"github.com/handover/handover/verify"
)

// AnswerFolder is where a case with this answer lies, in the folder of --known.
func AnswerFolder(yes bool) string {
	if yes {
		return "yes"
	}
	return "no"
}

// ReadKnown reads the files below folder/yes and folder/no as they are. The answers take turns, so that a short run has both.
func ReadKnown(c *cli.Context, folder string) (cases []verify.KnownCase, err error) {
	paths := map[bool][]string{}
	for _, yes := range []bool{true, false} {
		part := filepath.Join(Expand(folder), AnswerFolder(yes))
		var hidden []string
		paths[yes], hidden, err = listFolder(part, regexp.MustCompile(""))
		if err != nil && !errors.Is(err, fs.ErrNotExist) {
			return nil, PathError(part, err)
		}
		if len(hidden) > 0 {
			terminal.Warn(fmt.Sprintf("%s: passed over what is hidden: %s", part, shortList(hidden)))
		}
	}
	if len(paths[true])+len(paths[false]) == 0 {
		return nil, fmt.Errorf("--known: there is no file in %s or in %s", filepath.Join(folder, "yes"), filepath.Join(folder, "no"))
	}
	for i := range max(len(paths[true]), len(paths[false])) {
		for _, yes := range []bool{true, false} {
			if i >= len(paths[yes]) {
				if i == 0 {
					terminal.Warn(fmt.Sprintf("%s: no file has the answer %s", folder, AnswerFolder(yes)))
				}
				continue
			}
			input, err := Read(c, paths[yes][i], readBytes)
			if err != nil {
				return nil, err
			}
			cases = append(cases, verify.KnownCase{Name: paths[yes][i], Input: input, Yes: yes})
		}
	}
	return cases, nil
}

func readBytes(name string, r io.Reader) ([]byte, error) {
	data, err := io.ReadAll(io.LimitReader(r, int64(limits.FileBytes.Max)+1))
	if err := cmp.Or(err, limits.FileBytes.Check(len(data))); err != nil {
		return nil, PathError(name, err)
	}
	return data, nil
}
