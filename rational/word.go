package rational

import (
	"math"
	"math/bits"
)

func magnitude(n int64) uint64 {
	if n < 0 {
		return uint64(-n)
	}
	return uint64(n)
}

// add64 and mul64 count MinInt64 as an overflow.
func add64(a, b int64) (int64, bool) {
	sum := a + b
	return sum, (a^sum)&(b^sum) >= 0 && sum != math.MinInt64
}

func mul64(a, b int64) (int64, bool) {
	high, low := bits.Mul64(magnitude(a), magnitude(b))
	return a * b, high == 0 && low <= math.MaxInt64
}

// gcd returns the greatest common divisor of n and the positive den.
func gcd(n, den int64) int64 {
	if den == 1 {
		return 1
	}
	return gcdWords(magnitude(n), uint64(den))
}

func gcdWords(a, b uint64) int64 {
	if b&(b-1) == 0 {
		return 1 << bits.TrailingZeros64(a|b)
	}
	// Numerators dwarf denominators, so one division saves many binary steps.
	a %= b
	if a == 0 {
		return int64(b)
	}
	twos := bits.TrailingZeros64(a | b)
	a >>= bits.TrailingZeros64(a)
	for b != 0 {
		b >>= bits.TrailingZeros64(b)
		a, b = min(a, b), max(a, b)-min(a, b)
	}
	return int64(a << twos)
}
