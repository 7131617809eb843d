package rational

import (
	"cmp"
	"math"
	"math/big"
	"math/bits"
)

// Rat is an exact rational number. The zero value is 0.
// Compare with [Rat.Equal] or [Rat.Cmp], not with ==.
type Rat struct {
	num      int64    // never MinInt64, so that negation cannot overflow; for a large number, the bits of its estimate
	denMinus int64    // the denominator less one, so that the zero value is 0/1
	large    *big.Rat // set only when the number does not fit above
}

// Int returns n as a Rat.
func Int(n int64) Rat {
	if n == math.MinInt64 {
		return adopt(new(big.Rat).SetInt64(n))
	}
	return Rat{num: n}
}

// New returns num/den. It panics if den is 0.
func New(num, den int64) Rat { return Int(num).Div(Int(den)) }

// FromBig returns the value of r, which it does not retain.
func FromBig(r *big.Rat) Rat { return adopt(new(big.Rat).Set(r)) }

// Big returns x as a new big.Rat.
func (x Rat) Big() *big.Rat { return new(big.Rat).Set(x.view()) }

// view returns x as a big.Rat that must not be changed.
func (x Rat) view() *big.Rat {
	if x.large != nil {
		return x.large
	}
	r := new(big.Rat).SetInt64(x.num)
	r.Denom().SetInt64(x.denMinus + 1) // already in lowest terms, so spare the gcd
	return r
}

// Add returns x + y.
func (x Rat) Add(y Rat) Rat {
	if x.large == nil && y.large == nil {
		if x.denMinus|y.denMinus == 0 {
			if sum, ok := add64(x.num, y.num); ok {
				return Rat{num: sum}
			}
		} else if sum, ok := addFractions(x.num, x.denMinus+1, y.num, y.denMinus+1); ok {
			return sum
		}
	}
	return sumLarge(x.view(), y.view(), (*big.Int).Add)
}

// addFractions cancels before it multiplies, which keeps most sums in one word.
func addFractions(a, b, c, d int64) (Rat, bool) {
	shared := gcd(b, d)
	bRest, dRest := b, d
	if shared != 1 {
		bRest, dRest = b/shared, d/shared
	}
	left, ok1 := mul64(a, dRest)
	right, ok2 := mul64(c, bRest)
	num, ok3 := add64(left, right)
	if !ok1 || !ok2 || !ok3 {
		return Rat{}, false
	}
	if num == 0 {
		return Rat{}, true
	}
	if g := gcd(num, shared); g != 1 {
		num, d = num/g, d/g
	}
	den, ok := mul64(bRest, d)
	return Rat{num: num, denMinus: den - 1}, ok
}

// Sub returns x − y.
func (x Rat) Sub(y Rat) Rat {
	if y.large != nil {
		return sumLarge(x.view(), y.large, (*big.Int).Sub)
	}
	y.num = -y.num
	return x.Add(y)
}

// Neg returns −x.
func (x Rat) Neg() Rat {
	if x.large != nil {
		return x.negLarge()
	}
	x.num = -x.num
	return x
}

func (x Rat) negLarge() Rat { return adopt(new(big.Rat).Neg(x.large)) }

// Abs returns |x|.
func (x Rat) Abs() Rat {
	if x.Sign() < 0 {
		return x.Neg()
	}
	return x
}

// Mul returns x · y.
func (x Rat) Mul(y Rat) Rat {
	if x.large == nil && y.large == nil {
		if x.denMinus|y.denMinus == 0 || x.num == 0 || y.num == 0 {
			if product, ok := mul64(x.num, y.num); ok {
				return Rat{num: product}
			}
		}
		a, b, c, d := x.num, x.denMinus+1, y.num, y.denMinus+1
		if g := gcd(a, d); g != 1 {
			a, d = a/g, d/g
		}
		if g := gcd(c, b); g != 1 {
			c, b = c/g, b/g
		}
		num, ok1 := mul64(a, c)
		den, ok2 := mul64(b, d)
		if ok1 && ok2 {
			return Rat{num: num, denMinus: den - 1}
		}
	}
	if x.IsZero() || y.IsZero() {
		return Rat{}
	}
	a, b := x.view(), y.view()
	return productLarge(a.Num(), a.Denom(), b.Num(), b.Denom())
}

// Div returns x / y. It panics if y is 0.
func (x Rat) Div(y Rat) Rat {
	if y.large == nil || x.IsZero() {
		return x.Mul(y.Inv())
	}
	a := x.view()
	return productLarge(a.Num(), a.Denom(), y.large.Denom(), y.large.Num())
}

// Inv returns 1/x. It panics if x is 0.
func (x Rat) Inv() Rat {
	switch {
	case x.large != nil:
		return adopt(new(big.Rat).Inv(x.large))
	case x.num > 0:
		return Rat{num: x.denMinus + 1, denMinus: x.num - 1}
	case x.num < 0:
		return Rat{num: -x.denMinus - 1, denMinus: -x.num - 1}
	}
	panic("rational: division by zero")
}

// Cmp returns −1, 0 or +1 as x is less than, equal to or greater than y.
func (x Rat) Cmp(y Rat) int {
	if x.large != nil || y.large != nil {
		return cmpLarge(x, y)
	}
	if x.denMinus == y.denMinus || (x.num < 0) != (y.num < 0) {
		return cmp.Compare(x.num, y.num)
	}
	xHigh, xLow := bits.Mul64(magnitude(x.num), uint64(y.denMinus+1))
	yHigh, yLow := bits.Mul64(magnitude(y.num), uint64(x.denMinus+1))
	order := cmp.Compare(xHigh, yHigh)
	if order == 0 {
		order = cmp.Compare(xLow, yLow)
	}
	if x.num < 0 {
		return -order
	}
	return order
}

// Less reports whether x < y.
func (x Rat) Less(y Rat) bool { return x.Cmp(y) < 0 }

// Equal reports whether x = y.
func (x Rat) Equal(y Rat) bool {
	return x == y || x.large != nil && y.large != nil && sameParts(x.large, y.large)
}

func sameParts(x, y *big.Rat) bool { return x.Num().Cmp(y.Num()) == 0 && x.Denom().Cmp(y.Denom()) == 0 }

// Sign returns −1, 0 or +1.
func (x Rat) Sign() int {
	if x.large != nil {
		return x.large.Sign()
	}
	return cmp.Compare(x.num, 0)
}

// IsZero reports whether x = 0.
func (x Rat) IsZero() bool { return x == Rat{} }

// IsInt reports whether x is a whole number.
func (x Rat) IsInt() bool {
	if x.large != nil {
		return x.large.IsInt()
	}
	return x.denMinus == 0
}

// Floor returns the largest whole number that is not above x.
func (x Rat) Floor() Rat {
	r := x.view()
	return adopt(new(big.Rat).SetInt(new(big.Int).Div(r.Num(), r.Denom())))
}

// Float64 returns an approximation of x, for display.
func (x Rat) Float64() float64 {
	if x.denMinus == 0 && x.large == nil {
		return float64(x.num)
	}
	return x.quotient()
}

func (x Rat) quotient() float64 {
	if x.large != nil {
		f, _ := x.large.Float64()
		return f
	}
	return float64(x.num) / float64(x.denMinus+1)
}

// Min returns the smaller of x and y.
func Min(x, y Rat) Rat {
	if y.Less(x) {
		return y
	}
	return x
}

// Max returns the larger of x and y.
func Max(x, y Rat) Rat {
	if x.Less(y) {
		return y
	}
	return x
}
