// Handover verifies reductions from SAT to package delivery, and solves delivery instances exactly.
//
// Run "handover help" for the commands.
package main
