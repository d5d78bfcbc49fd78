package direct

import "sync"

const (
	// cacheShards trades idle memory for threads that seldom wait for one lock.
	cacheShards = 64
	// A page of pageWords holds several of the longest targets.
	pageWords = 1 << 11
	// shardPages bounds the targets of a shard to 512 KB, and so those of a cache to
	// 32 MB. A class that finds no room costs the general solver's time at each visit.
	shardPages = 64
	// maxPerKey bounds the failed matches of one lookup. Further classes with the
	// same key are not cached.
	maxPerKey = 8
)

// A Cache holds targets by their keys, each with a value. A key only proposes
// targets, and [Lattice.Match] decides. The zero value is empty and safe for
// concurrent use.
type Cache[T any] struct{ shards [cacheShards]cacheShard[T] }

// A cacheShard is a hash table with linear probing, at most half full. Its targets
// lie together, since misses of the processor's cache would otherwise be most of a
// lookup. In BenchmarkCache a map takes 1.5 times as long on 100,000 classes.
type cacheShard[T any] struct {
	sync.Mutex
	slots []cacheSlot[T]
	count int
	// pages hold the targets. A word is written once, so a target may be read without the lock.
	pages [shardPages]*[pageWords]int32
	used  int // words, over all the pages
}

type cacheSlot[T any] struct {
	tag   uint32 // the top of the key
	start uint32 // the place in the pages, counted from 1; 0 in a free slot
	value T
}

// Find returns the value of a target that l matches, to which [Lattice.Transform] then
// leads. False proves nothing.
func (c *Cache[T]) Find(l *Lattice, key uint64) (value T, found bool) {
	for nth := range maxPerKey {
		candidate, target := c.get(key, nth)
		if target == nil {
			break
		}
		if l.Match(target) {
			return candidate, true
		}
	}
	return value, false
}

// Add copies a target, which is neither empty nor longer than a page, into the cache, if there is room
// and Find would reach it.
func (c *Cache[T]) Add(key uint64, target Target, value T) {
	if _, last := c.get(key, maxPerKey-1); last != nil {
		return
	}
	s, tag := c.shard(key)
	s.Lock()
	defer s.Unlock()
	page, offset := s.used/pageWords, s.used%pageWords
	if offset+len(target) > pageWords {
		page, offset = page+1, 0
	}
	if page >= shardPages {
		return
	}
	if offset == 0 {
		s.pages[page] = new([pageWords]int32)
	}
	start := page*pageWords + offset
	s.used = start + copy(s.pages[page][offset:], target)
	s.count++
	if 2*s.count > len(s.slots) {
		s.grow()
	}
	s.place(cacheSlot[T]{tag, uint32(start) + 1, value})
}

func (c *Cache[T]) shard(key uint64) (shard *cacheShard[T], tag uint32) {
	return &c.shards[key%cacheShards], uint32(key >> 32)
}

// get returns the nth entry, from 0, that has the shard and tag of a key. The target
// is nil if there are not so many.
func (c *Cache[T]) get(key uint64, nth int) (value T, target Target) {
	s, tag := c.shard(key)
	s.Lock()
	defer s.Unlock()
	mask := uint32(len(s.slots) - 1)
	for at := tag & mask; s.count > 0 && s.slots[at].start != 0; at = (at + 1) & mask {
		if slot := &s.slots[at]; slot.tag == tag {
			if nth == 0 {
				start := slot.start - 1
				return slot.value, s.pages[start/pageWords][start%pageWords:]
			}
			nth--
		}
	}
	return value, nil
}

func (s *cacheShard[T]) grow() {
	old := s.slots
	s.slots = make([]cacheSlot[T], max(16, 2*len(old)))
	for _, slot := range old {
		if slot.start != 0 {
			s.place(slot)
		}
	}
}

func (s *cacheShard[T]) place(slot cacheSlot[T]) {
	mask := uint32(len(s.slots) - 1)
	at := slot.tag & mask
	for s.slots[at].start != 0 {
		at = (at + 1) & mask
	}
	s.slots[at] = slot
}
