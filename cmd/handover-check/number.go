package main

import "math/big"

// A num is an exact number. It never changes once it is made, so it can be shared.
// nil stands for ∞, which only add, the comparisons and show take.
type num = *big.Rat

var (
	zero = new(big.Rat)
	one  = big.NewRat(1, 1)
)

// whole is a number with room for a short numerator, which saves an allocation in the fast paths below.
// They also skip the gcd that big.Rat would take.
type whole struct {
	value big.Rat
	room  [4]big.Word
}

func newWhole() num {
	w := new(whole)
	w.value.Num().SetBits(w.room[:0])
	return &w.value
}

func add(a, b num) num {
	switch {
	case a == nil || b == nil:
		return nil
	case a.Sign() == 0:
		return b
	case b.Sign() == 0:
		return a
	case a.IsInt() && b.IsInt():
		sum := newWhole()
		sum.Num().Add(a.Num(), b.Num())
		return sum
	}
	return new(big.Rat).Add(a, b)
}

func sub(a, b num) num {
	switch {
	case b.Sign() == 0:
		return a
	case a.IsInt() && b.IsInt():
		difference := newWhole()
		difference.Num().Sub(a.Num(), b.Num())
		return difference
	}
	return new(big.Rat).Sub(a, b)
}

func mul(a, b num) num {
	switch {
	case a.Sign() == 0 || b.Sign() == 0:
		return zero
	case a.IsInt() && b.IsInt():
		product := newWhole()
		product.Num().Mul(a.Num(), b.Num())
		return product
	}
	return new(big.Rat).Mul(a, b)
}

func div(a, b num) num {
	return new(big.Rat).Quo(a, b)
}

func compare(a, b num) int {
	switch {
	case a == b:
		return 0
	case a == nil:
		return 1
	case b == nil:
		return -1
	case a.IsInt() && b.IsInt():
		return a.Num().Cmp(b.Num())
	}
	return a.Cmp(b)
}

func less(a, b num) bool  { return compare(a, b) < 0 }
func equal(a, b num) bool { return compare(a, b) == 0 }

func least(a, b num) num {
	if less(b, a) {
		return b
	}
	return a
}

func greatest(a, b num) num {
	if less(a, b) {
		return b
	}
	return a
}

// between is the number at the given share of the way from a to b.
func between(a, b, share num) num {
	return add(a, mul(share, sub(b, a)))
}

// root is the share of the way at which a linear function is 0, given its values at the two ends. They must differ.
func root(first, last num) num {
	return div(first, sub(first, last))
}
