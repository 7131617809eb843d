// Package draw makes self-contained SVG pictures of formulas, instances, schedules and fronts.
//
// Colours come from the Okabe-Ito palette, and never carry a meaning alone: a
// shape, a dash or a label goes with each. Floats appear here only to place ink.
package draw
