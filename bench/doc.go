// Bench compares Handover with z3 and CBC on the same instances, and measures
// its growth on the planar fixtures. Run it from the root of the repository:
//
//	go run ./bench
package main
