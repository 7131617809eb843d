//go:build !unix

package program

import "os/exec"

// Without process groups only the program itself is stopped. A child shows by the pipe that it keeps open.

func isolate(*exec.Cmd) {}

func groupLives(*exec.Cmd) bool { return false }

func killGroup(cmd *exec.Cmd) {
	_ = cmd.Process.Kill() // it may be gone
}
