package input

import (
	"fmt"
	"iter"
	"strings"
)

// Closest returns the candidate that word is most likely a typo of.
func Closest(word string, candidates iter.Seq[string]) (best string, found bool) {
	const longestWord = 80 // bounds the quadratic comparison
	typed := []rune(strings.ToLower(strings.TrimSpace(word)))
	if len(typed) > longestWord {
		return "", false
	}
	fewest := 2
	if len(typed) > 4 {
		fewest = 3
	}
	for candidate := range candidates {
		if len(candidate) > 4*longestWord {
			continue
		}
		if edits := editDistance(typed, []rune(strings.ToLower(candidate))); edits < fewest {
			best, found, fewest = candidate, true, edits
		}
	}
	return best, found
}

// Hint returns a suggestion to append to a message, or nothing.
func Hint(word string, candidates iter.Seq[string]) string {
	if best, found := Closest(word, candidates); found {
		return fmt.Sprintf("; did you mean %q?", best)
	}
	return ""
}

// editDistance counts insertions, deletions, replacements and swaps of neighbours.
func editDistance(a, b []rune) int {
	if gap := max(len(a)-len(b), len(b)-len(a)); gap > 2 {
		return gap
	}
	width := len(b) + 1
	table := make([]int, (len(a)+1)*width)
	for i := 0; i <= len(a); i++ {
		for j := 0; j <= len(b); j++ {
			at := i*width + j
			if i == 0 || j == 0 {
				table[at] = i + j
				continue
			}
			table[at] = min(table[at-width], table[at-1], table[at-width-1]) + 1
			if a[i-1] == b[j-1] {
				table[at] = min(table[at], table[at-width-1])
			}
			if i > 1 && j > 1 && a[i-1] == b[j-2] && a[i-2] == b[j-1] {
				table[at] = min(table[at], table[at-2*width-2]+1)
			}
		}
	}
	return table[len(table)-1]
}
