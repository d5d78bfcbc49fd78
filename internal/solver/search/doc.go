// Package search walks McKay's search tree over a characteristic set. One walk gives
// the group Γ of the automorphisms that keep the chamber, and a canonical basis. A
// guided walk finds that basis again in another lattice. The order comes from a
// stabiliser chain, as in the algorithm of Plesken and Souvignier.
//
// A generator or a basis can be checked afterwards, and is. An order and a "no" cannot:
// they claim that nothing was missed. This is why nothing is.
//
// # The tree
//
// A node is a list of fixed vectors, with the colouring that package refine gives it.
// Its children fix, each, one more vector, from its target cell. Its trace is a hash of
// its colours. All of this is defined without reference to a basis, so an isometry that
// keeps the chamber maps the tree onto the tree, and keeps every trace. Write Γ(N) for
// the elements of Γ that fix each vector of the node N. They permute its children.
//
// In a leaf every vector has a colour of its own. That orders the vectors, and the
// Hermite form of the sequence is a basis of the whole lattice. The description of the
// leaf is the Gram matrix of that basis, and the coordinates in it of the fixed vectors
// and the walls. If the lattice has structure, the description has that too, in the same
// basis, and "isometry" below means one that preserves it.
//
// Lemma. Two leaves have one description exactly if an element of Γ takes the one path
// to the other; and Γ(N) is trivial at a leaf.
//
// An isometry keeps descriptions. Conversely, the map between two bases with one Gram
// matrix is an automorphism; the other coordinates say that it takes the fixed vectors
// to the fixed vectors, and that it permutes the walls, and so keeps the chamber.
// Lastly, what fixes a leaf fixes each vector in it, and those span. Note that the
// converse uses no hash and no property of the colours.
//
// Paths are ordered by their traces, level by level, and then by their descriptions.
// The value of a node is its least path. By the lemma, two children of N have one value
// exactly if they lie in one orbit of Γ(N). The children of least value thus form one
// orbit; the first of them is the best child. The value of the root is the same in
// every basis, which makes its leaf a canonical form.
//
// # The claim
//
// If explore(N) returns a Step, that has the value of N, the length of the best child's
// orbit under Γ(N), and generators of Γ(N). By orbit and stabiliser, the lengths along
// the best path then multiply to |Γ|.
//
// The proof is by induction from the leaves. The walk keeps a partition of the children
// into known orbits, and joins two only by an actual element of Γ(N). So a known orbit
// is never too large, and what must be shown is that all children of least value end up
// in one. Take the children in order, and let C be one of least value that is not the
// first. One of these happens.
//
//  1. C is already joined to an earlier child. That has the same value, and so is
//     joined to the best child already.
//  2. A guess takes the best child so far to C. Guessed nodes may be coloured wrongly,
//     but the two leaves are compared exactly, and the lemma's converse needs no more.
//     A guess that fails changes nothing, and C goes on to the next cases.
//  3. Exploring C meets a leaf that equals one met before. Then an automorphism takes an
//     earlier path to this one, and belongs to the node where the two part. If that is N,
//     C is joined to an earlier child, as in case 1. If it lies above N, then N is within
//     the image of a subtree that has been dealt with, and explore(N) returns nothing.
//  4. Exploring C returns its value. That ties with the best child's, and the two leaves
//     give the automorphism that joins them.
//
// The first child of least value is itself explored to the end: cases 1 to 3 would give
// an earlier one of that value. It remains to see that no child of least value is passed
// over for its trace.
//
// # Ceilings
//
// A child is passed over if its trace exceeds that of the best child so far, which is
// plainly safe, or if it exceeds the ceiling. A ceiling from looking ahead is the trace of
// an actual child, so it is at least the least trace. A ceiling recalled from a similar
// node is only a hope. But if it is at least the least trace it does no harm, and if it is
// lower then no child at all is explored, which branch notices, and starts again without it.
// It does the same when it has passed over many children and still explored none.
//
// # Abandoned children
//
// A node may give up a child in the middle of its subtree, but only when an actual sibling has
// a lower trace. That child is then not of least value, and counts as passed over. Its leaves
// stay among those met, which does no harm in case 3: the later path parts from such a leaf
// either within the abandoned subtree, which is never entered again, or at the node that gave it
// up, through a child of the same trace, or higher, through a child that has been dealt with.
//
// The sibling is visited at once, out of turn. Read "earlier" and "first" above as the order of
// the visits. A child is skipped only if it is joined to one that has had its visit.
//
// # Automorphisms from elsewhere
//
// A node also joins children by automorphisms that were found in abandoned subtrees below it,
// and by products of those that the nodes above it know. A product is handed down only if it
// fixes the vector of each node on the way, so all of these lie in Γ(N). They only make case 1
// more frequent, and are kept or dropped like any other.
//
// # Dropped generators
//
// An automorphism that joins no two known orbits is dropped, and so are those that a
// large cell never got round to applying. The ones that are kept are exactly those that
// made the partition, so they generate a group H that is transitive on the best child's
// orbit. With the generators of the best child's stabiliser, which induction supplies, H
// generates a subgroup of Γ(N) that has the whole stabiliser and the whole orbit, and so
// is Γ(N). Kept generators that came from that stabiliser are then redundant, and go too.
//
// # Hashes
//
// Traces only order the children, and equal leaf hashes lead to an exact comparison. A
// collision therefore costs time, and never an answer. The tests of package iso run the
// search with no bits left in either.
package search
