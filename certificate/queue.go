package certificate

// A queue is a binary heap that gives out the item with the least key first.
type queue[T comparable] []queued[T]

type queued[T comparable] struct {
	key  num
	item T
}

func (q *queue[T]) push(key num, item T) {
	*q = append(*q, queued[T]{key, item})
	heap := *q
	for child := len(heap) - 1; child > 0; {
		parent := (child - 1) / 2
		if !less(key, heap[parent].key) {
			break
		}
		heap[child], heap[parent] = heap[parent], heap[child]
		child = parent
	}
}

func (q *queue[T]) pop() (num, T) {
	heap := *q
	top, last := heap[0], len(heap)-1
	heap[0] = heap[last]
	*q = heap[:last]
	for parent, child := 0, 1; child < last; parent, child = child, 2*child+1 {
		if child+1 < last && less(heap[child+1].key, heap[child].key) {
			child++
		}
		if !less(heap[child].key, heap[parent].key) {
			break
		}
		heap[child], heap[parent] = heap[parent], heap[child]
	}
	return top.key, top.item
}

// A search is the state of Dijkstra's algorithm on items that are numbered from 0.
type search struct {
	value   []num // the least offer so far, or ∞
	settled []bool
	waiting queue[int]
}

func newSearch(items int) *search {
	return &search{value: make([]num, items), settled: make([]bool, items)}
}

// offer says that the item's value is at most this one.
func (s *search) offer(item int, value num) {
	if less(value, s.value[item]) {
		s.value[item] = value
		s.waiting.push(value, item)
	}
}

// settle yields each item with its final value, from the least up. No offer in between may be below that value.
func (s *search) settle(yield func(int, num) bool) {
	for len(s.waiting) > 0 {
		value, item := s.waiting.pop()
		if !s.settled[item] {
			s.settled[item] = true
			if !yield(item, value) {
				return
			}
		}
	}
}
