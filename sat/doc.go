// Package sat is the formula side of Handover: formulas in conjunctive normal
// form, DIMACS files, planarity, generation, and certified solving.
//
// A formula can be planar in two senses.
//
// It has a planar graph if its variables and clauses, with an edge from each
// clause to each of its variables, can be drawn without crossings. This is the
// usual sense. [FindObstruction] tests it.
//
// It is in the paper's form, that of Bärtschi, Graf and Mihalák (2018), if such a
// drawing also has room for a cycle through the variables in the order 1, 2, …,
// and each variable has its positive literals on one side of the cycle and its
// negative ones on the other. The reduction needs this for a planar instance.
// [Embed] tests it, and [Planarize] puts any formula into that form.
//
// [Solve] uses gophersat and trusts none of its answers: a model is checked
// against the formula, and a refutation by reverse unit propagation.
// [Workers] run hard solves in processes that can be ended.
package sat
