package piece

import "github.com/handover/handover/rational"

// Linear is a linear function of the offset in an arc.
type Linear struct{ AtTail, Slope rat }

// At returns the value at an offset.
func (l Linear) At(offset rat) rational.Rat {
	if offset.IsZero() || l.Slope.IsZero() {
		return l.AtTail
	}
	return l.AtTail.Add(l.Slope.Mul(offset))
}

// Meeting is a handover inside an arc, as a function of its offset.
type Meeting struct {
	// Arrival is when the taker gets there, carried back to the tail at the taker's pace.
	Arrival Linear
	// Delay is how much the time, carried back, grows when the taker's pace replaces the giver's.
	Delay Linear
	// Cost is the taker's walk, plus what the giver's weight adds to the taker's up to the offset.
	Cost Linear
}

// quadrilateral holds the corners, in order around, of the choices in a
// meeting: a share of a piece, and an offset. All is linear on it.
type quadrilateral struct {
	corners [4]Vertex
	// spare is how long the taker is there before it has to be.
	spare [4]rat
	count int
}

func (q *quadrilateral) add(v Vertex, spare rat) {
	q.corners[q.count], q.spare[q.count] = v, spare
	q.count++
}

// addCrossings adds the points of the sides at which the taker has no time to spare.
func (q *quadrilateral) addCrossings(into *Chain) {
	sides := q.count
	if q.count == 2 {
		sides = 1
	}
	for i := range sides {
		j := (i + 1) % q.count
		if q.spare[i].Sign()*q.spare[j].Sign() < 0 {
			crossing := between(&q.corners[i], &q.corners[j], shareAt(q.spare[i], q.spare[j], rat{}))
			into.add(&crossing)
		}
	}
}

// Backward gives the giver's ways to finish, from the taker's. They meet at an
// offset from nearest on, and no farther than the taker's own drop-off. If
// open, the meeting counts only if the taker can have time to spare.
func (m *Meeting) Backward(taker *Piece, nearest rat, open bool, giver *Chain) {
	m.fillCorners(taker, nearest, open, giver)
	giver.keepLowerHull()
}

// Corners returns those of the polygon of all choices, of which Backward keeps only the useful ones. They live in the scratch chain.
func (m *Meeting) Corners(taker *Piece, scratch *Chain) []Vertex {
	m.fillCorners(taker, rat{}, false, scratch)
	return scratch.corners[:scratch.count]
}

func (m *Meeting) fillCorners(taker *Piece, nearest rat, open bool, giver *Chain) {
	giver.Clear()
	usable := Whole
	if !usable.atLeast(taker.Cheap.Drop, taker.Late.Drop, nearest) {
		return
	}
	part := taker.Part(usable)
	var q quadrilateral
	q.add(m.backwardAt(&part.Cheap, nearest))
	q.add(m.backwardAt(&part.Cheap, part.Cheap.Drop))
	if !part.IsPoint() {
		q.add(m.backwardAt(&part.Late, part.Late.Drop))
		q.add(m.backwardAt(&part.Late, nearest))
	}
	hasSpareTime := false
	for i := range q.count {
		if q.spare[i].Sign() >= 0 {
			giver.add(&q.corners[i])
		}
		hasSpareTime = hasSpareTime || q.spare[i].Sign() > 0
	}
	if open && !hasSpareTime {
		giver.Clear()
		return
	}
	q.addCrossings(giver)
}

func (m *Meeting) backwardAt(taker *Vertex, offset rat) (giver Vertex, spare rat) {
	giver = Vertex{
		Drop:   offset,
		Latest: taker.Latest.Sub(m.Delay.At(offset)),
		Cost:   taker.Cost.Add(m.Cost.At(offset)),
	}
	return giver, taker.Latest.Sub(m.Arrival.At(offset))
}

// Forward is the mirror image of Backward, for the beginnings of schedules.
// A mirrored vertex has minus the pick-up offset as its Drop and minus the time
// as its Latest, so that larger is again better, and the cost so far as its Cost.
func (m *Meeting) Forward(giver *Piece, length rat, taker *Chain) {
	var q quadrilateral
	q.add(m.forwardAt(&giver.Cheap, giver.Cheap.Drop.Neg()))
	q.add(m.forwardAt(&giver.Cheap, length))
	if !giver.IsPoint() {
		q.add(m.forwardAt(&giver.Late, length))
		q.add(m.forwardAt(&giver.Late, giver.Late.Drop.Neg()))
	}
	taker.Clear()
	for i, corner := range q.corners[:q.count] {
		if q.spare[i].Sign() < 0 {
			corner.Latest = corner.Latest.Add(q.spare[i]) // the package waits
		}
		taker.add(&corner)
	}
	q.addCrossings(taker)
	taker.keepLowerHull()
}

func (m *Meeting) forwardAt(giver *Vertex, offset rat) (taker Vertex, spare rat) {
	time := m.Delay.At(offset).Sub(giver.Latest)
	taker = Vertex{Drop: offset.Neg(), Latest: time.Neg(), Cost: giver.Cost.Add(m.Cost.At(offset))}
	return taker, time.Sub(m.Arrival.At(offset))
}

// WaitUntil makes a mirrored piece wait for an agent. To be there before the agent buys nothing.
func (p *Piece) WaitUntil(time rat) {
	latest := time.Neg()
	switch {
	case !p.Cheap.Latest.Less(latest):
		p.Cheap.Latest = latest
		p.Late = p.Cheap
	case latest.Less(p.Late.Latest):
		p.Late = p.At(shareAt(p.Cheap.Latest, p.Late.Latest, latest))
	}
}
