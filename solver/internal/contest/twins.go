package contest

import "slices"

// dropTwins removes each link for which a sibling is as good, and leads to a node that
// has as good a link onward for each of its own. Twin nodes would double every choice.
func (m *mesh) dropTwins() {
	var siblings []*link
	for _, at := range slices.Backward(m.alive) {
		if degree := m.nodes[at].degree[leaving]; degree < 2 || degree > longestScan {
			continue
		}
		siblings = m.appendLinks(siblings[:0], at, leaving)
		for _, l := range siblings {
			for _, twin := range siblings {
				if !l.removed && !twin.removed && twin.to != l.to && twin.beats(l) && m.simulates(twin.to, l.to) {
					m.Log.reduction("twin", at, twin.to, l.to)
					m.dropBeaten(siblings, twin.to, l.to)
				}
			}
		}
	}
}

// dropBeaten removes the siblings that lead to the node, and that one to its twin beats.
func (m *mesh) dropBeaten(siblings []*link, twin, node int32) {
	for _, l := range siblings {
		beats := func(rival *link) bool { return rival.to == twin && !rival.removed && rival.asGoodAs(l) }
		if l.to == node && !l.removed && slices.ContainsFunc(siblings, beats) {
			m.remove(l)
		}
	}
}

// simulates reports whether the twin has, for each link that leaves the node, a parallel one that beats it.
func (m *mesh) simulates(twin, node int32) bool {
	if node == Goal || m.nodes[twin].degree[leaving] > longestScan {
		return false
	}
	for l := range m.each(node, leaving) {
		if !m.hasBetter(twin, l) {
			return false
		}
	}
	return true
}

func (m *mesh) hasBetter(from int32, l *link) bool {
	for rival := range m.each(from, leaving) {
		if rival.to == l.to && rival.beats(l) {
			return true
		}
	}
	return false
}
