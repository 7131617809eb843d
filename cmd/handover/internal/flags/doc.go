// Package flags declares the flags that commands share, and reads their values.
package flags
