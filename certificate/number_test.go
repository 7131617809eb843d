package certificate

import (
	"math/big"
	"math/rand/v2"
	"testing"
)

// nearAWordsEnd returns whole numbers that are small, or close to where some word overflows.
func nearAWordsEnd(r *rand.Rand) *big.Int {
	sizes := []uint{0, 0, 2, 5, 31, 32, 61, 62, 63, 64, 130}
	n := new(big.Int).Lsh(big.NewInt(1), sizes[r.IntN(len(sizes))])
	return n.Add(n, big.NewInt(r.Int64N(4)-1))
}

func TestArithmeticAgreesWithMathBig(t *testing.T) {
	t.Parallel()
	r := rand.New(rand.NewPCG(1, 2))
	random := func() *big.Rat {
		top, bottom := nearAWordsEnd(r), nearAWordsEnd(r)
		if r.IntN(2) == 0 {
			top.Neg(top)
		}
		if bottom.Sign() == 0 {
			bottom.SetInt64(1)
		}
		return new(big.Rat).SetFrac(top, bottom)
	}
	for range 30_000 * *rounds {
		x, y := random(), random()
		a, b := fromRat(x), fromRat(y)
		expect := func(name string, got num, want *big.Rat) {
			if got.exact() != want.RatString() || got.top != fromRat(want).top || got.Sign() != want.Sign() {
				t.Fatalf("%s of %v and %v: got %v, want %v", name, x, y, got, want)
			}
		}
		sum := new(big.Rat).Add(x, y)
		expect("add", add(a, b), sum)
		expect("sub", sub(a, b), new(big.Rat).Sub(x, y))
		expect("mul", mul(a, b), new(big.Rat).Mul(x, y))
		if y.Sign() != 0 {
			expect("div", div(a, b), new(big.Rat).Quo(x, y))
		}
		if compare(a, b) != x.Cmp(y) {
			t.Fatalf("%v and %v are compared wrongly", x, y)
		}
		if !less(a, infinity) || add(a, infinity) != infinity {
			t.Fatalf("%v and %v are not below ∞", x, y)
		}
	}
}
