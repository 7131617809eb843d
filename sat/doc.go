// Package sat is the formula side of Handover: formulas in conjunctive normal
// form, DIMACS files, planarity, generation, and certified solving.
//
// Planar means planar in the sense of Bärtschi, Graf and Mihalák (2018): the
// variables lie on a cycle in the order 1, 2, …, each clause lies inside or
// outside it and is joined to its variables without crossings, and each variable
// has its positive literals on one side and its negative ones on the other.
//
// [Solve] uses gophersat and trusts none of its answers: a model is checked
// against the formula, and a refutation by reverse unit propagation.
// [Workers] run hard solves in processes that can be ended.
package sat
