// Package pqueue is a typed priority queue. Unlike container/heap it does not
// box its items, which matters in the inner loops of the solvers.
package pqueue

// Queue yields the least item first.
type Queue[T any] struct {
	items []T
	less  func(a, b *T) bool
}

// New returns an empty queue ordered by less.
func New[T any](less func(a, b *T) bool) *Queue[T] { return &Queue[T]{less: less} }

// Len returns the number of items.
func (q *Queue[T]) Len() int { return len(q.items) }

// Clear empties the queue and keeps its storage.
func (q *Queue[T]) Clear() { q.items = q.items[:0] }

// Push adds an item.
func (q *Queue[T]) Push(item T) {
	q.items = append(q.items, item)
	q.raise(len(q.items) - 1)
}

func (q *Queue[T]) raise(at int) {
	for items := q.items; at > 0; {
		parent := (at - 1) / 2
		if !q.less(&items[at], &items[parent]) {
			return
		}
		items[at], items[parent] = items[parent], items[at]
		at = parent
	}
}

// Pop removes and returns the least item.
func (q *Queue[T]) Pop() T {
	items, last := q.items, len(q.items)-1
	least := items[0]
	// Sink the hole to a leaf first: that takes one comparison a level, not two.
	hole := 0
	for child := 1; child < last; child = 2*hole + 1 {
		if child+1 < last && q.less(&items[child+1], &items[child]) {
			child++
		}
		items[hole], hole = items[child], child
	}
	items[hole] = items[last]
	q.items = items[:last]
	if hole < last {
		q.raise(hole)
	}
	return least
}
