package zz

import (
	"github.com/latcat/latcat/internal/arith/scratch"
	"github.com/latcat/latcat/internal/arith/simd"
	"github.com/latcat/latcat/internal/budget"
)

// pageVectors is the number of vectors in a page of a compact list. Pages let the list
// grow without ever being held twice.
const pageVectors = 1 << 10

// Compact is a long list of vectors that have a signed byte for each coordinate.
// It is read by widening a few at a time. Its storage is charged to a budget.
// With only Dim set, it is empty.
type Compact struct {
	Dim   int
	count int
	pages [][]byte // all but the last are full
}

func (c *Compact) pageBytes() int { return pageVectors*c.Dim + simd.Overrun }

// Free empties the list and gives back its storage.
func (c *Compact) Free(m *budget.Meter) {
	m.Reserve(-len(c.pages) * c.pageBytes())
	c.count, c.pages = 0, nil
}

// Len returns the number of vectors.
func (c *Compact) Len() int { return c.count }

// Append adds whole vectors.
func (c *Compact) Append(m *budget.Meter, vectors []byte) {
	for len(vectors) > 0 {
		used := c.count % pageVectors
		if used == 0 {
			m.Reserve(c.pageBytes())
			c.pages = append(c.pages, scratch.Fresh[byte](c.pageBytes()))
		}
		copied := copy(c.pages[len(c.pages)-1][used*c.Dim:pageVectors*c.Dim], vectors)
		c.count, vectors = c.count+copied/c.Dim, vectors[copied:]
	}
}

// Widen writes vectors from to to-1 into room, which has simd.Overrun to spare,
// and returns them.
func (c *Compact) Widen(room []int32, from, to int) []int32 {
	room = room[:(to-from)*c.Dim]
	for rest := room; len(rest) > 0; {
		first := from % pageVectors
		count := min(to-from, pageVectors-first)
		simd.WidenBytes(rest, c.pages[from/pageVectors][first*c.Dim:][:count*c.Dim])
		from, rest = from+count, rest[count*c.Dim:]
	}
	return room
}

// MoveTo replaces the contents of v, whose dimension is no less, and frees the list.
func (c *Compact) MoveTo(m *budget.Meter, v *Vectors) {
	v.Truncate(0)
	v.Grow(m, c.Len())
	room := make([]int32, c.Dim+simd.Overrun)
	for i := range c.Len() {
		m.Tick(v.Dim)
		v.Push(m, c.Widen(room, i, i+1))
	}
	c.Free(m)
}
