// Package search is the exact search over the orders of agents. docs/search.md teaches the method.
//
// An A* search runs backward from the target with agents cloned freely
// (graph.go, moves.go, expand.go). A piece that another dominates is not
// thrown away, but becomes an arc of the label graph (cover.go). If the cheapest
// route needs a clone, package contest finds the cheapest that needs none
// (routes.go). Each route is replayed exactly (replay.go), and one that falls
// short refines the graph (refine.go). minimize.go states the strategy, and
// front.go builds the Pareto front from it.
package search
