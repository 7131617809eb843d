package main

import (
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"regexp"

	"github.com/urfave/cli/v2"

	"github.com/handover/handover/verify"
)

// addCases reads the files named before "--". Unless --count says otherwise, the campaign then has them all.
func addCases(c *cli.Context, campaign *verify.Campaign, extension string, read func(file string) error) error {
	paths, _ := splitProgram(c)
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
func findFiles(paths []string, extension string) (files []string, err error) {
	wanted := regexp.MustCompile(`(?i)\.` + extension + `(\.gz|\.xz)?$`)
	for _, path := range paths {
		if info, err := os.Stat(expand(path)); err != nil || !info.IsDir() {
			files = append(files, path)
			continue
		}
		before := len(files)
		// The separator makes the walk follow a link to a folder.
		err := filepath.WalkDir(expand(path)+string(filepath.Separator), func(file string, entry fs.DirEntry, err error) error {
			if err == nil && !entry.IsDir() && entry.Name()[0] != '.' && wanted.MatchString(file) {
				files = append(files, file)
			}
			return err
		})
		if err != nil {
			return nil, err
		}
		if len(files) == before {
			return nil, fmt.Errorf("%s: the folder has no *.%s file", path, extension)
		}
	}
	return files, nil
}
