// Bench compares Handover with z3 and CBC on the same instances, measures its growth on the
// planar fixtures, and times hard instances beside an earlier commit. Run it from the root of the repository:
//
//	go run ./bench
package main
