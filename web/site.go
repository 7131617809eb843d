package main

import (
	"bytes"
	"cmp"
	"context"
	"embed"
	"errors"
	"fmt"
	"html/template"
	"io"
	"maps"
	"net/http"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"github.com/handover/handover/internal/atomicfile"
	"github.com/handover/handover/reduction"
	"github.com/handover/handover/web/internal/playground"
)

//go:embed site
var sources embed.FS

const wasmPackage = "github.com/handover/handover/web/wasm"

// A site has the content of each file by its name.
type site map[string][]byte

func build(ctx context.Context) (site, error) {
	files := site{}
	var errs []error
	add := func(name string, content []byte, err error) { files[name], errs = content, append(errs, err) }
	for _, name := range []string{"app.js", "worker.js", "style.css"} {
		content, err := sources.ReadFile("site/" + name)
		add(name, content, err)
	}
	page, err := indexPage(ctx)
	add("index.html", page, err)
	library, err := compile(ctx)
	add("handover.wasm", library, err)
	loader, err := goLoader(ctx)
	add("wasm_exec.js", loader, err)
	return files, cmp.Or(errs...)
}

func indexPage(ctx context.Context) ([]byte, error) {
	links, err := examples(ctx)
	if err != nil {
		return nil, err
	}
	layout, err := template.ParseFS(sources, "site/index.html")
	if err != nil {
		return nil, err
	}
	var page bytes.Buffer
	err = layout.Execute(&page, struct {
		Examples      []example
		Constructions []reduction.Construction
		MaxMegabytes  int
	}{links, reduction.Constructions(), playground.MaxMegabytes})
	return page.Bytes(), err
}

func compile(ctx context.Context) ([]byte, error) {
	folder, err := os.MkdirTemp("", "handover-web")
	if err != nil {
		return nil, err
	}
	defer func() { _ = os.RemoveAll(folder) }() // a leftover does no harm
	path := filepath.Join(folder, "handover.wasm")
	if _, err := runGo(ctx, "build", "-trimpath", "-buildvcs=false", "-ldflags=-s -w", "-o", path, wasmPackage); err != nil {
		return nil, fmt.Errorf("the playground is built inside a clone of the repository: %w", err)
	}
	return os.ReadFile(path)
}

// goLoader is the script that starts a Go program in a browser. It must be that of the compiler's version.
func goLoader(ctx context.Context) ([]byte, error) {
	root, err := runGo(ctx, "env", "GOROOT")
	if err != nil {
		return nil, err
	}
	return os.ReadFile(filepath.Join(root, "lib", "wasm", "wasm_exec.js"))
}

func runGo(ctx context.Context, args ...string) (string, error) {
	command := exec.CommandContext(ctx, "go", args...)
	command.Env = append(os.Environ(), "GOOS=js", "GOARCH=wasm", "CGO_ENABLED=0")
	out, err := command.Output()
	if exit, failed := errors.AsType[*exec.ExitError](err); failed {
		err = fmt.Errorf("go %s: %s", args[0], bytes.TrimSpace(exit.Stderr))
	}
	return strings.TrimSpace(string(out)), err
}

func (s site) write(folder string) error {
	if err := os.MkdirAll(folder, 0o777); err != nil {
		return err
	}
	for _, name := range slices.Sorted(maps.Keys(s)) {
		err := atomicfile.Write(filepath.Join(folder, name), func(w io.Writer) error {
			_, err := w.Write(s[name])
			return err
		})
		if err != nil {
			return err
		}
	}
	return nil
}

func (s site) ServeHTTP(w http.ResponseWriter, r *http.Request) {
	name := cmp.Or(strings.TrimPrefix(r.URL.Path, "/"), "index.html")
	content, found := s[name]
	if !found {
		http.NotFound(w, r)
		return
	}
	http.ServeContent(w, r, name, time.Time{}, bytes.NewReader(content))
}
