// Package delivery is the vocabulary of Handover: instances, points, schedules
// and results, the files that hold them, and the evaluator.
//
// Agents start on nodes of an undirected graph and relay one package from a
// source to a target. Each has a velocity, and a weight, which is the energy it
// spends on a unit of distance, loaded or not.
//
// [Replay] computes the time and energy of a schedule by equations (1) and (2)
// of Bärtschi, Graf and Mihalák (2018). It shares no logic with the solvers, so
// that it can vouch for them.
package delivery
