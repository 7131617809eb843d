package draw

import (
	"fmt"
	"slices"
)

// The most nodes whose agents are marked on a map, and the most markers on one node.
const mostMarked, mostOnNode = 3000, 4

// carrierSize makes the agents of a schedule stand out among the rest.
const carrierSize = 7

func (s *scene) drawNodes() {
	agentsOn := map[int][]int{}
	for i, agent := range s.in.Agents {
		if s.carriers[i] {
			agentsOn[agent.Start] = slices.Insert(agentsOn[agent.Start], 0, i) // so that it is among those shown
		} else {
			agentsOn[agent.Start] = append(agentsOn[agent.Start], i)
		}
	}
	stride := 1
	if s.made == nil && len(agentsOn) > mostMarked {
		stride = len(agentsOn)/mostMarked + 1
		s.note(fmt.Sprintf("Of the nodes with agents, one in %d is marked.", stride))
	}
	occupied := 0
	for node, at := range s.at {
		agents := agentsOn[node]
		if len(agents) > 0 {
			occupied++
			if occupied%stride != 0 && !s.carriers[agents[0]] {
				agents = nil
			}
		}
		switch {
		case s.hidden[node]:
		case s.made != nil:
			s.drawGadgetNode(node, len(agents))
			s.drawAgents(at, agents)
		case s.hasNames():
			s.pinned(at, "pin", func() { s.drawNamedNode(node, agents) })
		case len(agents) > 0 || s.isEnd(node):
			s.pinned(at, "pin", func() { s.drawBareNode(node, agents) })
		}
	}
}

func (s *scene) isEnd(node int) bool { return node == s.in.Source || node == s.in.Target }

func (s *scene) hasNames() bool { return len(s.at) <= labelledNodes }

// nameBox is the name of a node on a map, and the size of its box.
func (s *scene) nameBox(node int) (name string, width, height float64) {
	name = abridged(s.in.Nodes[node].ID, 18)
	return name, max(20, textWidth(name)+10), 18
}

func (s *scene) drawNamedNode(node int, agents []int) {
	at := s.at[node]
	name, width, height := s.nameBox(node)
	s.box(at, width, height, map[bool]string{true: yellow, false: "white"}[s.isEnd(node)], pen{colour: ink, width: 1})
	s.text(at, name, centred)
	s.drawAgents(at.plus(0, -height), agents)
}

func (s *scene) drawBareNode(node int, agents []int) {
	at := s.at[node]
	if s.isEnd(node) {
		s.box(at, 9, 9, yellow, pen{colour: ink, width: 1})
		at = at.plus(0, -11)
	}
	s.drawAgents(at, agents)
}

// drawAgents puts markers in a row. Beside a schedule on a map, those who carry nothing are pale.
func (s *scene) drawAgents(centre point, agents []int) {
	shown, step := agents[:min(len(agents), mostOnNode)], 2*s.markerSize
	for i, agent := range shown {
		m, size := s.kinds.marker(agent), s.markerSize
		if s.carriers[agent] {
			size = carrierSize
		} else if s.carriers != nil {
			m.colour = pale(m.colour)
		}
		m.draw(s.canvas, centre.plus(step*(float64(i)-float64(len(shown)-1)/2), 0), size)
	}
	if more := len(agents) - len(shown); more > 0 {
		s.label(centre.plus(step*float64(len(shown))/2+4, 0), fmt.Sprint("+", more), small)
	}
}
