package direct

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"sync"
	"testing"
)

type targetStore interface {
	Add(key uint64, target Target, value int)
	get(key uint64, nth int) (int, Target)
}

// A mapCache is the plain way to write a Cache, without its bound on memory.
type mapCache [cacheShards]struct {
	sync.Mutex
	entries map[uint64][]mapEntry
}

type mapEntry struct {
	value  int
	target Target
}

func (c *mapCache) Add(key uint64, target Target, value int) {
	s := &c[key%cacheShards]
	s.Lock()
	defer s.Unlock()
	if s.entries == nil {
		s.entries = map[uint64][]mapEntry{}
	}
	if len(s.entries[key]) < maxPerKey {
		s.entries[key] = append(s.entries[key], mapEntry{value, slices.Clone(target)})
	}
}

func (c *mapCache) get(key uint64, nth int) (int, Target) {
	s := &c[key%cacheShards]
	s.Lock()
	defer s.Unlock()
	if entries := s.entries[key]; nth < len(entries) {
		return entries[nth].value, entries[nth].target
	}
	return 0, nil
}

// rank4Words is the length of a target of rank 4.
const rank4Words = len(header{}) + 4 + 3*4*4

// filled adds a target for each key. Its value and all its words are the key's place.
func filled(c targetStore, keys []uint64) targetStore {
	target := make(Target, rank4Words)
	for i, key := range keys {
		for j := range target {
			target[j] = int32(i)
		}
		c.Add(key, target, i)
	}
	return c
}

func TestCacheAgreesWithAMap(t *testing.T) {
	random, keys := rand.New(rand.NewPCG(1, 0)), make([]uint64, 3000)
	for i := range keys {
		keys[i] = random.Uint64N(200)<<36 | random.Uint64N(2) // keys repeat, and compete for slots
	}
	values := func(c targetStore, key uint64) (all []int) {
		for nth := range maxPerKey + 1 {
			if value, target := c.get(key, nth); target != nil {
				if int(target[0]) != value || int(target[rank4Words-1]) != value {
					t.Fatalf("value %d has the target %v", value, target[:rank4Words])
				}
				all = append(all, value)
			}
		}
		slices.Sort(all)
		return all
	}
	table, plain := filled(new(Cache[int]), keys), filled(new(mapCache), keys)
	for _, key := range append(keys, 2, 1<<63) {
		if got, want := values(table, key), values(plain, key); !slices.Equal(got, want) {
			t.Fatalf("key %x has %v, want %v", key, got, want)
		}
	}
}

func TestAFullShardTakesNoMore(t *testing.T) {
	var c Cache[int]
	for i := range 2*shardPages + 1 { // two fit a page, and leave some of it empty
		c.Add(uint64(i)<<32, slices.Repeat(Target{int32(i)}, pageWords/2-1), i)
	}
	for i := range 2*shardPages + 1 {
		_, target := c.get(uint64(i)<<32, 0)
		if kept := target != nil; kept != (i < 2*shardPages) || kept && (target[0] != int32(i) || target[pageWords/2-2] != int32(i)) {
			t.Errorf("target %d: kept is %v, or it has changed", i, kept)
		}
	}
}

// BenchmarkCache compares the table with a map: filling it, and finding a random
// target and reading it through, as a match does. Use -cpu for the threads.
func BenchmarkCache(b *testing.B) {
	for _, classes := range []int{1000, 100_000} {
		random, keys := rand.New(rand.NewPCG(2, 0)), make([]uint64, classes)
		for i := range keys {
			keys[i] = random.Uint64()
		}
		for _, kind := range []struct {
			name  string
			empty func() targetStore
		}{
			{"table", func() targetStore { return new(Cache[int]) }},
			{"map", func() targetStore { return new(mapCache) }},
		} {
			b.Run(fmt.Sprintf("fill/classes=%d/kind=%s", classes, kind.name), func(b *testing.B) {
				b.ReportAllocs()
				for b.Loop() {
					filled(kind.empty(), keys)
				}
			})
			b.Run(fmt.Sprintf("find/classes=%d/kind=%s", classes, kind.name), func(b *testing.B) {
				benchmarkFind(b, filled(kind.empty(), keys), keys)
			})
		}
	}
}

func benchmarkFind(b *testing.B, c targetStore, keys []uint64) {
	b.ResetTimer()
	b.RunParallel(func(pb *testing.PB) {
		for pb.Next() {
			value, target := c.get(keys[rand.IntN(len(keys))], 0)
			sum := 0
			for _, word := range target[:rank4Words] {
				sum += int(word)
			}
			if sum != value*rank4Words {
				b.Error("a target is not the one that was added")
				return
			}
		}
	})
}
