package lattice

import (
	"errors"

	"github.com/latcat/latcat/internal/budget"
	"github.com/latcat/latcat/internal/form"
)

// The errors of a matrix that is not the Gram matrix of a lattice.
var (
	ErrNotSquare    = form.ErrNotSquare
	ErrNotSymmetric = form.ErrNotSymmetric
	ErrIndefinite   = form.ErrIndefinite
	ErrSingular     = form.ErrSingular
	// ErrRank means that the rank would be 0 or above MaxRank.
	ErrRank = form.ErrRank
)

// The errors of making, combining and converting matrices.
var (
	// ErrRagged means that the rows given for one matrix differ in length.
	ErrRagged = errors.New("the rows of the matrix differ in length")
	// ErrShape means that two matrices have sizes that cannot be multiplied, or that an
	// item of a structure does not fit the rank.
	ErrShape = errors.New("the shapes of the matrices do not fit")
	// ErrNotInteger means that an entry is a fraction where an integer is needed.
	ErrNotInteger = errors.New("an entry of the matrix is not an integer")
	// ErrOverflow means that an integer entry is outside the range of int64.
	ErrOverflow = errors.New("an entry of the matrix does not fit in an int64")
)

// ErrStructure is wrapped, in all packages, by the error of a function that cannot respect
// the structure or orientation of a lattice. [Lattice.Plain] takes those away.
var ErrStructure = form.ErrStructure

// ErrArgument is wrapped, here and in packages invariants, iso and proof, by the error
// for an argument that the function rules out and that no other error names: an entry
// that is no number, a p that is no prime, a count out of range, a zero value.
var ErrArgument = form.ErrArgument

// ErrUndecided is wrapped by the error of every computation that gave up. It
// never means "no". A larger budget may bring the answer if the error also wraps
// ErrTimeout or ErrMemory; a job that is refused for its size wraps neither.
var ErrUndecided = budget.ErrUndecided

// The reasons for giving up. All wrap ErrUndecided.
var (
	// ErrTimeout means that the time of the Budget or of the context ran out.
	ErrTimeout = budget.ErrTimeout
	// ErrMemory means that the memory of the Budget ran out.
	ErrMemory = budget.ErrMemory
	// ErrPrecision means that a search could not be proved complete in the precision
	// that it uses. A larger budget does not help, but another basis may.
	ErrPrecision = budget.ErrPrecision
)

// ErrUnverified means that a result failed its exact check, and was withheld. It shows
// a fault in this module, never in the input, and does not wrap ErrUndecided.
var ErrUnverified = form.ErrUnverified
