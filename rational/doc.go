// Package rational provides the exact numbers that decide everything in Handover.
//
// A [Rat] is an immutable value. It lives in two machine words while its
// numerator and denominator fit, moves to math/big when they do not, and moves
// back when they fit again. Arithmetic on the small form does not allocate.
package rational
