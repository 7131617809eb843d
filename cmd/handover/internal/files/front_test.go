package files

import (
	"strings"
	"testing"

	"github.com/handover/handover/draw"
	"github.com/handover/handover/internal/input"
	"github.com/handover/handover/internal/testkit"
)

func FuzzParseFront(f *testing.F) {
	f.Add(`{"front":[{"from":{"time":"8","energy":"72"},"to":{"time":9.5,"energy":"1/3"}}]}`)
	f.Add(`{"front":[{"from":{"time":-1e900,"energy":0},"to":{"time":1e-900,"energy":0}}]}`)
	f.Fuzz(func(t *testing.T, data string) {
		result, err := ParseFront("f", &input.Text{Data: []byte(data)})
		if result == nil || err != nil {
			return
		}
		var svg strings.Builder
		testkit.Must(0, draw.Front(&svg, result))
		if _, elements := testkit.XMLText(t, svg.String()); elements["svg"] != 1 || strings.Contains(svg.String(), "NaN") {
			t.Error(svg.String())
		}
	})
}
