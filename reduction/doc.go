// Package reduction turns a formula F into the delivery instance G(F), and
// translates between assignments of the one and schedules of the other.
//
// Each variable is a pair of paths, and each path a row of slots: a short edge
// that starts at a fast agent, a dock, and a long edge. A slow agent reaches the
// dock just in time, from a clause or from a node of its own. A clause has one
// agent fewer than literals, so it cannot serve a route that falsifies it.
//
// The [Paper] construction is that of Bärtschi, Graf and Mihalák (2018). Its
// proof has a gap when handovers may happen inside edges. [Graded] and [Compact]
// close the gap, so the paper's theorem stands. [Geometric] shows that the energy
// has no constant-factor approximation, and [Star], on another graph, that the problem is hard on trees.
package reduction
