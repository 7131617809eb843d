// Package terminal writes text for people, warnings and errors, and names the exit codes.
package terminal
