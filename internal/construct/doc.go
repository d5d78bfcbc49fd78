// Package construct builds the Gram matrices of well-known lattices from their
// definitions, for the built-in catalogue, the tests and the benchmark. The
// solver never sees it. Arguments are trusted, and results are on the heap.
package construct
