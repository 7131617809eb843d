package certificate

// none stands where there is no arc or no group.
const none = -1

type arc struct {
	tail, head int
	length     num
	back       int // the arc from head to tail, or none
}

type kind struct {
	name                   string // the id of its first agent
	pace, weight           num    // p and w
	emptyPace, emptyWeight num    // p′ and w′
	groups                 []int
}

type group struct {
	name                  string // the id of its first agent
	kind, start, capacity int
}

type problem struct {
	nodeNames      []string
	source, target int
	arcs           []arc
	out, in        [][]int // the arcs at each node
	toTarget       []num   // the distance from each node to t
	kinds          []kind
	groups         []group
	leastPace      num // p*, which is ∞ if there are no kinds
	threshold      *threshold
	warning        string // about the instance's file
	stopped        func() bool

	nodeIndex  map[string]int
	arcIndex   map[[2]int]int    // by tail and head
	kindIndex  map[[4]string]int // by p, w, p′ and w′
	groupIndex map[[2]int]int    // by kind and start
	groupOf    map[string]int    // by an agent's id; none if the agent is ignored

	// These depend on the certificate's handovers.
	anywhere bool
	earliest []num
	envelope func(arc int) envelope // of an arc whose tail the package can reach
}

func newProblem(stopped func() bool) *problem {
	return &problem{
		stopped:    stopped,
		nodeIndex:  map[string]int{},
		arcIndex:   map[[2]int]int{},
		kindIndex:  map[[4]string]int{},
		groupIndex: map[[2]int]int{},
		groupOf:    map[string]int{},
	}
}

// poll gives up if the context has ended.
func (p *problem) poll() {
	if p.stopped() {
		refuse(noLine, "stopped")
	}
}

// intern gives the key's place in the index. A new key gets the next one.
func intern[K comparable](index map[K]int, key K) (place int, isNew bool) {
	place, known := index[key]
	if !known {
		place = len(index)
		index[key] = place
	}
	return place, !known
}

func (p *problem) addNode(name string) int {
	node, isNew := intern(p.nodeIndex, name)
	if isNew {
		p.nodeNames = append(p.nodeNames, name)
	}
	return node
}

func (p *problem) addArc(tail, head int, length num) {
	if tail == head {
		return
	}
	a, isNew := intern(p.arcIndex, [2]int{tail, head})
	if isNew {
		p.arcs = append(p.arcs, arc{tail: tail, head: head, back: none})
	}
	p.arcs[a].length = least(p.arcs[a].length, length)
}

// finishGraph comes after the last arc and before the first agent.
func (p *problem) finishGraph() {
	p.out = make([][]int, len(p.nodeNames))
	p.in = make([][]int, len(p.nodeNames))
	for i, a := range p.arcs {
		p.out[a.tail] = append(p.out[a.tail], i)
		p.in[a.head] = append(p.in[a.head], i)
		if back, exists := p.arcIndex[[2]int{a.head, a.tail}]; exists {
			p.arcs[i].back = back
		}
	}
	p.toTarget = p.distances(p.target, p.in, func(a arc) int { return a.tail })
}

// distances follows the listed arcs of each node to their far ends.
func (p *problem) distances(origin int, arcsAt [][]int, farEnd func(arc) int) []num {
	s := newSearch(len(p.nodeNames))
	s.offer(origin, zero)
	for v, distance := range s.settle {
		for _, a := range arcsAt[v] {
			s.offer(farEnd(p.arcs[a]), add(distance, p.arcs[a].length))
		}
	}
	return s.value
}

// addAgent adds the agent whose id is agent.name.
func (p *problem) addAgent(agent kind, start int) {
	if p.toTarget[start] == infinity {
		p.groupOf[agent.name] = none
		return
	}
	k, isNew := intern(p.kindIndex, [4]string{
		agent.pace.exact(), agent.weight.exact(), agent.emptyPace.exact(), agent.emptyWeight.exact(),
	})
	if isNew {
		p.kinds = append(p.kinds, agent)
		p.leastPace = least(p.leastPace, agent.emptyPace)
	}
	g, isNew := intern(p.groupIndex, [2]int{k, start})
	if isNew {
		p.groups = append(p.groups, group{name: agent.name, kind: k, start: start})
		p.kinds[k].groups = append(p.kinds[k].groups, g)
	}
	p.groups[g].capacity++
	p.groupOf[agent.name] = g
}

// backFrom is (ℓ − x)·ρ: how far offset x of the arc lies beyond its head. The arc must have a back and a length.
func (p *problem) backFrom(a arc, x num) num {
	back := p.arcs[a.back].length
	if equal(back, a.length) {
		return sub(a.length, x)
	}
	return div(mul(sub(a.length, x), back), a.length)
}

// convert makes lengths, paces and weights count in the given units.
func (p *problem) convert(u units) {
	for i, a := range p.arcs {
		p.arcs[i].length = div(a.length, u.length)
	}
	for i, k := range p.kinds {
		p.kinds[i].pace, p.kinds[i].emptyPace = div(k.pace, u.pace), div(k.emptyPace, u.pace)
		p.kinds[i].weight, p.kinds[i].emptyWeight = div(k.weight, u.weight), div(k.emptyWeight, u.weight)
	}
	for v, distance := range p.toTarget {
		p.toTarget[v] = div(distance, u.length)
	}
	p.leastPace = div(p.leastPace, u.pace)
}
