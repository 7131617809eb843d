package main

import "slices"

// A bag is a sorted list of groups, with repeats: a label's draws, or the uses of a link. It never changes once it is made.
type bag []int

func (b bag) count(group int) int {
	first, _ := slices.BinarySearch(b, group)
	beyond, _ := slices.BinarySearch(b, group+1)
	return beyond - first
}

// among reports whether the other bag has each group at least as often.
func (b bag) among(other bag) bool {
	for _, group := range b {
		i, found := slices.BinarySearch(other, group)
		if !found {
			return false
		}
		other = other[i+1:]
	}
	return true
}

func (b bag) plus(other bag) bag {
	both := slices.Concat(b, other)
	slices.Sort(both)
	return both
}
