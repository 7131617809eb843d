// Package program runs a program under test, without a shell and in a process group of its own.
package program
