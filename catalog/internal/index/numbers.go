package index

import (
	"cmp"
	"iter"
	"math/big"
)

// Numbers yields the terms of a numeric field in order, each once, with their blocks. An
// error comes last.
func (x *Index) Numbers(field Field, descending bool) iter.Seq2[Posting, error] {
	return func(yield func(Posting, error) bool) {
		lists := make([][]string, len(x.runs))
		for i, r := range x.runs {
			var err error
			if lists[i], err = r.sortedTerms(field); err != nil {
				yield(Posting{}, err)
				return
			}
		}
		for {
			var next Posting
			for _, list := range lists {
				if term := end(list, descending); term != "" && (next.Term == "" || term > next.Term == descending) {
					next.Term = term
				}
			}
			if next.Term == "" {
				return
			}
			next.Blocks = new(Blocks)
			var err error
			for i, r := range x.runs {
				if end(lists[i], descending) != next.Term {
					continue
				}
				if descending {
					lists[i] = lists[i][:len(lists[i])-1]
				} else {
					lists[i] = lists[i][1:]
				}
				err = cmp.Or(err, r.read(field, func(d dictionary) error { return d.postings(next.Term, next.Blocks.Add) }))
			}
			if !yield(next, err) || err != nil {
				return
			}
		}
	}
}

// A Posting is a term and the blocks that have it.
type Posting struct {
	Term   string
	Blocks *Blocks
}

func end(list []string, last bool) string {
	switch {
	case len(list) == 0:
		return ""
	case last:
		return list[len(list)-1]
	}
	return list[0]
}

// sortedTerms lists the terms of a field once, since bleve cannot go through them backwards.
func (r *run) sortedTerms(field Field) ([]string, error) {
	if known := r.terms[field].Load(); known != nil {
		return *known, nil
	}
	var all []string
	err := r.read(field, func(d dictionary) error {
		return d.each("", "", func(term string) bool {
			all = append(all, term)
			return true
		})
	})
	if err == nil {
		r.terms[field].Store(&all)
	}
	return all, err
}

// IsExact reports whether the term of x has all its bits. Exact numbers with one term are equal.
func IsExact(x *big.Rat) bool {
	significant := x.Num().BitLen() - int(x.Num().TrailingZeroBits())
	return significant <= numberBits && (x.IsInt() || x.Denom().BitLen() == int(x.Denom().TrailingZeroBits())+1)
}

// Rounded returns the flag of a record whose number in a field is not exact.
func Rounded(field Field) string { return "rounded " + fieldNames[field] }
