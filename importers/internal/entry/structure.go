package entry

import (
	"errors"
	"fmt"
	"strings"

	"github.com/latcat/latcat/internal/arith/zz"
	"github.com/latcat/latcat/internal/form"
)

// ErrNoForms is the error of a lone matrix where the kind is Forms.
var ErrNoForms = errors.New("this is no list [G, F1, ...] of a Gram matrix and forms to preserve")

// attach gives the lattice of an entry its structure.
func (e *Entry) attach(s *zz.Space, f *form.Form, rules *Rules) (*form.Form, error) {
	if e.Preserve == nil {
		return f, nil
	}
	var lists [3][]form.Matrix
	for kind, list := range e.Preserve {
		for i, rows := range list {
			m, err := e.exact(s, rows, rules)
			if err != nil {
				return nil, fmt.Errorf("%s %d: %w", strings.TrimSuffix(form.ListNames[kind], "s"), i+1, err)
			}
			lists[kind] = append(lists[kind], m)
		}
	}
	return f.WithStructure(lists)
}

func (e *Entry) exact(s *zz.Space, rows Rows, rules *Rules) (form.Matrix, error) {
	if !rows.Rectangular() {
		return form.Matrix{}, errors.New("it is empty, or its rows differ in length")
	}
	return e.gram(s, Gram, rows, rules)
}
