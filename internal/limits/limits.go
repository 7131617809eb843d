// Package limits names every bound that Handover puts on its input.
package limits

import "fmt"

// A Limit is the largest accepted amount of something.
type Limit struct {
	Name string
	Max  int
}

// The limits. The manual lists them, and a test keeps the two in step.
var (
	FileBytes     = Limit{"file size in bytes after unpacking", 256 << 20}
	Variables     = Limit{"variables", 2_000_000}
	Clauses       = Limit{"clauses", 5_000_000}
	Literals      = Limit{"literals", 20_000_000}
	Nodes         = Limit{"nodes", 2_000_000}
	Edges         = Limit{"edges", 5_000_000}
	Agents        = Limit{"agents", 2_000_000}
	Digits        = Limit{"digits of a number", 10_000}
	Exponent      = Limit{"exponent of a number", 1_000}
	Nesting       = Limit{"JSON nesting and XML nesting", 64}
	Columns       = Limit{"columns of a table", 16_384}
	Slots         = Limit{"slots of G(F)", 200_000}
	GrowingDigits = Limit{"digits of a length in the geometric or star construction", 4_000}
	StarLeaves    = Limit{"options of the star construction", 10_000}
	EncodingSize  = Limit{"agents times (nodes + agents) in an smt2 or lp export", 2_000_000}
	ProgramOutput = Limit{"output in bytes of a program under test", 64 << 20}
	Cases         = Limit{"cases in one sweep, stress test or suite", 10_000_000}
	TableNodes    = Limit{"nodes for fast-dp", 4_000}
)

// All lists the limits in the manual's order.
func All() []Limit {
	return []Limit{
		FileBytes, Variables, Clauses, Literals, Nodes, Edges, Agents,
		Digits, Exponent, Nesting, Columns, Slots, GrowingDigits, StarLeaves, EncodingSize, ProgramOutput, Cases, TableNodes,
	}
}

// Check returns an error that names the limit if amount is past it.
func (l Limit) Check(amount int) error {
	if amount <= l.Max {
		return nil
	}
	return l.Exceeded()
}

// Exceeded returns the error for an amount past the limit.
// Errors of one limit are equal, so [errors.Is] finds them.
func (l Limit) Exceeded() error { return exceeded(l) }

type exceeded Limit

func (e exceeded) Error() string {
	return fmt.Sprintf("past the limit on %s, which is %d", e.Name, e.Max)
}
