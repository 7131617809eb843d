// Package delivery is the vocabulary of Handover: instances, points, schedules
// and results, the files that hold them, and the evaluator.
//
// Agents start on nodes of a graph and relay one package from a source to a target. An edge may be one-way,
// or longer one way than the other. Each agent has a velocity, and a weight, which is the energy it spends on
// a unit of distance. It may be faster or lighter without the package.
//
// [ReadInstance] reads the JSON format, and a [Builder] makes an instance from names or from network files.
//
// [Replay] computes the time and energy of a schedule by equations (1) and (2)
// of Bärtschi, Graf and Mihalák (2018). It shares no logic with the solvers, so
// that it can vouch for them.
package delivery
