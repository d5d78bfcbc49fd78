package output

import (
	"cmp"
	"fmt"
	"math/big"
	"strings"

	"github.com/latcat/latcat/invariants"
	"github.com/latcat/latcat/lattice"
)

// SuccessiveMinima returns those of a profile, in words.
func SuccessiveMinima(p *invariants.Profile) string {
	return runs(Texts(p.SuccessiveMinima, (*big.Rat).RatString), "%s (%d times)", ", ")
}

// DiscriminantGroup returns that of an integral lattice, in words.
func DiscriminantGroup(p *invariants.Profile) string {
	cyclic := Texts(p.Discriminant, func(order *big.Int) string { return "Z/" + order.String() })
	return cmp.Or(runs(cyclic, "(%s)^%d", " x "), "trivial")
}

// Summands returns those of a profile, in words.
func Summands(p *invariants.Profile) string {
	if len(p.Summands) == 1 {
		return "indecomposable"
	}
	return runs(Texts(p.Summands, func(l *lattice.Lattice) string {
		return fmt.Sprintf("rank %d det %s", l.Rank(), l.Det().RatString())
	}), "%s (%d times)", ", ")
}

// runs joins words, and writes a run of equal ones once, with its length.
func runs(words []string, repeated, separator string) string {
	var parts []string
	for len(words) > 0 {
		count := 1
		for count < len(words) && words[count] == words[0] {
			count++
		}
		if parts = append(parts, words[0]); count > 1 {
			parts[len(parts)-1] = fmt.Sprintf(repeated, words[0], count)
		}
		words = words[count:]
	}
	return strings.Join(parts, separator)
}
