//go:build !unix

package process

// ShareSuspension has nothing to do where no signal suspends a process.
func ShareSuspension() {}
