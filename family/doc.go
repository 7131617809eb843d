// Package family makes seeded delivery instances. The same seed gives the same instance on every platform.
//
// A [Sample] makes small instances that are built to trip solvers up.
package family
