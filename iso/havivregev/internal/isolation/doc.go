// Package isolation is the generalised isolation lemma of Haviv and Regev.
//
// A vector z orders a set by inner product. It uniquely defines a chain if the
// least product is reached by one vector, and again among those that this one
// does not eliminate, and so on until all are eliminated. The lemma says that a
// random z with small entries usually does, whatever the rule of elimination.
package isolation
