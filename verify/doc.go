// Package verify holds a reduction against a SAT solver.
//
// [Formula] builds G(F), solves it with the general exact solver, solves F with
// gophersat, and compares. Neither side knows of the other. [Sweep] does so for
// many formulas, with this module's reduction or an outside program's, and
// [Stress] tests an outside delivery solver; both shrink what fails. [Claims]
// runs the statements of the paper.
package verify
