package files

import (
	"encoding/json"
	"fmt"
	"maps"
	"os"
	"regexp"
	"slices"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/handover/handover/cmd/handover/internal/flags"
	"github.com/handover/handover/cmd/handover/internal/terminal"
	"github.com/handover/handover/verify"
)

// AdoptSuiteQuestion sets --objective and --handovers to what the suites in the named folders were certified for,
// unless the flags say otherwise. They then count as given, so the command that repeats a failure has them too.
func AdoptSuiteQuestion(c *cli.Context) error {
	objectives, models := map[string]bool{}, map[string]bool{}
	for _, suite := range findFamilySuites(c) {
		objectives[string(suite.Objective)] = true
		models[string(suite.Handovers)] = true
	}
	// Each of these numbers chooses an objective.
	if c.IsSet("epsilon") || c.IsSet("deadline") {
		clear(objectives)
	}
	if err := adopt(c, "objective", objectives); err != nil {
		return err
	}
	return adopt(c, "handovers", models)
}

func adopt(c *cli.Context, flag string, found map[string]bool) error {
	values := slices.Sorted(maps.Keys(found))
	switch {
	case c.IsSet(flag) || len(values) == 0:
		return nil
	case len(values) > 1:
		return fmt.Errorf("--%s: the suites differ in it (%s); run each alone, or choose one", flag, strings.Join(values, ", "))
	}
	return c.Set(flag, values[0])
}

// findFamilySuites reads the manifests below the named folders.
func findFamilySuites(c *cli.Context) (suites []verify.FamilySuite) {
	paths, _ := flags.SplitProgram(c)
	isManifest := regexp.MustCompile(`(^|[/\\])` + regexp.QuoteMeta(ManifestName) + `$`)
	for _, path := range paths {
		if !isFolder(path) {
			continue
		}
		manifests, _, _ := listFolder(Expand(path), isManifest) // AddCases reports a folder that cannot be read
		for _, manifest := range manifests {
			suite, err := readManifest(manifest)
			if err != nil {
				terminal.Warn(PathError(manifest, err).Error() + "; it is passed over")
			} else if suite.Format == verify.FamilySuiteFormat {
				suites = append(suites, suite)
			}
		}
	}
	return suites
}

func readManifest(path string) (suite verify.FamilySuite, err error) {
	text, err := os.ReadFile(path)
	if err == nil {
		err = json.Unmarshal(text, &suite)
	}
	return suite, err
}
