// Package export writes instances for other tools: as graphs, and as problems for SMT and MILP solvers.
package export
