package rational

import (
	"math"
	"math/big"
	"math/bits"
	"slices"
	"sync"
)

// adopt takes over a number in lowest terms.
func adopt(r *big.Rat) Rat {
	num, den := r.Num(), r.Denom()
	if num.IsInt64() && den.IsInt64() && num.Int64() != math.MinInt64 {
		return Rat{num: num.Int64(), denMinus: den.Int64() - 1}
	}
	numMantissa, numExponent := leadingBits(num)
	denMantissa, denExponent := leadingBits(den)
	estimate := math.Ldexp(float64(num.Sign())*numMantissa/denMantissa, numExponent-denExponent)
	return Rat{num: int64(math.Float64bits(estimate)), large: r}
}

// leadingBits returns the magnitude as about mantissa · 2^exponent.
func leadingBits(n *big.Int) (mantissa float64, exponent int) {
	const wordsInDouble = 1 + 64/bits.UintSize
	words := n.Bits()
	skipped := max(0, len(words)-wordsInDouble)
	for i := len(words) - 1; i >= skipped; i-- {
		mantissa = mantissa*(1<<bits.UintSize) + float64(words[i])
	}
	return mantissa, skipped * bits.UintSize
}

// estimate is within a few roundings of x, unless it overflows or underflows.
func (x Rat) estimate() float64 {
	if x.large != nil {
		return math.Float64frombits(uint64(x.num))
	}
	return float64(x.num) / float64(x.denMinus+1)
}

const (
	// estimateError is more than the relative error of two estimates together.
	estimateError = 0x1p-48
	// tinyEstimate is far above the error of an underflow.
	tinyEstimate = 1e-300
)

// cmpLarge multiplies out only if the estimates cannot tell. An infinite one never can.
func cmpLarge(x, y Rat) int {
	a, b := x.estimate(), y.estimate()
	doubt := estimateError*(math.Abs(a)+math.Abs(b)) + tinyEstimate
	switch {
	case a-b > doubt:
		return 1
	case b-a > doubt:
		return -1
	case x.Equal(y):
		return 0
	}
	return x.view().Cmp(y.view())
}

// fraction returns a number whose parts are still to be set. They must then be in lowest terms.
func fraction() (r *big.Rat, num, den *big.Int) {
	r = new(big.Rat).SetInt64(0) // so that Denom returns the number's own
	return r, r.Num(), r.Denom()
}

// sumLarge is Knuth's addition, whose common divisors are of far shorter numbers than those of big.Rat.
func sumLarge(x, y *big.Rat, combine func(sum, a, b *big.Int) *big.Int) Rat {
	r, num, den := fraction()
	t := scratches.Get().(*scratch)
	defer scratches.Put(t)
	shared, left, right := &t.shared, &t.left, &t.right
	if x.IsInt() || y.IsInt() {
		combine(num, left.Mul(x.Num(), y.Denom()), right.Mul(y.Num(), x.Denom()))
		den.Mul(x.Denom(), y.Denom())
		return adopt(r)
	}
	setGCD(shared, x.Denom(), y.Denom())
	xRest, yRest := t.divide(&t.first, x.Denom(), shared), t.divide(&t.second, y.Denom(), shared)
	combine(num, left.Mul(yRest, x.Num()), right.Mul(xRest, y.Num()))
	if num.Sign() == 0 {
		return Rat{}
	}
	if setGCD(left, num, shared); left.BitLen() > 1 {
		num.QuoRem(num, left, &t.remainder)
	}
	den.Mul(xRest, t.divide(right, y.Denom(), left))
	return adopt(r)
}

// productLarge returns (a/b)·(c/d), and cancels first. Both factors are in lowest terms, and not 0.
func productLarge(a, b, c, d *big.Int) Rat {
	r, num, den := fraction()
	t := scratches.Get().(*scratch)
	defer scratches.Put(t)
	setGCD(&t.shared, a, d)
	a, d = t.divide(&t.first, a, &t.shared), t.divide(&t.second, d, &t.shared)
	setGCD(&t.shared, c, b)
	c, b = t.divide(&t.left, c, &t.shared), t.divide(&t.right, b, &t.shared)
	num.Mul(a, c)
	if den.Mul(b, d).Sign() < 0 {
		num.Neg(num)
		den.Neg(den)
	}
	return adopt(r)
}

// scratch holds the numbers that an operation needs on its way. To allocate them would cost as much as the arithmetic.
type scratch struct{ shared, first, second, left, right, remainder big.Int }

var scratches = sync.Pool{New: func() any { return new(scratch) }}

// divide returns n over a positive divisor of it. That is n itself if the divisor is 1, and else the given place.
func (t *scratch) divide(place, n, divisor *big.Int) *big.Int {
	if divisor.BitLen() == 1 {
		return n
	}
	place.QuoRem(n, divisor, &t.remainder)
	return place
}

// setGCD takes numbers other than 0. Mostly one fits a word, and then Euclid's first step leaves only words.
func setGCD(shared, a, b *big.Int) {
	if len(a.Bits()) == 1 {
		a, b = b, a
	}
	if len(b.Bits()) > 1 {
		shared.GCD(nil, nil, a, b)
		return
	}
	divisor, rest := uint(b.Bits()[0]), uint(0)
	for _, word := range slices.Backward(a.Bits()) {
		_, rest = bits.Div(rest, uint(word), divisor)
	}
	shared.SetUint64(uint64(gcdWords(uint64(rest), uint64(divisor))))
}
