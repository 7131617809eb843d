// Package arena stores many items of one type in blocks. Unlike a slice it
// never copies them as it grows, so that pointers to them stay valid.
package arena

// A block of 2⁸ items is small enough for tiny searches, and large enough to make allocation rare.
const (
	blockBits = 8
	blockSize = 1 << blockBits
)

// Arena numbers its items from 0. The zero value is empty.
type Arena[T any] struct {
	blocks []*[blockSize]T
	count  int32
}

// Len returns the number of items.
func (a *Arena[T]) Len() int32 { return a.count }

// At returns the item with this number.
func (a *Arena[T]) At(i int32) *T { return &a.blocks[i>>blockBits][i&(blockSize-1)] }

// Add stores a copy of the item, and returns its number.
func (a *Arena[T]) Add(item *T) int32 {
	if int(a.count>>blockBits) == len(a.blocks) {
		a.blocks = append(a.blocks, new([blockSize]T))
	}
	*a.At(a.count) = *item
	a.count++
	return a.count - 1
}
