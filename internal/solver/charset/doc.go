// Package charset builds a lattice's characteristic set: a small generating set
// that every isometry must respect. The notion is that of Dutour Sikirić, Haensch,
// Voight and van Woerden, "A canonical form for positive definite matrices".
//
// Layers. The minimal vectors span a subspace. The lattice is projected away
// from it and treated in the same way, and so on. Each layer contributes its
// minimal vectors and, while those generate only a sublattice of the layer, the
// shortest vectors outside that sublattice: its glue. If those are too many the set
// goes without them, and may then generate only a sublattice. A vector of a
// projection is lifted back one layer at a time, to all its closest preimages.
// Every step compares norms within one layer only, so the gaps between the minima
// cost nothing.
//
// Duality. The set may be that of the dual, which has the same automorphisms: if that has
// far fewer minimal vectors, or if the lattice has too many lifts or too much glue.
//
// Reflections. If some minimal vectors of a projection, of whatever norm, give
// reflections of the whole lattice, the layer is the span of those alone. The
// reflections generate a normal subgroup W of Aut, which permutes the chambers
// simply transitively, so |Aut| = |W|·|stabiliser of a chamber|. The set keeps
// only the simple roots and the vectors in the closed chamber, and still
// generates, since a reflection moves a vector by a multiple of its root.
//
// Invariance. Each choice above is made by exact comparison and refers to the
// lattice alone, except the choice of chamber; and any two chambers differ by
// an automorphism. So the sets of isometric lattices are isometric, label by label.
package charset
