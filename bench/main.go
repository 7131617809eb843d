package main

import (
	"context"
	"flag"
	"fmt"
	"os"
	"os/signal"
	"regexp"
	"time"
)

func main() {
	timeout := flag.Duration("timeout", time.Minute, "the time that z3 and CBC get for each instance")
	folder := flag.String("planar", "fixtures/planar", "the folder of formulas for the growth table")
	only := flag.String("only", "", "run one part: compare, growth, hard, certificates, directed or planarize")
	commit := flag.String("baseline", "7b97f3f", "the commit to time the hard instances against")
	rows := regexp.MustCompile("")
	flag.TextVar(rows, "rows", rows, "a regular expression for the hard instances to run")
	hardTimeout := flag.Duration("hard-timeout", 10*time.Second, "the time for each solve of a hard instance")
	flag.Parse()
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt)
	var err error
	wanted := func(part string) bool { return err == nil && (*only == "" || *only == part) }
	if wanted("compare") {
		err = compare(ctx, *timeout)
	}
	if wanted("growth") {
		err = growth(ctx, *folder)
	}
	if wanted("hard") {
		err = inWorkshop(ctx, func(w *workshop, ctx context.Context) error { return w.hard(ctx, *commit, rows, *hardTimeout) })
	}
	if wanted("certificates") {
		err = inWorkshop(ctx, (*workshop).certificates)
	}
	if wanted("directed") {
		err = inWorkshop(ctx, (*workshop).directed)
	}
	if wanted("planarize") {
		err = planarize(ctx)
	}
	if stop(); err != nil {
		fmt.Fprintln(os.Stderr, "bench:", err)
		os.Exit(1)
	}
}

func inSeconds(d time.Duration) string {
	if d < time.Second/10 {
		return fmt.Sprintf("%.2f ms", d.Seconds()*1000)
	}
	return fmt.Sprintf("%.2f s", d.Seconds())
}
