// Package files reads and writes the files that a command line names.
package files
