package main

import (
	"compress/gzip"
	"fmt"
	"net/http"
	"net/http/httptest"
	"net/url"
	"strings"
	"testing"

	"github.com/handover/handover/internal/testkit"
)

// pigeons is a formula that no run of a test outlasts.
func pigeons(holes int) string {
	var clauses []string
	for pigeon := range holes + 1 {
		somewhere := ""
		for hole := 1; hole <= holes; hole++ {
			somewhere += fmt.Sprint(pigeon*holes+hole, " ")
			for other := range pigeon {
				clauses = append(clauses, fmt.Sprintf("-%d -%d 0", pigeon*holes+hole, other*holes+hole))
			}
		}
		clauses = append(clauses, somewhere+"0")
	}
	return fmt.Sprintf("p cnf %d %d\n%s\n", holes*(holes+1), len(clauses), strings.Join(clauses, "\n"))
}

func TestTheBuiltSite(t *testing.T) {
	testkit.Need(t, "chromium")
	files, folder := testkit.Must(build(t.Context())), t.TempDir()
	var packed strings.Builder
	packer := gzip.NewWriter(&packed)
	for _, content := range files {
		testkit.Must(packer.Write(content))
	}
	if testkit.Must(0, packer.Close()); packed.Len() > 5e6 {
		t.Errorf("the site has %d bytes packed", packed.Len())
	}
	testkit.Must(0, files.write(folder))
	// Below a path, as a project's pages usually are.
	server := httptest.NewServer(http.StripPrefix("/handover", http.FileServer(http.Dir(folder))))
	defer server.Close()
	home := server.URL + "/handover/index.html"

	b := testkit.NewBrowser(t)
	verdictIs := func(want string) {
		t.Helper()
		b.Expect(`"<" + verdict.textContent + ">"`, "<"+want+">")
	}
	enter := func(field, text string) {
		b.Run(`fields.` + field + `.value = ` + testkit.Quote(text) + `; element("run").click()`)
	}
	drop := func(name, content string) {
		b.Run(fmt.Sprintf(`dataTransfer = new DataTransfer(); dataTransfer.items.add(new File([%s], %s))
			document.dispatchEvent(new DragEvent("drop", {dataTransfer}))`, content, testkit.Quote(name)))
	}
	const reportTitle = `new DOMParser().parseFromString(report.srcdoc, "text/html").querySelector("h1").textContent`

	// It opens on the gap, one click from the repair. The frame's script runs, and tells its height.
	b.Open(home)
	verdictIs("refuted")
	b.Expect(`report.offsetHeight > 1500`, "true")
	for i, want := range []string{"confirmed", "confirmed", "confirmed", "confirmed", "optimal", "optimal", "valid"} {
		b.Run(fmt.Sprintf(`examples[%d].click()`, i+1))
		b.Expect(fmt.Sprintf(`examples[%d].ariaCurrent`, i+1), "true")
		verdictIs(want)
	}
	b.Run(`fields.instance.value = fields.instance.value.replace("15", "14"); element("run").click()`)
	verdictIs("invalid")

	b.Open(home + "#formula=" + url.PathEscape(contradiction) + "&construction=paper")
	verdictIs("refuted")
	b.Run(`fields.handovers.value = "nodes"; fields.handovers.dispatchEvent(new Event("change", {bubbles: true}))`)
	verdictIs("confirmed")
	b.Expect(`location.hash`, "construction=paper&handovers=nodes")

	// The form shows what an address asks, and no field of it is dropped in silence.
	b.Open(home + "#deadline=10&instance=" + url.QueryEscape(town))
	b.Expect(`[verdict.textContent, fields.objective.value, warnings.children.length]`, "optimal,deadline,0")
	b.Open(home + "#reduction=paper&epsilon=1/2&formula=" + url.QueryEscape(contradiction))
	b.Expect(`warnings.textContent.match(/".*?"/g)`, `"reduction","epsilon"`)

	enter("formula", "p cnf 2 1\n1 y 0\n")
	b.Expect(`verdict.textContent`, `formula:2:3: "y"`)

	b.Run(`fields.construction.value = "compact"`)
	enter("formula", pigeons(13))
	b.Expect(`detail.textContent`, "Working")
	b.Run(`element("stop").click()`)
	verdictIs("undecided")
	enter("formula", contradiction)
	verdictIs("confirmed")

	// A worker that fails is replaced too.
	b.Run(`ask({bytes: "not bytes"}).then(show)`)
	b.Expect(`verdict.textContent`, "crashed")
	enter("formula", contradiction)
	verdictIs("confirmed")

	const name = `<script>top.postMessage("ran", "*")</script><img src=x onerror="postMessage('ran')">.cnf`
	b.Run(`hasRun = false; addEventListener("message", ({data}) => hasRun ||= data === "ran")`)
	drop(name, `"p cnf 1 1\ny 0\n"`)
	b.Expect(`verdict.textContent`, name+":2:1")
	b.Run(`report.style.height = "1px"`)
	drop(name, `"\ufeffp cnf 1 1\r\n1 0\r\n"`)
	b.Expect(reportTitle, "confirmed "+name)
	b.Expect(`[report.offsetHeight > 500, hasRun]`, "true,false")

	// The report covers most of the page, and passes on what is dropped on it.
	b.Run(`report.srcdoc += ` + testkit.Quote(`<script>dataTransfer = new DataTransfer(); dataTransfer.items.add(new File(["y"], "passed.cnf"))
		document.dispatchEvent(new DragEvent("drop", {dataTransfer}))</script>`))
	b.Expect(`verdict.textContent`, "passed.cnf:1:1")

	drop("large.cnf", `new Uint8Array(2000001)`)
	b.Expect(`verdict.textContent`, "large.cnf: the playground takes up to 2 MB")

	b.Resize(400, 800)
	b.Expect(`document.documentElement.scrollWidth <= innerWidth`, "true")
	b.Expect(`performance.getEntriesByType("resource").every(({name}) => name.startsWith(location.origin))`, "true")
}

func TestTheServerHasOnlyTheSite(t *testing.T) {
	files := site{"index.html": []byte("<p>"), "handover.wasm": nil}
	for path, want := range map[string]string{"/": "text/html", "/index.html": "text/html", "/handover.wasm": "application/wasm", "/go.mod": "404"} {
		reply := httptest.NewRecorder()
		files.ServeHTTP(reply, httptest.NewRequest(http.MethodGet, path, nil))
		if got := fmt.Sprint(reply.Code, reply.Header().Get("Content-Type")); !strings.Contains(got, want) {
			t.Errorf("%s: %s, want %s", path, got, want)
		}
	}
}
