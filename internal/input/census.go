package input

import (
	"hash/maphash"
	"runtime"

	"github.com/handover/handover/internal/limits"
)

// CensusFrom is the number of nodes at which a reader first counts all those in its file. A node takes twenty times
// the memory of a hash, so a file that is past the limit is then refused before it can fill the memory.
var CensusFrom = limits.Nodes.Max / 8

// namesPerCollection keeps a decoder's garbage small. Left alone, it grows as large as the file and the nodes together.
const namesPerCollection = 1 << 16

// Census counts distinct names by their hashes, in open addressing. A collision can only make the count too low.
type Census struct {
	seed   maphash.Seed
	hashes []uint32
	count  int
}

// NewCensus has room for twice the limit on nodes.
func NewCensus() *Census {
	runtime.GC() // so that the table can take the place of garbage
	return &Census{seed: maphash.MakeSeed(), hashes: make([]uint32, 2*limits.Nodes.Max)}
}

// Add returns an error once the names are past the limit on nodes.
func (c *Census) Add(name string) error {
	if c.count > limits.Nodes.Max {
		return c.Err()
	}
	whole := maphash.String(c.seed, name)
	place, hash := int(whole>>32%uint64(len(c.hashes))), uint32(whole)|1 // 0 marks a free place
	for c.hashes[place] != 0 && c.hashes[place] != hash {
		place = (place + 1) % len(c.hashes)
	}
	if c.hashes[place] == 0 {
		c.hashes[place] = hash
		c.count++
		if c.count%namesPerCollection == 0 {
			runtime.GC()
		}
	}
	return c.Err()
}

// Err is what Add has last returned.
func (c *Census) Err() error { return limits.Nodes.Check(c.count) }
