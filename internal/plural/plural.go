// Package plural counts things in messages.
package plural

import "strconv"

// Count writes "1 edge" or "2 edges".
func Count(n int, noun string) string {
	if n != 1 {
		noun += "s"
	}
	return strconv.Itoa(n) + " " + noun
}
