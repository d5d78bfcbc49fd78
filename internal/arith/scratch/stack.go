package scratch

import "reflect"

const (
	// chunkBytes is the size of each retained chunk. It holds the table of a few thousand
	// vectors. The collector reads the whole of a chunk that may hold pointers, used or not.
	chunkBytes = 128 << 10
	// maxChunks bounds what a Stack retains; beyond it the heap serves.
	maxChunks = 32
)

// A Stack hands out zeroed slices that stay valid until it is released past
// them. The zero value is ready to use.
type Stack[T any] struct {
	chunks  [][]T
	current []T
	at      Mark
}

// A Mark is a position in a Stack. The zero Mark is its bottom.
type Mark struct{ chunks, used int }

// Take returns n zeroed elements.
func (s *Stack[T]) Take(n int) []T {
	end := s.at.used + n
	if end > len(s.current) {
		return s.takeFromNextChunk(n)
	}
	taken := s.current[s.at.used:end:end]
	s.at.used = end
	clear(taken)
	return taken
}

func (s *Stack[T]) takeFromNextChunk(n int) []T {
	length := chunkBytes / int(reflect.TypeFor[T]().Size())
	if n > length || s.at.chunks == maxChunks {
		return Fresh[T](n)
	}
	if s.at.chunks == len(s.chunks) {
		s.chunks = append(s.chunks, make([]T, length))
	}
	s.Release(Mark{chunks: s.at.chunks + 1})
	return s.Take(n)
}

// Mark returns the current position.
func (s *Stack[T]) Mark() Mark { return s.at }

// Release takes back every slice handed out since m.
func (s *Stack[T]) Release(m Mark) {
	s.at, s.current = m, nil
	if m.chunks > 0 {
		s.current = s.chunks[m.chunks-1]
	}
}
