package files

import (
	"fmt"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/handover/handover/cmd/handover/internal/flags"
	"github.com/handover/handover/cmd/handover/internal/terminal"
	"github.com/handover/handover/verify"
)

// ManifestName is the file that lists a suite.
const ManifestName = "manifest.json"

// AddCases reads the files named before "--". Unless --count says otherwise, the campaign then has them all.
func AddCases(c *cli.Context, campaign *verify.Campaign, extension string, read func(file string) error) error {
	paths, _ := flags.SplitProgram(c)
	files, err := findFiles(paths, extension)
	if len(files) > 0 && !c.IsSet("count") {
		campaign.Count = len(files)
	}
	for i := 0; i < len(files) && err == nil; i++ {
		err = read(files[i])
	}
	return err
}

// findFiles keeps files as they are, and replaces each folder by the matching files below it, in order.
// It warns of the others, so that nobody takes them for checked.
func findFiles(paths []string, extension string) (files []string, err error) {
	wanted := regexp.MustCompile(`(?i)\.` + extension + `(\.gz|\.bz2|\.xz|\.zst)?$`)
	for _, path := range paths {
		if !isFolder(path) {
			files = append(files, path)
			continue
		}
		matching, others, err := listFolder(Expand(path), wanted)
		if err != nil {
			return nil, err
		}
		others = withoutSuiteParts(Expand(path), matching, others)
		if len(others) > 0 {
			terminal.Warn(fmt.Sprintf("%s: passed over what is hidden or not named *.%s: %s", path, extension, shortList(others)))
		}
		if len(matching) == 0 {
			return nil, fmt.Errorf("%s: the folder has no *.%s file", path, extension)
		}
		files = append(files, matching...)
	}
	return files, nil
}

func isFolder(path string) bool {
	info, err := os.Stat(Expand(path))
	return err == nil && info.IsDir()
}

// listFolder returns the paths of the wanted files below a folder, and the names within it of all others.
func listFolder(folder string, wanted *regexp.Regexp) (matching, others []string, err error) {
	// The separator makes the walk follow a link to a folder.
	err = filepath.WalkDir(folder+string(filepath.Separator), func(file string, entry fs.DirEntry, err error) error {
		if err != nil || entry.IsDir() {
			return err
		}
		if entry.Name()[0] != '.' && wanted.MatchString(file) {
			matching = append(matching, file)
			return nil
		}
		name, err := filepath.Rel(folder, file)
		others = append(others, name)
		return err
	})
	return matching, others, err
}

// suitePart matches the ending of each file that a suite has for one case.
var suitePart = regexp.MustCompile(`\.(cnf|cert|instance\.json|schedule\.json)$`)

// withoutSuiteParts drops from the other names of a folder those that belong to a case that is read.
// A suite keeps each case in three files beside a manifest, and a campaign needs only one of them.
func withoutSuiteParts(folder string, read, others []string) []string {
	cases, manifests := map[string]bool{}, map[string]bool{}
	for _, file := range read {
		cases[suitePart.ReplaceAllString(file, "")] = true
		manifests[filepath.Join(filepath.Dir(file), ManifestName)] = true
	}
	return slices.DeleteFunc(others, func(name string) bool {
		file := filepath.Join(folder, name)
		return manifests[file] || suitePart.MatchString(file) && cases[suitePart.ReplaceAllString(file, "")]
	})
}

// shortList names the first files, and counts the rest by extension so that no kind goes unseen.
func shortList(files []string) string {
	const mostNames = 20 // a few lines of a terminal
	if len(files) <= mostNames {
		return strings.Join(files, ", ")
	}
	counts := map[string]int{}
	for _, file := range files[mostNames:] {
		counts["*"+filepath.Ext(file)]++
	}
	var kinds []string
	for _, pattern := range slices.Sorted(maps.Keys(counts)) {
		kinds = append(kinds, fmt.Sprintf("%d %s", counts[pattern], pattern))
	}
	return fmt.Sprintf("%s, and %d more (%s)", strings.Join(files[:mostNames], ", "), len(files)-mostNames, strings.Join(kinds, ", "))
}
