package pqueue

// Keyed is a queue ordered by floats. It compares without a call, and so is
// about twice as fast as [Queue]. The zero value is empty.
type Keyed[T any] struct{ entries []Entry[T] }

// Key is compared lexicographically.
type Key [3]float64

// Entry is an item with its key.
type Entry[T any] struct {
	Key  Key
	Item T
}

func (e *Entry[T]) before(other *Entry[T]) bool {
	a, b := &e.Key, &other.Key
	if a[0] != b[0] {
		return a[0] < b[0]
	}
	return a[1] < b[1] || a[1] == b[1] && a[2] < b[2]
}

// Len returns the number of entries.
func (q *Keyed[T]) Len() int { return len(q.entries) }

// LeastKey returns the key of the entry that Pop would return.
func (q *Keyed[T]) LeastKey() Key { return q.entries[0].Key }

// Least returns the item that Pop would return.
func (q *Keyed[T]) Least() *T { return &q.entries[0].Item }

// Push adds an item.
func (q *Keyed[T]) Push(key Key, item T) {
	q.entries = append(q.entries, Entry[T]{})
	q.fill(len(q.entries)-1, Entry[T]{key, item})
}

// fill puts the entry into the hole, or as far above it as it belongs.
func (q *Keyed[T]) fill(hole int, e Entry[T]) {
	for hole > 0 && e.before(&q.entries[(hole-1)/2]) {
		q.entries[hole] = q.entries[(hole-1)/2]
		hole = (hole - 1) / 2
	}
	q.entries[hole] = e
}

// Pop removes and returns the least entry.
func (q *Keyed[T]) Pop() Entry[T] {
	entries, last := q.entries, len(q.entries)-1
	least := entries[0]
	hole := 0
	for child := 1; child < last; child = 2*hole + 1 {
		if child+1 < last && entries[child+1].before(&entries[child]) {
			child++
		}
		entries[hole], hole = entries[child], child
	}
	q.fill(hole, entries[last])
	q.entries = entries[:last]
	return least
}
