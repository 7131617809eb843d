package search

import (
	"fmt"
	"os"
	"time"
)

func envInt(name string, d int) int {
	fmt.Sscan(os.Getenv(name), &d)
	return d
}

var verbose = os.Getenv("V") != ""

func logf(f string, a ...any) {
	if verbose {
		fmt.Fprintf(os.Stderr, f+" @%.2f\n", append(a, time.Since(t0).Seconds())...)
	}
}

var t0 = time.Now()
