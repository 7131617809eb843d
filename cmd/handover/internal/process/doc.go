// Package process looks after the running command: signals, memory, progress and SAT workers.
package process
