package input

import (
	"testing"
)

func TestHalvesOfSurrogatePairsStayDistinct(t *testing.T) {
	for written, want := range map[string]string{
		`"a\udc80"`: `a\udc80`, `"\uDC81\ud83d\ude00\ud83d"`: `\udc81😀\ud83d`, `"\\udc80\ufffd\n"`: "\\udc80\ufffd\n",
	} {
		value, err := (&Text{Data: []byte(written)}).JSON()
		if err != nil || value.unquoted() != want {
			t.Errorf("%s is read as %q, %v", written, value.unquoted(), err)
		}
	}
}
