package sat

import (
	"strings"
	"testing"
)

func TestDialectsAreRefusedByName(t *testing.T) {
	for _, c := range []struct{ name, text, want string }{
		{"f.WCNF.xz", "2 1 0\n2 -1 0\n", "(wcnf): it has no header, and its name says so"},
		{"f", "c Standardized MaxSAT instance\n2 1 0\n2 -1 0\n", "f:2:1: this looks like a weighted MaxSAT file (wcnf)"},
		{"f", "1 1 2 0\n1 -2 0\n", "(wcnf): it has no header, and a clause has its first number again"},
		{"f", "3 1 0\n3 -1 0\n5 2 -1 0\n", "(wcnf): it has no header, and the first numbers"},
		{"f", "3 1 0\nh -1 0\n", "f:2:1: this is a weighted MaxSAT file (wcnf)"},
		{"f", "9000000000 1 0\n", "weighted MaxSAT (wcnf)"},
		{"f", "p cnf 2 1\nx1 2 0\n", "f:2:1: this is an XOR clause"},
		{"f", "p cnf 2 1\nx-1 2 0\n", "XOR clause"},
		{"f", "1 2 0\nX 1 2 0\n", "XOR clause"},
	} {
		if _, _, err := ReadDIMACS(c.name, strings.NewReader(c.text), ReadOptions{}); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%q: got %v, want %s", c.text, err, c.want)
		}
	}
}

func TestPlainCNFIsNotTakenForWCNF(t *testing.T) {
	for _, c := range []struct {
		name, text string
		doubtful   bool
	}{
		{"f.wcnf", "p cnf 5 2\n5 1 0\n5 -1 0\n", false},
		{"f", "c from a MaxSAT instance\n5 1 0\n-5 1 0\n", false},
		{"f", "5 1 0\n5 0\n", false},
		{"f", "1 2 0\n3 -1 0\n", true},
	} {
		f, warnings, err := ReadDIMACS(c.name, strings.NewReader(c.text), ReadOptions{})
		if err != nil || len(f.Clauses) != 2 || len(f.Clauses[0]) != 2 || strings.Contains(strings.Join(warnings, ""), "(wcnf)") != c.doubtful {
			t.Errorf("%q: got %v, %q, %v", c.text, f, warnings, err)
		}
	}
}
