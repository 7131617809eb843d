package draw

import (
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/handover/handover/internal/testkit"
	"github.com/handover/handover/reduction"
	"github.com/handover/handover/sat"
	"github.com/handover/handover/verify"
)

const awkwardName = `</title><script>document.title = "hacked"</script>.cnf`

func refutedPage(t *testing.T) string {
	f := &sat.Formula{Variables: 1, Clauses: []sat.Clause{{1}, {-1}}}
	report := testkit.Must(verify.Formula(t.Context(), f, verify.Options{Reduction: reduction.Options{Construction: reduction.Paper}}))
	var page strings.Builder
	testkit.Must(0, Report(&page, awkwardName, report))
	return page.String()
}

func TestThePageIsOfflineAndNamesStayText(t *testing.T) {
	page := refutedPage(t)
	if regexp.MustCompile(`src=|href=|url\(|@import`).MatchString(page) || strings.Count(page, "<script") != 1 {
		t.Error(page)
	}
}

// probe works the page as a reader would, and writes down what it sees.
const probe = `<pre id="seen"></pre><script>
const seen = [document.title, "call-out: " + document.querySelector(".call-out").textContent, "start: " + caption.textContent];
const before = Number(parcel.getAttribute("cx"));
slider.value = 1.5; slider.dispatchEvent(new Event("input"));
seen.push("moved: " + (Number(parcel.getAttribute("cx")) > before), "then: " + caption.textContent, "row: " + table.querySelector(".current").rowIndex);
play.click();
setTimeout(() => { document.getElementById("seen").textContent = [...seen, "played to: " + slider.value + " " + play.textContent].join("\n"); }, 4000);
</script>`

func TestThePlayerInChromium(t *testing.T) {
	testkit.Need(t, "chromium")
	folder := t.TempDir()
	path := filepath.Join(folder, "report.html")
	testkit.Must(0, os.WriteFile(path, []byte(strings.Replace(refutedPage(t), "</body>", probe+"</body>", 1)), 0o600))
	args := []string{
		"--headless", "--disable-gpu", "--disable-quic", "--no-first-run", "--disable-background-networking", "--disable-component-update",
		"--disable-sync", "--user-data-dir=" + filepath.Join(folder, "profile"), "--virtual-time-budget=6000", "--dump-dom", "file://" + path,
	}
	if os.Geteuid() == 0 {
		args = append(args, "--no-sandbox") // Chromium does not start as root without it
	}
	_, seen, _ := strings.Cut(string(testkit.Must(exec.Command("chromium", args...).Output())), `<pre id="seen">`)
	seen, _, _ = strings.Cut(seen, "</pre>")
	for _, want := range []string{
		"refuted: &lt;/title&gt;", "call-out: the slow agent covers", "start: Leg 1 of 4", "covers for the agent that clause",
		"moved: true", "then: Leg 2 of 4", "row: 2", "played to: 4 Play",
	} {
		if !strings.Contains(seen, want) {
			t.Errorf("%q is missing from:\n%s", want, seen)
		}
	}
}
