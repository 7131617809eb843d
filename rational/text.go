package rational

import (
	"errors"
	"fmt"
	"math/big"
	"strconv"
	"strings"

	"github.com/handover/handover/internal/limits"
)

var errSyntax = errors.New("syntax")

// Parse reads a decimal such as "0.1" or "1e3", or a fraction such as "7/3",
// without rounding. Leading zeros do not change the base.
func Parse(text string) (Rat, error) {
	x, err := parseFraction(strings.TrimSpace(text))
	if errors.Is(err, errSyntax) {
		return Rat{}, fmt.Errorf("%.40q is not a number; write it like 12, 0.5, 1e3 or 7/3", text)
	}
	return x, err
}

func parseFraction(text string) (Rat, error) {
	above, below, isFraction := strings.Cut(text, "/")
	num, err := parseDecimal(strings.TrimSpace(above))
	if err != nil || !isFraction {
		return num, err
	}
	den, err := parseDecimal(strings.TrimSpace(below))
	if err != nil {
		return Rat{}, err
	}
	if den.IsZero() {
		return Rat{}, fmt.Errorf("%.40q divides by zero", text)
	}
	return num.Div(den), nil
}

func parseDecimal(text string) (Rat, error) {
	text, negative := strings.CutPrefix(text, "-")
	if !negative {
		text = strings.TrimPrefix(text, "+")
	}
	exponent := 0
	if at := strings.IndexAny(text, "eE"); at >= 0 {
		var err error
		exponent, err = strconv.Atoi(text[at+1:])
		if errors.Is(err, strconv.ErrSyntax) {
			return Rat{}, errSyntax
		}
		if err != nil || exponent > limits.Exponent.Max || exponent < -limits.Exponent.Max {
			return Rat{}, limits.Exponent.Exceeded()
		}
		text = text[:at]
	}
	whole, decimals, _ := strings.Cut(text, ".")
	digits := whole + decimals
	if digits == "" || strings.ContainsFunc(digits, func(r rune) bool { return r < '0' || r > '9' }) {
		return Rat{}, errSyntax
	}
	if err := limits.Digits.Check(len(digits)); err != nil {
		return Rat{}, err
	}
	x := wholeNumber(digits)
	exponent -= len(decimals)
	if exponent > 0 {
		x = x.Mul(powerOfTen(exponent))
	} else if exponent < 0 {
		x = x.Div(powerOfTen(-exponent))
	}
	if negative {
		x = x.Neg()
	}
	return x, nil
}

func wholeNumber(digits string) Rat {
	if n, err := strconv.ParseInt(digits, 10, 64); err == nil {
		return Int(n)
	}
	n, _ := new(big.Int).SetString(digits, 10)
	return adopt(new(big.Rat).SetInt(n))
}

func powerOfTen(exponent int) Rat { return wholeNumber("1" + strings.Repeat("0", exponent)) }

// String returns x in lowest terms, as "8" or "84/5".
func (x Rat) String() string {
	switch {
	case x.large != nil:
		return x.large.RatString()
	case x.denMinus == 0:
		return strconv.FormatInt(x.num, 10)
	}
	return strconv.FormatInt(x.num, 10) + "/" + strconv.FormatInt(x.denMinus+1, 10)
}

// MarshalText returns the text of [Rat.String], so JSON holds a Rat as a string.
func (x Rat) MarshalText() ([]byte, error) { return []byte(x.String()), nil }

// UnmarshalJSON reads a JSON number, or a string in the syntax of [Parse].
func (x *Rat) UnmarshalJSON(data []byte) (err error) {
	if string(data) != "null" {
		*x, err = Parse(strings.Trim(string(data), `"`))
	}
	return err
}
