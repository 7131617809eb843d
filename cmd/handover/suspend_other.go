//go:build !unix

package main

// shareSuspension has nothing to do where no signal suspends a process.
func shareSuspension() {}
