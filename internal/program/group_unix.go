//go:build unix

package program

import (
	"os/exec"
	"syscall"
)

func isolate(cmd *exec.Cmd) { cmd.SysProcAttr = &syscall.SysProcAttr{Setpgid: true} }

func groupLives(cmd *exec.Cmd) bool {
	group := cmd.Process.Pid
	hasMembers := syscall.Kill(-group, 0) == nil
	return hasMembers && !onlyZombies(group)
}

func signalGroup(cmd *exec.Cmd, signal syscall.Signal) {
	// Either may be gone. The second catches a program that has left its group.
	_ = syscall.Kill(-cmd.Process.Pid, signal)
	_ = cmd.Process.Signal(signal)
}

func killGroup(cmd *exec.Cmd) { signalGroup(cmd, syscall.SIGKILL) }

// PauseAll suspends every running program, and starts no other, until resume is called.
// The terminal's Ctrl-Z does not reach them, since they have their own groups.
func PauseAll() (resume func()) {
	starting.Lock()
	forEachRunning(func(cmd *exec.Cmd) { signalGroup(cmd, syscall.SIGSTOP) })
	return func() {
		forEachRunning(func(cmd *exec.Cmd) { signalGroup(cmd, syscall.SIGCONT) })
		starting.Unlock()
	}
}
