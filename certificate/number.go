package certificate

import (
	"cmp"
	"math"
	"math/big"
	"math/bits"
)

// A num is an exact number. It never changes once it is made, so it can be shared.
// It is in lowest terms, and in two words if it fits, since math/big is many times slower.
type num struct {
	top, bottom int64    // bottom is above 0, and top above math.MinInt64
	long        *big.Rat // if it does not fit; then the words are 0
}

var (
	// infinity is the zero value. Only add, the comparisons and String take it, and div as a dividend.
	infinity num
	zero     = num{top: 0, bottom: 1}
	one      = num{top: 1, bottom: 1}
)

func fromRat(r *big.Rat) num {
	if r.Num().BitLen() < 64 && r.Denom().BitLen() < 64 {
		return num{top: r.Num().Int64(), bottom: r.Denom().Int64()}
	}
	return num{long: r}
}

func (a num) short() bool { return a.bottom != 0 }

func (a num) rat() *big.Rat {
	if a.short() {
		return big.NewRat(a.top, a.bottom)
	}
	return a.long
}

func (a num) Sign() int {
	if a.short() {
		return cmp.Compare(a.top, 0)
	}
	return a.long.Sign()
}

// String is short enough for a message.
func (a num) String() string { return shorten(a.exact()) }

func (a num) exact() string {
	if a == infinity {
		return "∞"
	}
	return a.rat().RatString()
}

func magnitude(a int64) uint64 { return uint64(max(a, -a)) }

// times reports whether the product fits in half the range, so that two products can be added.
func times(a, b int64) (product int64, fits bool) {
	high, low := bits.Mul64(magnitude(a), magnitude(b))
	return a * b, high == 0 && low <= math.MaxInt64/2
}

// gcd is Euclid's algorithm, for a b above 0.
func gcd(a, b int64) int64 {
	for b > 1 {
		a, b = b, int64(magnitude(a))%b
	}
	if b == 1 {
		return 1
	}
	return a
}

func add(a, b num) num {
	switch {
	case a == infinity || b == infinity:
		return infinity
	case a == zero:
		return b
	case b == zero:
		return a
	case a.short() && b.short():
		common := gcd(a.bottom, b.bottom)
		left, leftFits := times(a.top, b.bottom/common)
		right, rightFits := times(b.top, a.bottom/common)
		bottom, bottomFits := times(a.bottom, b.bottom/common)
		if leftFits && rightFits && bottomFits {
			// Only a factor of both denominators can cancel.
			factor := gcd(left+right, common)
			return num{top: (left + right) / factor, bottom: bottom / factor}
		}
	}
	return fromRat(new(big.Rat).Add(a.rat(), b.rat()))
}

func sub(a, b num) num {
	b.top = -b.top
	if !b.short() {
		b.long = new(big.Rat).Neg(b.long)
	}
	return add(a, b)
}

func mul(a, b num) num {
	switch {
	case a == zero || b == zero:
		return zero
	case a.short() && b.short():
		first, second := gcd(a.top, b.bottom), gcd(b.top, a.bottom)
		top, topFits := times(a.top/first, b.top/second)
		bottom, bottomFits := times(a.bottom/second, b.bottom/first)
		if topFits && bottomFits {
			return num{top: top, bottom: bottom}
		}
	}
	return fromRat(new(big.Rat).Mul(a.rat(), b.rat()))
}

func div(a, b num) num {
	switch {
	case a == infinity || b == one:
		return a
	case b.short() && b != zero:
		return mul(a, num{top: b.bottom * int64(b.Sign()), bottom: int64(magnitude(b.top))})
	}
	return fromRat(new(big.Rat).Quo(a.rat(), b.rat()))
}

func compare(a, b num) int {
	switch {
	case a.bottom == b.bottom && a.long == b.long:
		return cmp.Compare(a.top, b.top)
	case a == infinity:
		return 1
	case b == infinity:
		return -1
	case a.Sign() != b.Sign():
		return cmp.Compare(a.Sign(), b.Sign())
	case a.short() && b.short():
		leftHigh, leftLow := bits.Mul64(magnitude(a.top), uint64(b.bottom))
		rightHigh, rightLow := bits.Mul64(magnitude(b.top), uint64(a.bottom))
		return a.Sign() * cmp.Or(cmp.Compare(leftHigh, rightHigh), cmp.Compare(leftLow, rightLow))
	}
	return a.rat().Cmp(b.rat())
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
func between(a, b, share num) num { return add(a, mul(share, sub(b, a))) }

// root is the share of the way at which a linear function is 0, given its values at the two ends. They must differ.
func root(first, last num) num { return div(first, sub(first, last)) }
