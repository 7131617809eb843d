// Package search is the exact search over the orders of agents. docs/search.md teaches the method, and has a glossary.
//
// It solves a resource-constrained shortest-path problem by labeling, under abstraction refinement.
// strategy.go has the one loop that decides what to do next. Its parts are these types:
//
//   - [labeling] is A*, backward from the target, with agents cloned freely. It drives
//     a [queue], a [mover], an [expander], a [dominance] test and a [pricer].
//   - [labelGraph] is what that builds. A dominated piece is not thrown away, but becomes an arc.
//   - [supply] says which agents are told apart, and [bounds] what has been proved.
//   - [layout] hands the graph to package contest, if its cheapest route needs a clone.
//
// Each route is replayed exactly (replay.go), and one that falls short refines the graph (refine.go).
// beam.go looks for good schedules on the side, and rebate.go for a better bound.
// front.go builds the Pareto front from many searches, and prove.go writes a certificate.
package search
