// Package cdcl is a small conflict-driven search over Boolean choices.
//
// It is the delivery side's own. A verdict holds that side against an outside
// SAT solver, and would prove little if both sides ran the same code.
package cdcl
