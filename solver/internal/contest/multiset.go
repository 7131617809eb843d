// Multisets of resources, held as sorted slices.

package contest

import "slices"

// occurrences returns how often the item occurs.
func occurrences(set []int32, item int32) int {
	first, _ := slices.BinarySearch(set, item)
	end := first
	for end < len(set) && set[end] == item {
		end++
	}
	return end - first
}

// isSubset reports whether b has at least as many of each item as a.
func isSubset(a, b []int32) bool {
	for len(a) > 0 {
		if len(a) > len(b) || a[0] < b[0] {
			return false
		}
		if a[0] == b[0] {
			a = a[1:]
		}
		b = b[1:]
	}
	return true
}

// appendUnion appends all items of a and b to dst, in order.
func appendUnion(dst, a, b []int32) []int32 {
	for len(a) > 0 && len(b) > 0 {
		if b[0] < a[0] {
			a, b = b, a
		}
		dst, a = append(dst, a[0]), a[1:]
	}
	return append(append(dst, a...), b...)
}
