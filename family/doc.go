// Package family makes seeded delivery instances. The same seed gives the same instance on every
// platform, because every choice is made in whole numbers.
//
// [Generate] makes instances like those that people bring, of any size.
// A [Sample] makes small ones that are built to trip solvers up.
package family
