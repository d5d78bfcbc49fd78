package charset

// A Novelty says which rules that solver 1 lacked have shaped a class's fingerprint or
// canonical form. Those of several parts combine by "or".
type Novelty uint8

// The kinds of rule.
const (
	// OfSolver2 and OfSolver3 are the rules that those solvers added.
	OfSolver2 Novelty = 1 << iota
	OfSolver3
	// RegainedGlue is glue that solver 1 kept, solver 2 left out and solver 3 keeps again.
	RegainedGlue
)

// Version returns the first solver that treated the class as this one does.
func (n Novelty) Version() int {
	switch n {
	case 0, RegainedGlue:
		return 1
	case OfSolver2:
		return 2
	default:
		return 3
	}
}
