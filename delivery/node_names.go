// Names of nodes that other programs have changed or made up.

package delivery

import (
	"fmt"

	"github.com/handover/handover/internal/input"
)

// severalNodes stands for the digits that more than one node has, such as 1.0 and 1.00.
const severalNodes = -1

// indexFloatNodes lets the nodes that have kept a name like 2.0 be found as 2.
func (b *Builder) indexFloatNodes(firstNew int) {
	if b.floatNodes == nil {
		b.floatNodes = map[string]int{}
	}
	for node := firstNew; node < len(b.instance.Nodes); node++ {
		id := b.instance.Nodes[node].ID
		digits, isFloat := input.WholeID(id)
		if !isFloat {
			continue
		}
		if _, ambiguous := input.ThousandsID(id); ambiguous {
			continue
		}
		if _, taken := b.floatNodes[digits]; taken {
			b.floatNodes[digits] = severalNodes
		} else {
			b.floatNodes[digits] = node
		}
	}
}

// warnOfMissingValues catches such a word as a node, where it would join edges that have nothing to do with each other.
func (b *Builder) warnOfMissingValues(file string, firstNew int) {
	for _, word := range input.MissingValues {
		if node, exists := b.nodes[word]; exists && node >= firstNew {
			b.warnings = append(b.warnings, fmt.Sprintf("%s: %q looks like a missing value, but counts as a node", file, word))
		}
	}
}
