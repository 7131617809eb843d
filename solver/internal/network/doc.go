// Package network holds an instance in the form that the solvers work on. It
// keeps lengths, velocities and weights, and no names.
package network
