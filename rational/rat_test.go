package rational

import (
	"math"
	"math/big"
	"strings"
	"testing"

	"pgregory.net/rapid"
)

// edgeWord favours the values at which sums and products overflow.
func edgeWord(t *rapid.T) int64 {
	centre := rapid.SampledFrom([]int64{0, 1 << 31, 1 << 32, 3037000500, 1 << 62, math.MaxInt64, math.MaxInt64 / 3, 720720}).Draw(t, "centre")
	n := centre + rapid.Int64Range(-3, 3).Draw(t, "nudge")
	if rapid.Bool().Draw(t, "negative") {
		return -n
	}
	return n
}

func drawPair(t *rapid.T) (Rat, *big.Rat) {
	num, den := edgeWord(t), edgeWord(t)
	if den == 0 {
		den = 1
	}
	return New(num, den), big.NewRat(num, den)
}

func TestArithmeticAgreesWithBigRat(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		x, wantX := drawPair(t)
		for range 30 {
			y, wantY := drawPair(t)
			if rapid.Bool().Draw(t, "restart") {
				x, wantX = drawPair(t)
			}
			if x.Cmp(y) != wantX.Cmp(wantY) || x.Equal(y) != (wantX.Cmp(wantY) == 0) {
				t.Fatalf("comparing %v with %v", x, y)
			}
			switch op := rapid.IntRange(0, 3).Draw(t, "op"); {
			case op == 0:
				x, _ = x.Add(y), wantX.Add(wantX, wantY)
			case op == 1:
				x, _ = x.Sub(y), wantX.Sub(wantX, wantY)
			case op == 2:
				x, _ = x.Mul(y), wantX.Mul(wantX, wantY)
			case !y.IsZero():
				x, _ = x.Div(y), wantX.Quo(wantX, wantY)
			}
			if x.String() != wantX.RatString() || x.Sign() != wantX.Sign() || !x.Equal(FromBig(wantX)) || x.IsInt() != wantX.IsInt() {
				t.Fatalf("got %v, want %v", x, wantX)
			}
			if back := x.Add(y).Sub(y); !back.Equal(x) || x.Big().Cmp(wantX) != 0 {
				t.Fatalf("%v came back as %v", x, back)
			}
		}
	})
}

func TestParse(t *testing.T) {
	for text, want := range map[string]string{
		"0.1": "1/10", "1e3": "1000", "14/6": "7/3", "010": "10", "010/08": "5/4", "-.5": "-1/2", "+2.": "2",
		"2.5E-2": "1/40", "7 / 3": "7/3", "1e20": "100000000000000000000", "-0": "0",
	} {
		if got, err := Parse(text); err != nil || got.String() != want {
			t.Errorf("Parse(%q) = %v, %v; want %s", text, got, err, want)
		}
	}
	for _, text := range []string{"", ".", "1/0", "0x10", "1_0", "1e", "--1", "1/2/3", "inf", "1e1001", "1e-99999999999999999999", strings.Repeat("9", 10001)} {
		if got, err := Parse(text); err == nil {
			t.Errorf("Parse(%.20q) = %v; want an error", text, got)
		}
	}
}

func FuzzParse(f *testing.F) {
	for _, seed := range []string{"0.1", "7/3", "1e3", "-9223372036854775808", "1e-1000/3"} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, text string) {
		x, err := Parse(text)
		if err != nil || len(x.String()) > 10000 {
			return
		}
		if back, err := Parse(x.String()); err != nil || !back.Equal(x) {
			t.Fatalf("%q read as %v, which reads as %v, %v", text, x, back, err)
		}
	})
}

func TestNeighboursCompareRightlyAtEverySize(t *testing.T) {
	for _, size := range []string{"1e-400", "3e-310", "7e-300", "1/3", "1e19", "1e308", "2e308", "1e900"} {
		for _, step := range []string{"1e-10", "1e-15", "1e-16", "1e-17", "1e-40"} {
			x, _ := Parse(size)
			share, _ := Parse(step)
			y := x.Add(x.Mul(share))
			if x.Cmp(y) != -1 || y.Cmp(x) != 1 || y.Neg().Cmp(x.Neg()) != -1 || y.Cmp(y.Add(x).Sub(x)) != 0 || x.Cmp(Rat{}) != 1 {
				t.Errorf("%s and its neighbour at %s", size, step)
			}
		}
	}
}
