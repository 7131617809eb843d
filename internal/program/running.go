package program

import (
	"os/exec"
	"sync"
)

var (
	// running has the *exec.Cmd of each program as a key, so that signals can be passed on.
	running sync.Map
	// starting is held for reading while a program starts, so that whoever holds it for writing misses none.
	starting sync.RWMutex
)

func startTracked(cmd *exec.Cmd) error {
	starting.RLock()
	defer starting.RUnlock()
	if err := cmd.Start(); err != nil {
		return err
	}
	running.Store(cmd, true)
	return nil
}

func forEachRunning(visit func(*exec.Cmd)) {
	for cmd := range running.Range {
		visit(cmd.(*exec.Cmd))
	}
}

// KillAll kills every running program, and lets no other start. It is for a process that is about to exit.
func KillAll() {
	starting.Lock()
	forEachRunning(killGroup)
}
