package main

import (
	"go/ast"
	"go/parser"
	"go/token"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/handover/handover/internal/testkit"
)

const module = "github.com/handover/handover/"

// goPackage has its paths relative to the module, and leaves out the standard library.
type goPackage struct {
	path                 string
	imports, deps, files []string
}

func listPackages() (packages []goPackage) {
	list := exec.Command("go", "list", "-f", `{{.ImportPath}}|{{join .Imports " "}}|{{join .Deps " "}}|{{join .GoFiles " "}}`, "./...")
	list.Dir = testkit.Root()
	ownOrForeign := func(paths string) (kept []string) {
		for path := range strings.FieldsSeq(paths) {
			if host, _, _ := strings.Cut(path, "/"); strings.Contains(host, ".") {
				kept = append(kept, strings.TrimPrefix(path, module))
			}
		}
		return kept
	}
	for line := range strings.Lines(string(testkit.Must(list.Output()))) {
		fields := strings.Split(line, "|")
		packages = append(packages, goPackage{strings.TrimPrefix(fields[0], module), ownOrForeign(fields[1]), ownOrForeign(fields[2]), strings.Fields(fields[3])})
	}
	return packages
}

func below(path string, folders ...string) bool {
	return slices.ContainsFunc(folders, func(folder string) bool { return path == folder || strings.HasPrefix(path, folder+"/") })
}

func TestImportsPointOneWay(t *testing.T) {
	t.Parallel()
	const gophersat = "github.com/crillab/gophersat"
	// Each folder may depend on these, however indirectly, and on the top-level internal.
	allowed := map[string][]string{
		"rational":    {},
		"certificate": {},
		"delivery":    {"rational"},
		"internal":    {"rational", "delivery", "export"},
		"family":      {"rational", "delivery"},
		"export":      {"rational", "delivery"},
		"solver":      {"rational", "delivery"},
		"sat":         {"rational", gophersat},
		"reduction":   {"rational", "delivery", "sat", gophersat},
		"verify":      {"rational", "delivery", "sat", gophersat, "reduction", "solver", "family"},
		"draw":        {"rational", "delivery", "sat", gophersat, "reduction", "solver", "family", "verify"},
	}
	ruled := []string{"certificate", "rational", "delivery", "family", "export", "solver", "sat", "reduction", "verify", "draw", "cmd", "web", "bench", gophersat}
	for _, p := range listPackages() {
		top, _, _ := strings.Cut(p.path, "/")
		mayUse, isLibrary := allowed[top]
		if !isLibrary && !below(top, "cmd", "web", "bench", "examples") {
			t.Errorf("the folder %s is not in the layout", top)
		}
		if below(p.path, "certificate", "cmd/handover-check") && slices.ContainsFunc(p.deps, func(dep string) bool { return dep != "certificate" }) {
			t.Errorf("the checker depends on %v, and not on the standard library alone", p.deps)
		}
		for _, dep := range p.deps {
			if isLibrary && !below(p.path, "internal/testkit") && below(dep, ruled...) && !below(dep, top) && !below(dep, mayUse...) {
				t.Errorf("%s depends on %s", p.path, dep)
			}
		}
		for _, imported := range p.imports {
			if below(imported, gophersat) && p.path != "sat" {
				t.Errorf("%s goes round the wrapper of gophersat", p.path)
			}
			// The evaluator and the solver may share a data structure, but no logic.
			if top == "solver" && below(imported, "internal") && !below(imported, "internal/pqueue", "internal/limits", "internal/timeout") {
				t.Errorf("%s imports %s", p.path, imported)
			}
		}
	}
}

func TestTheLibraryNeitherPrintsNorExits(t *testing.T) {
	t.Parallel()
	forbidden := []string{"fmt.Print", "fmt.Printf", "fmt.Println", "os.Exit", "os.Stdout", "os.Stderr", "log.Print", "log.Printf", "log.Println", "log.Fatal", "log.Fatalf"}
	for _, p := range listPackages() {
		if below(p.path, "cmd", "bench") || p.path == "web" {
			continue
		}
		for _, name := range p.files {
			file := testkit.Must(parser.ParseFile(token.NewFileSet(), testkit.Root(p.path, name), nil, 0))
			for node := range ast.Preorder(file) {
				use, isSelector := node.(*ast.SelectorExpr)
				if !isSelector {
					continue
				}
				if owner, isName := use.X.(*ast.Ident); isName && slices.Contains(forbidden, owner.Name+"."+use.Sel.Name) {
					t.Errorf("%s/%s uses %s.%s", p.path, name, owner.Name, use.Sel.Name)
				}
			}
		}
	}
}

func TestTheTopOfTheCommandHoldsOnlyCommands(t *testing.T) {
	expected := []string{"main", "doc"}
	for _, command := range newApp().Commands {
		expected = append(expected, command.Name)
	}
	for _, entry := range testkit.Must(os.ReadDir(".")) {
		name := strings.TrimSuffix(entry.Name(), ".go")
		if filepath.Ext(entry.Name()) == ".go" && !strings.HasSuffix(name, "_test") && !slices.Contains(expected, name) {
			t.Errorf("%s is no command, and belongs under internal", entry.Name())
		}
	}
}
