// Package route finds a way through an acyclic graph whose arcs draw on shared
// resources, such that no resource is overdrawn.
//
// It first shrinks the graph to the choices that matter (reduce.go). It then
// states those as constraints (encode.go) for a conflict-driven search, which
// branches wherever the last dead ends point, not in the order of the route.
package route
