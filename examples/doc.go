// Package examples holds starting points to copy: a reduction and a solver in Python,
// and an Example of the whole library. It exports nothing.
package examples
