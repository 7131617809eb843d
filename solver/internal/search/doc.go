// Package search solves delivery exactly, on any instance, by branching over the order of agents.
//
// A label stands for a line segment of partial schedules (segment.go,
// expand.go). A backward pass in which agents are cloned freely bounds the cost
// to finish from below (bound.go). The search then asks for the cheapest
// schedule within a limit that starts at that bound and widens (minimize.go).
//
// Two engines answer that question, and take turns with growing effort.
// One follows the route, best first, and prunes by dominance (ordered.go). The other
// lays out all viable labels as a graph and resolves the contest for agents out
// of order, learning from conflicts (contested.go).
//
// The package sees lengths, velocities and weights, and nothing else.
package search
