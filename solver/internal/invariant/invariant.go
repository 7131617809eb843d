// Package invariant asserts what the algorithms rely on. The assertions run in
// every test, and in a binary built with the tag "checking"; elsewhere they
// cost one branch.
package invariant

import (
	"os"
	"slices"
	"strings"
	"testing"
)

// Checking says whether assertions run. Guard every call of [Assert] with it,
// so that the condition is not even computed otherwise.
var Checking = checkingBuild || testing.Testing() && !benchmarking()

// benchmarking reads the arguments itself, because flags are not yet parsed when packages start.
func benchmarking() bool {
	return slices.ContainsFunc(os.Args, func(argument string) bool {
		return strings.HasPrefix(argument, "-test.bench")
	})
}

// Assert panics unless the stated claim holds.
func Assert(holds bool, claim string) {
	if !holds {
		panic("broken invariant: " + claim)
	}
}
