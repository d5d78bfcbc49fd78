package importers

import (
	"archive/zip"
	"bufio"
	"errors"
	"fmt"

	"github.com/latcat/latcat/importers/internal/workbook"
)

// maxWorkbook bounds the unpacked bytes of a workbook.
const maxWorkbook = 256 << 20

// workbook reads each sheet of an .xlsx file as if it had been saved as CSV.
func (s *session) workbook(archive *zip.Reader, name string) error {
	book, err := workbook.Open(archive, min(maxWorkbook, s.maxUnpacked))
	if err != nil {
		return err
	}
	faults, filled := make([]error, len(book.Sheets)), 0
	for i, sheet := range book.Sheets {
		if faults[i] = sheet.Survey(); faults[i] != nil || sheet.HasText {
			filled++
		}
	}
	if filled == 0 {
		return errors.New("the workbook is empty")
	}
	notes := s.beginNotes()
	for i, sheet := range book.Sheets {
		if faults[i] == nil && sheet.HasText && !s.stopped {
			faults[i] = s.sheet(sheet, name+"/"+sheet.Name, filled > 1, notes)
		}
		if faults[i] != nil {
			s.fail(name+"/"+sheet.Name, faults[i])
		}
	}
	if !notes.end() {
		return errNoLattice
	}
	return nil
}

// sheet reads one sheet. If the workbook has others, this one may hold only notes, and a
// lone number in it is no lattice.
func (s *session) sheet(sheet *workbook.Sheet, name string, hasOthers bool, notes *containerNotes) error {
	saved, err := sheet.CSV()
	if err != nil {
		return err
	}
	defer saved.Close()
	if sheet.HasHidden {
		notes.add(fmt.Sprintf("sheet %.40q is hidden or has hidden rows or columns, which were read like the others", sheet.Name))
	}
	if sheet.MayBeStale {
		notes.add(fmt.Sprintf("the workbook asks to be recalculated, and the formulas of sheet %.40q were read with the values stored for them", sheet.Name))
	}
	r := s.newReader(bufio.NewReader(saved), name, false)
	r.sawLarger = hasOthers
	err = r.readText()
	if hasOthers && (errors.Is(err, errNoLattice) || errors.Is(err, errNoColumns) && !sheet.HasNumbers) {
		notes.add(fmt.Sprintf("sheet %.40q holds no lattice, and was passed over", sheet.Name))
		return nil
	}
	return err
}
