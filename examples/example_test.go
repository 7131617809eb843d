package examples_test

import (
	"bytes"
	"context"
	"fmt"
	"log"
	"os"
	"strings"

	"github.com/handover/handover/delivery"
	"github.com/handover/handover/draw"
	"github.com/handover/handover/export"
	"github.com/handover/handover/sat"
	"github.com/handover/handover/verify"
)

// This reads a formula, verifies it, writes the certificate, checks a schedule, exports and draws.
func Example() {
	if err := tour(context.Background()); err != nil {
		log.Fatal(err)
	}
	// Output:
	// confirmed: The formula is satisfiable, and a schedule meets the threshold.
	// certificate: assignment.txt delivery.cert formula.cnf instance.json
	// valid and optimal: time 128, energy 14
	// smt2: true, svg: true
}

func tour(ctx context.Context) error {
	formula, _, err := sat.ReadDIMACS("f.cnf", strings.NewReader("p cnf 2 2\n1 2 0\n-1 0\n"), sat.ReadOptions{})
	if err != nil {
		return err
	}
	report, err := verify.Formula(ctx, formula, verify.Options{Certify: true})
	if err != nil {
		return err
	}
	fmt.Println(report)
	if err := certify(report); err != nil {
		return err
	}

	instance := report.Reduction.Instance
	schedule, err := report.Reduction.Schedule(report.Formula.Assignment)
	if err != nil {
		return err
	}
	checked, err := verify.Schedule(ctx, instance, &delivery.Claim{Schedule: schedule}, verify.ScheduleOptions{Optimal: true})
	if err != nil {
		return err
	}
	fmt.Println(checked)

	var smt, svg bytes.Buffer
	if _, err := export.Write(&smt, instance, export.SMT2, export.Question{}); err != nil {
		return err
	}
	if err := draw.Schedule(&svg, instance, schedule); err != nil {
		return err
	}
	fmt.Printf("smt2: %v, svg: %v\n", strings.Contains(smt.String(), "(check-sat)"), strings.Contains(svg.String(), "</svg>"))
	return nil
}

func certify(report *verify.Report) error {
	folder, err := os.MkdirTemp("", "proof")
	if err != nil {
		return err
	}
	defer func() { _ = os.RemoveAll(folder) }()
	if err := report.WriteCertificate(folder); err != nil {
		return err
	}
	files, err := os.ReadDir(folder)
	fmt.Print("certificate:")
	for _, file := range files {
		fmt.Print(" ", file.Name())
	}
	fmt.Println()
	return err
}
