package main

import (
	"context"
	"flag"
	"fmt"
	"os"
	"os/signal"
	"time"
)

func main() {
	timeout := flag.Duration("timeout", time.Minute, "the time that z3 and CBC get for each instance")
	folder := flag.String("planar", "fixtures/planar", "the folder of formulas for the growth table")
	only := flag.String("only", "", "run one part: compare or growth")
	flag.Parse()
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt)
	var err error
	if *only != "growth" {
		err = compare(ctx, *timeout)
	}
	if *only != "compare" && err == nil {
		err = growth(ctx, *folder)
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
