package charset

import (
	"slices"

	"github.com/latcat/latcat/internal/arith/zz"
)

// The vectors of a group project to vectors of one norm in its layer. Those come in ± pairs,
// called lines here, and a line may have any number of lifts.

// A layerBlock is where a layer lies in the set's basis.
type layerBlock struct {
	start, rank int
	gram        zz.Mat // its leading block is a multiple of the layer's Gram matrix
}

// GroupOf returns the number of the group that has an ID.
func (set *Set) GroupOf(id int) int {
	return slices.IndexFunc(set.Groups, func(g Group) bool { return id < g.End })
}

// LineOf returns the number, within its group, of the line that a vector projects to.
func (set *Set) LineOf(id int) int32 {
	if set.Paired() {
		return int32(id / 2)
	}
	return set.lines[id]
}

// LayerGram returns the primitive Gram matrix of a group's layer.
func (set *Set) LayerGram(s *zz.Space, group int) zz.Mat {
	block := set.blocks[set.Groups[group].layer]
	return primitiveBlock(s, block.gram, block.rank)
}

// primitiveBlock returns the leading block of a Gram matrix, divided by its content.
func primitiveBlock(s *zz.Space, gram zz.Mat, rank int) zz.Mat {
	block := s.Block(gram, 0, 0, rank, rank)
	zz.Divide(block.E, zz.Content(block.E))
	return block
}

// Projections returns, for each layer but the first, the primitive form of the lattice
// projected away from the layers before it. Every isometry preserves those.
func (set *Set) Projections(s *zz.Space) (forms []zz.Mat) {
	for _, block := range set.blocks[1:] {
		form := s.Mat(set.Gram.Rows, set.Gram.Rows)
		form.Paste(block.start, block.start, s.Project(s.Copy(set.Gram), block.start))
		forms = append(forms, form)
	}
	return forms
}

// LayerNorm returns the norm of a group's lines in that matrix.
func (set *Set) LayerNorm(s *zz.Space, group int) zz.Int {
	defer s.Release(s.Mark())
	gram, block := set.LayerGram(s, group), set.blocks[set.Groups[group].layer]
	return gram.Norm(set.At(set.Groups[group].Start)[block.start:][:block.rank])
}

// LineVectors returns a function that gives a vector of each of a group's lines, in the
// basis of the layer. The vector is valid until the set is next read.
func (set *Set) LineVectors(group int) func(line int) []int32 {
	if set.Paired() {
		return func(line int) []int32 { return set.At(2 * line) }
	}
	g := set.Groups[group]
	block, lifts := set.blocks[g.layer], make([]int32, g.Lines)
	for id := g.Start; id < g.End; id++ {
		lifts[set.lines[id]] = int32(id)
	}
	return func(line int) []int32 { return set.At(int(lifts[line]))[block.start:][:block.rank] }
}

// noteLine records that the vectors added last lie over a line.
func (b *Builder) noteLine(line int32) {
	for len(b.set.lines) < b.set.vectors.Len() {
		b.set.lines = append(b.set.lines, line)
	}
}
