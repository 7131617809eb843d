// Package draw makes self-contained SVG pictures of formulas, instances, schedules
// and fronts, and an HTML report of a verification or a solve. A function that refuses its
// input has written nothing.
//
// Colours come from the Okabe-Ito palette, and never carry a meaning alone: a
// shape, a dash or a label goes with each. Floats appear here only to place ink.
package draw
