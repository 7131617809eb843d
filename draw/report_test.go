package draw

import (
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/handover/handover/delivery"
	"github.com/handover/handover/internal/testkit"
	"github.com/handover/handover/rational"
	"github.com/handover/handover/reduction"
	"github.com/handover/handover/sat"
	"github.com/handover/handover/solver"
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

func openPage(t *testing.T, page string) *testkit.Browser {
	browser := testkit.NewBrowser(t)
	path := filepath.Join(t.TempDir(), "report.html")
	testkit.Must(0, os.WriteFile(path, []byte(page), 0o600))
	browser.Open("file://" + path)
	return browser
}

func solvedPage(t *testing.T, in *delivery.Instance, options solver.Options) string {
	var page strings.Builder
	testkit.Must(0, SolveReport(&page, awkwardName, options, testkit.Must(solver.Solve(t.Context(), in, options))))
	return page.String()
}

func TestARefutationInChromium(t *testing.T) {
	t.Parallel()
	b := openPage(t, refutedPage(t))
	b.Expect(`document.title`, "refuted: "+awkwardName)
	b.Expect(`totals.innerText.replace(/\s+/g, " ")`, "threshold optimum difference time 128 128 0 energy 4 4 0")
	for _, width := range []int{1280, 400} {
		b.Resize(width, 700)
		b.Expect(`document.querySelector("header").getBoundingClientRect().bottom < innerHeight`, "true")
		b.Expect(`document.documentElement.scrollWidth <= innerWidth`, "true")
	}
	b.Expect(`document.querySelector(".call-out").textContent`, "the slow agent covers")
	b.Expect(`caption.textContent`, "covers for the agent that clause")
	b.Run(`before = parcel.cx.baseVal.value; slider.value = 1.5; slider.dispatchEvent(new Event("input"))`)
	b.Expect(`[parcel.cx.baseVal.value > before, document.querySelector(".current").rowIndex, caption.textContent]`, "true,2,Leg 2 of 4")
	b.Run(`play.click()`)
	b.Expect(`[slider.value, play.textContent]`, "4,Play")

	b.Run(`view = schedule.querySelector(".view"); box = view.firstChild.viewBox.baseVal; whole = box.width
		press = key => view.dispatchEvent(new KeyboardEvent("keydown", {key}))`)
	b.Run(`press("+"); press("+"); before = box.x; press("ArrowRight")`)
	b.Expect(`[box.width < whole / 2, box.x > before]`, "true,true")
	b.Run(`schedule.querySelector("[value='0']").click()`)
	b.Expect(`Math.abs(box.width - whole) < 1`, "true")
}

func TestAClickShowsTheExactNumber(t *testing.T) {
	t.Parallel()
	in := testkit.Must(delivery.ReadInstance("g", strings.NewReader(
		`{"source":1,"target":2,"edges":[{"from":1,"to":2,"length":1000000}],"agents":[{"id":12345678901234567,"start":1,"velocity":3,"weight":0}]}`)))
	b := openPage(t, solvedPage(t, in, solver.Options{}))
	b.Expect(`reason.textContent`, "Time ≈333333.333, energy 0. No schedule is better.")
	b.Expect(`document.getElementById("legs").rows[0].cells[1].textContent`, "12345678901234567")
	b.Run(`totals.querySelector(".number").click()`)
	b.Expect(`totals.rows[1].cells[1].textContent`, "1000000/3")
}

func TestTotalsDoNotBreakOnAPhone(t *testing.T) {
	t.Parallel()
	f := &sat.Formula{Variables: 3, Clauses: []sat.Clause{{1, 2}, {-1, 3}, {-2, 3}, {-3, 1}}}
	report := testkit.Must(verify.Formula(t.Context(), f, verify.Options{Reduction: reduction.Options{Construction: reduction.Star}}))
	var page strings.Builder
	testkit.Must(0, Report(&page, "f", report))
	b := openPage(t, page.String())
	b.Resize(400, 700)
	const fits = `totals.scrollWidth <= totals.clientWidth && document.documentElement.scrollWidth <= innerWidth`
	b.Expect(`[innerWidth, [...totals.rows].every(row => row.offsetHeight < 40), `+fits+`]`, "400,true,true")
	b.Run(`totals.querySelector(".number").click()`)
	b.Expect(`document.documentElement.scrollWidth <= innerWidth`, "true")
}

func TestProseKeepsEveryNumberAndName(t *testing.T) {
	for sentence, want := range map[string]string{
		"time 5447/1840 (≈ 2.96033), energy 4":      "time [≈2.96033|5447/1840], energy 4",
		"(123456789012345678901234567890) is large": "([≈1.23457e+29|123456789012345678901234567890]) is large",
		"u123456789012345678 in 007 or 2/4 or 1/0":  "u123456789012345678 in 007 or 2/4 or 1/0",
	} {
		got := ""
		for _, p := range prose(sentence) {
			if p.Exact != "" {
				p.Shown = "[" + p.Shown + "|" + p.Exact + "]"
			}
			got += p.Shown
		}
		if got != want {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}

func TestEveryKindOfResultHasAPage(t *testing.T) {
	in := testkit.AwkwardInstance()
	for want, options := range map[string]solver.Options{
		`id="diagram"`:        {},
		"Pieces of the front": {Objective: delivery.Front},
		"<th>value</th>":      {Epsilon: rational.New(1, 2)},
		"<th>deadline</th>":   {Deadline: rational.Int(1000)},
		`id="instance"`:       {HasDeadline: true},
	} {
		if page := solvedPage(t, in, options); !strings.Contains(page, want) || strings.Count(page, "<script") != 1 {
			t.Errorf("%+v: no %s, or a script, in\n%s", options, want, page)
		}
	}
	var page strings.Builder
	testkit.Must(0, SolveReport(&page, "g", solver.Options{}, &delivery.Result{Status: delivery.Unknown}))
	if !strings.Contains(page.String(), "Stopped before any schedule was found.") {
		t.Error(page.String())
	}
}
