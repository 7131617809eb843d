// Package verify is the front door for checking.
//
// [Formula] builds G(F), solves it with the general exact solver, solves F with
// gophersat, and compares. Neither side knows of the other. [Sweep] does so for
// many formulas, with this module's reduction or an outside program's.
//
// [Schedule] checks one schedule, [Stress] tests an outside delivery solver, and
// [WriteSuite] writes instances with their answers. Sweep and Stress shrink what
// fails. [Claims] runs the statements of the paper.
package verify
