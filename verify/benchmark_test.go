package verify

import (
	"fmt"
	"path/filepath"
	"testing"

	"github.com/handover/handover/delivery"
	"github.com/handover/handover/internal/testkit"
	"github.com/handover/handover/sat"
)

func readFormula(path string) *sat.Formula {
	f, _, err := sat.ReadDIMACS(path, testkit.Open(path), sat.ReadOptions{})
	return testkit.Must(f, err)
}

func planarFixtures(pattern string) []string {
	return testkit.Must(filepath.Glob(testkit.Root("fixtures", "planar", "planar-"+pattern+".cnf")))
}

func benchmarkVerify(b *testing.B, name string, f *sat.Formula, options Options) {
	b.Run(name, func(b *testing.B) {
		b.ReportAllocs()
		for b.Loop() {
			if r := testkit.Must(Formula(b.Context(), f, options)); r.Verdict != Confirmed || !options.Decide && r.Delivery.Status != delivery.Optimal {
				b.Fatal(r.Verdict, r.Delivery.Status)
			}
		}
	})
}

func BenchmarkPlanar(b *testing.B) {
	for _, path := range planarFixtures("*") {
		benchmarkVerify(b, filepath.Base(path), readFormula(path), Options{})
	}
}

func BenchmarkGenerated(b *testing.B) {
	for seed := range uint64(4) {
		for _, want := range []sat.Want{sat.WantSat, sat.WantUnsat} {
			f, _, err := sat.Generate(sat.GenerateOptions{Variables: 1000, Clauses: 3000, Want: want, Seed: seed})
			benchmarkVerify(b, fmt.Sprint(want, "-", seed), testkit.Must(f, err), Options{})
		}
	}
}

func BenchmarkDecide(b *testing.B) {
	for _, row := range testkit.Table(testkit.Corpus(b, "dimacs", "index.tsv")) {
		if row[3] != "refuse" && len(row[1]) > 1 {
			benchmarkVerify(b, row[0], readFormula(testkit.Corpus(b, "dimacs", row[0])), Options{Decide: true})
		}
	}
}

func BenchmarkSweep10000(b *testing.B) {
	b.ReportAllocs()
	for b.Loop() {
		if s := testkit.Must(Sweep(b.Context(), SweepOptions{Campaign: Campaign{Count: 10000, Seed: 1}})); s.Passed != 10000 {
			b.Fatal(s.Failure)
		}
	}
}
