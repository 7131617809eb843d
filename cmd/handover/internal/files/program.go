package files

import (
	"errors"
	"fmt"
	"os"
	"os/exec"
	"regexp"
	"slices"

	"github.com/handover/handover/cmd/handover/internal/flags"
	"github.com/handover/handover/sat"
)

// Program returns the command line after "--", which is empty if there is none.
func Program(r *flags.Reader) []string {
	_, words := flags.SplitProgram(r.Context)
	if len(words) == 0 {
		if slices.Contains(r.Args().Slice(), flags.ProgramMark) && r.Err == nil {
			r.Err = errors.New("no program follows --")
		}
		return nil
	}
	command := append([]string{Expand(words[0])}, words[1:]...)
	if _, err := exec.LookPath(command[0]); err != nil && r.Err == nil {
		r.Err = fmt.Errorf("cannot start %w", PathError(words[0], errors.Unwrap(err)))
	}
	return command
}

// FormulasAndProgram splits the operands of verify. There "--" may also just end the flags, with
// formulas after it. So it starts a program only if formulas come before it, and none right after it.
func FormulasAndProgram(r *flags.Reader) (paths, program []string, err error) {
	before, after := flags.SplitProgram(r.Context)
	if len(before) == 0 || len(after) == 0 || isFormula(after[0]) {
		paths, err = flags.Operands(r.Context, 1, -1)
		return paths, nil, err
	}
	return before, Program(r), flags.CheckStdin(before)
}

// formulaName lets a missing or damaged formula be reported as that, while the others are still verified.
var formulaName = regexp.MustCompile(`(?i)\.(cnf|dimacs)(\.gz)?$`)

func isFormula(path string) bool {
	if path == "-" || formulaName.MatchString(path) {
		return true
	}
	info, err := os.Stat(Expand(path))
	if err != nil || !info.Mode().IsRegular() {
		return err == nil && !info.IsDir() // a pipe can be read only once, and is no program
	}
	file, err := os.Open(Expand(path))
	if err != nil {
		return false
	}
	defer func() { _ = file.Close() }() // nothing was written
	start := make([]byte, len("#!"))
	if _, err := file.ReadAt(start, 0); err == nil && string(start) == "#!" {
		return false
	}
	_, _, err = sat.ReadDIMACS(path, file, sat.ReadOptions{Lenient: true})
	return err == nil
}
