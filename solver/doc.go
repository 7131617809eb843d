// Package solver finds optimal delivery schedules. [Solve] is its one entry point.
//
// Each algorithm has a file that opens with its idea, its bound and when it
// applies. Below, n counts nodes, m edges and k agents, and bounds count
// arithmetic operations. "The paper" is Bärtschi, Graf and Mihalák, "Collective
// fast delivery by energy-efficient agents" (2018).
//
// The package knows nothing of formulas or reductions. It sees lengths,
// velocities and weights, decides everything in exact rationals, and returns no
// schedule that the evaluator of package delivery has not replayed.
package solver
