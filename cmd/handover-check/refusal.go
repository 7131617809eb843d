package main

import (
	"fmt"
	"strconv"
)

// A refusal says why a file is not accepted. It unwinds the stack up to catch,
// so that no caller can overlook a broken rule and go on.
type refusal struct {
	line   int
	reason string
}

func (r *refusal) Error() string {
	if r.line == 0 {
		return r.reason
	}
	return fmt.Sprintf("line %d: %s", r.line, r.reason)
}

// noLine is the line of a refusal that is about a whole file.
const noLine = 0

// refuse does not return.
func refuse(line int, format string, args ...any) {
	panic(&refusal{line, fmt.Sprintf(format, args...)})
}

// catch runs work, and returns its refusal if there is one.
func catch(work func()) (refused *refusal) {
	defer func() {
		cause := recover()
		refused, _ = cause.(*refusal)
		if cause != nil && refused == nil {
			panic(cause)
		}
	}()
	work()
	return nil
}

// maxShown is how many bytes of a word or a number go into a reason, which should fit on a screen.
const maxShown = 80

func shorten(text string) string {
	if len(text) > maxShown {
		return text[:maxShown] + "…"
	}
	return text
}

// quote makes text from a file safe to print.
func quote(text string) string {
	return strconv.Quote(shorten(text))
}

func show(n num) string {
	return shorten(n.String())
}
