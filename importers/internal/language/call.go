package language

// A Call is a signature that some functions share, and what they do.
//
// A name that begins with a dot is a method, whose receiver is the first argument. Arguments
// has a word for each argument: the letters of the types that it may have, after any keyword
// and "=", and before "?" if it may be left out or "+" if it may be repeated.
//
//	n  a count           R  a ring                  l  a list of matrices
//	i  an integer
//	x  a number          t  a type of NumPy         g  matrices with semicolons between their rows
//	v  a row of numbers  b  true or false           G  a list of rows of matrices
//	M  a matrix          p  a polynomial            V  a quadratic space
//	L  a lattice         N  a matrix that is no list of rows
type Call struct {
	Names, Arguments Words
	Meaning          Meaning
	// Algebra is that of the result, if it is a matrix. Inert stands for that of the argument.
	Algebra Algebra
}

// A Meaning is what a call makes of its arguments, without the rings, types and flags.
type Meaning byte

// The meanings. From Matrix on, a call gives a matrix or a lattice whatever its arguments.
const (
	Same      Meaning = iota // the argument
	Quotient                 // of two numbers
	Ring                     // the integers or the rationals
	Space                    // of matrices with the given dimensions
	Transpose                // of a matrix
	Inverse                  // of a matrix
	Product                  // of two matrices

	Matrix    // from a matrix or a row, with any dimensions before it
	Rows      // each argument is a row
	Diagonal  // from its entries, with any dimension before them
	Identity  // from its dimension, and any factor
	Symmetric // from its lower triangle
	Sum       // the orthogonal sum of matrices or lattices
	Blocks    // from a grid of matrices

	Gram         // the lattice with a Gram matrix, or with a rank and entries
	Basis        // the lattice with a basis, then any ambient form
	FormAndBasis // the same, in the other order
	Polynomial   // the Hessian of a polynomial, or of its coefficients
	DiagonalForm // the same, for a sum of squares
	Ternary      // the same, for six coefficients
	Rescaled     // a lattice with its form multiplied
	GramOf       // the Gram matrix of a lattice
	Quadratic    // the quadratic space with a Gram matrix
)
