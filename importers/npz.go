package importers

import (
	"archive/zip"
	"errors"
	"fmt"
	"io"
	"path"
	"slices"
	"strings"

	"github.com/latcat/latcat/importers/internal/entry"
	"github.com/latcat/latcat/importers/internal/syntax"
	"github.com/latcat/latcat/importers/internal/text"
)

// An npzArray is a member of an archive that numpy.savez wrote.
type npzArray struct {
	member *zip.File
	key    string
	field  syntax.Field
}

// npzArrays returns nil unless all the members of an archive are arrays, in no folder. The
// kind is what the user has said of the numbers.
func npzArrays(archive *zip.Reader, kind entry.Kind) (arrays []npzArray) {
	for _, member := range archive.File {
		if isHidden(member.Name) {
			continue
		}
		key, isArray := strings.CutSuffix(member.Name, ".npy")
		if !isArray || path.Base(key) != key {
			return nil
		}
		field, _ := syntax.FieldOf(key)
		if kind != "" && kind != entry.Gram && (key == "generators" || key == "gens") {
			field = 0 // they generate the lattice, and not its group
		}
		arrays = append(arrays, npzArray{member, key, field})
	}
	return arrays
}

// npz reads arrays as the fields of a record. The lattices are under "gram", or under
// "basis" with an optional "ambient". Without those, each matrix under a key that has no
// other meaning is a lattice.
func (s *session) npz(arrays []npzArray, name string) error {
	find := func(field syntax.Field) int {
		return slices.IndexFunc(arrays, func(a npzArray) bool { return a.field == field })
	}
	gram, basis, ambient := find(syntax.GramField), find(syntax.BasisField), find(syntax.AmbientField)
	var (
		wanted syntax.Field // the zero value is that of a key with no meaning
		shared entry.Entry
	)
	switch {
	case find(syntax.PreserveField) >= 0:
		return errors.New(`a structure cannot be read from the array "preserve"; write the record as JSON`)
	case basis >= 0 && (gram < 0 || ambient >= 0 || s.Kind == entry.Basis):
		wanted, shared.Kind = syntax.BasisField, entry.Basis
	case gram >= 0:
		wanted, ambient = syntax.GramField, -1
	case ambient >= 0:
		return fmt.Errorf(`the array %.40q is an ambient form, and none is named "basis"`, arrays[ambient].key)
	}
	if ambient >= 0 {
		var err error
		if shared.Ambient, err = arrays[ambient].onlyMatrix(); err != nil {
			return fmt.Errorf("the ambient form: %w", err)
		}
	}
	notes := s.beginNotes()
	for i, array := range arrays {
		switch {
		case s.stopped || i == ambient:
		case array.field == wanted && (gram >= 0 || basis >= 0 || array.mayBeLattices(s.Kind)):
			r := &reader{session: s, name: name + "/" + array.member.Name, in: text.Of(nil, 0)}
			array.read(r, shared)
		default:
			notes.add(fmt.Sprintf("the array %.40q was not read as a lattice", array.key))
		}
	}
	if !notes.end() {
		return errors.New(`no array is a lattice; save the matrices under the key "gram" or "basis"`)
	}
	return nil
}

// read gives each matrix the kind and the ambient form of shared.
func (a npzArray) read(r *reader, shared entry.Entry) {
	data, err := a.member.Open()
	if err != nil {
		r.fail(0, err)
		return
	}
	defer data.Close()
	for e := range npyEntries(data, r.Kind.OneRow() && shared.Kind == "") {
		e.Kind, e.Ambient = shared.Kind, shared.Ambient
		if r.emit(e); r.stopped {
			return
		}
	}
}

// mayBeLattices is false for a bare number or text, and for a list of numbers unless kind
// makes a lattice of one. It is true for a damaged array, so that reading reports it.
func (a npzArray) mayBeLattices(kind entry.Kind) bool {
	data, err := a.member.Open()
	if err != nil {
		return true
	}
	defer data.Close()
	header, err := readNpyHeader(data, false)
	if err != nil {
		return !errors.Is(err, errNpyText)
	}
	return header.dimensions > 1 || header.cols > 1 && kind != "" && kind != entry.Gram
}

func (a npzArray) onlyMatrix() (rows entry.Rows, err error) {
	var data io.ReadCloser
	if data, err = a.member.Open(); err != nil {
		return nil, err
	}
	defer data.Close()
	for e := range npyEntries(data, false) {
		switch {
		case e.Err != nil:
			return nil, e.Err
		case rows != nil:
			return nil, errors.New("it is more than one matrix")
		}
		rows = e.Rows
	}
	return rows, nil
}
