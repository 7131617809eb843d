package cdcl

const (
	// activityDecay is MiniSat's: a conflict counts half as much about 14 conflicts later.
	activityDecay = 0.95
	// largestActivity keeps activities far from overflow.
	largestActivity = 1e100
)

// activityOrder is a heap of variables that puts first those from recent
// conflicts. Its floats only choose where to branch.
type activityOrder struct {
	activity []float64
	heap     []int32
	place    []int32 // by variable: its index in the heap, or −1
	step     float64
}

func (o *activityOrder) grow() {
	o.activity, o.place = append(o.activity, 0), append(o.place, -1)
	o.push(int32(len(o.place) - 1))
}

func (o *activityOrder) before(a, b int32) bool {
	return o.activity[a] > o.activity[b] || o.activity[a] == o.activity[b] && a < b
}

func (o *activityOrder) put(at, variable int32) { o.heap[at], o.place[variable] = variable, at }

func (o *activityOrder) push(variable int32) {
	if o.place[variable] < 0 {
		o.place[variable] = int32(len(o.heap))
		o.heap = append(o.heap, variable)
		o.raise(variable)
	}
}

func (o *activityOrder) raise(variable int32) {
	at := o.place[variable]
	for ; at > 0 && o.before(variable, o.heap[(at-1)/2]); at = (at - 1) / 2 {
		o.put(at, o.heap[(at-1)/2])
	}
	o.put(at, variable)
}

func (o *activityOrder) pop() (int32, bool) {
	size := int32(len(o.heap)) - 1
	if size < 0 {
		return 0, false
	}
	first, moved, at := o.heap[0], o.heap[size], int32(0)
	for child := int32(1); child < size; child = 2*at + 1 {
		if child+1 < size && o.before(o.heap[child+1], o.heap[child]) {
			child++
		}
		if !o.before(o.heap[child], moved) {
			break
		}
		o.put(at, o.heap[child])
		at = child
	}
	o.put(at, moved)
	o.heap, o.place[first] = o.heap[:size], -1
	return first, true
}

func (o *activityOrder) bump(variable int32) {
	o.activity[variable] += o.step
	if o.place[variable] >= 0 {
		o.raise(variable)
	}
}

func (o *activityOrder) decay() {
	o.step /= activityDecay
	if o.step > largestActivity {
		for i := range o.activity {
			o.activity[i] /= largestActivity
		}
		o.step /= largestActivity
	}
}
