package workbook

import (
	"archive/zip"
	"bytes"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"strconv"
	"strings"
)

// maxRowText bounds one row, as CSV.
const maxRowText = 16 << 20

// A Sheet is one sheet of a workbook. All but its name is known only after Survey.
type Sheet struct {
	Name string
	// HasHidden says that the sheet is hidden, or has hidden rows or columns.
	HasHidden bool
	// HasText says that some cell is not empty, and HasNumbers that one holds a number or a formula.
	HasText, HasNumbers bool
	// MayBeStale says that it gives the stored value of a formula, though the workbook asks
	// for that to be calculated anew.
	MayBeStale bool

	book   *Book
	place  string // the name of its part
	member *zip.File
	merged cover
}

// Survey reads the sheet to its end, so that one that is damaged or too large is refused
// before any of it is used.
func (s *Sheet) Survey() (err error) {
	if s.member, err = s.book.reserve(s.place, s.book.limit); err != nil {
		return err
	}
	rows, err := s.open(cover{})
	if err != nil {
		return err
	}
	defer rows.Close()
	written, err := io.Copy(io.Discard, io.LimitReader(rows, s.book.limit-s.book.written+1))
	if s.book.written+written > s.book.limit {
		return s.book.errTooLarge()
	}
	s.book.written += written
	s.merged = rows.mergedFound
	s.merged.sort()
	return err
}

// CSV returns the text of a sheet that has passed Survey. It may be called once.
func (s *Sheet) CSV() (io.ReadCloser, error) { return s.open(s.merged) }

func (s *Sheet) open(merged cover) (*rowReader, error) {
	file, err := s.member.Open()
	if err != nil {
		return nil, err
	}
	return &rowReader{sheet: s, part: newPart(file), merged: merged}, nil
}

// A rowReader is one pass over a sheet.
type rowReader struct {
	sheet *Sheet
	part  *part
	// merged has the merged cells that the survey found. The XML lists them after the rows,
	// so this pass gathers them in mergedFound.
	merged, mergedFound cover
	// arrays has the ranges of array formulas. Only the first cell of one has the formula.
	arrays cover

	at      position // of the last cell, or with column 0 of the last row
	written position // of the last cell that has been written
	rowText int      // the bytes of its row so far
	pending bytes.Buffer
	err     error
}

func (r *rowReader) Close() error { return r.part.file.Close() }

func (r *rowReader) Read(p []byte) (int, error) {
	for r.pending.Len() < len(p) && r.err == nil {
		if r.err = r.readElement(); errors.Is(r.err, io.EOF) && r.written.row > 0 {
			r.pending.WriteByte('\n')
		}
	}
	if r.pending.Len() == 0 {
		return 0, r.err
	}
	return r.pending.Read(p)
}

func (r *rowReader) readElement() error {
	const rowDepth, cellDepth = 3, 4 // within worksheet and sheetData; extensions reuse the names
	element, err := r.part.nextElement()
	switch name, depth := element.Name.Local, r.part.depth; {
	case err != nil:
		return err
	case name == "c" && depth == cellDepth:
		return r.readCell(element)
	case name == "row" && depth == rowDepth:
		return r.beginRow(element)
	case name == "mergeCell":
		return r.mergedFound.add(attribute(element, "ref"))
	case name == "col" && isTrue(attribute(element, "hidden")):
		r.sheet.HasHidden = true
	}
	return nil
}

func (r *rowReader) beginRow(element xml.StartElement) error {
	row := r.at.row + 1
	if number := attribute(element, "r"); number != "" {
		row, _ = strconv.Atoi(number) // a failure leaves it out of range
	}
	if row <= r.at.row || row > maxRows {
		return fmt.Errorf("it is damaged: the row after row %d is out of place", r.at.row)
	}
	r.at = position{row: row}
	r.sheet.HasHidden = r.sheet.HasHidden || isTrue(attribute(element, "hidden"))
	return nil
}

func (r *rowReader) readCell(element xml.StartElement) error {
	at := position{r.at.row, r.at.column + 1}
	if reference := attribute(element, "r"); reference != "" {
		at = parsePosition(reference)
	}
	if !at.isValid() || at.row != r.at.row || at.column <= r.at.column {
		return fmt.Errorf("it is damaged: a cell of row %d is out of place", r.at.row)
	}
	r.at = at
	found, err := r.part.content()
	if err == nil && found.array != "" {
		err = r.arrays.add(found.array)
	}
	if err != nil {
		return err
	}
	r.arrays.advance(at)
	r.merged.advance(at)
	c := cell{attribute(element, "t"), attribute(element, "s"), string(found.text), found.hasFormula || r.arrays.has(at)}
	text, err := r.sheet.book.text(c)
	switch {
	case err != nil:
		return fmt.Errorf("cell %v is damaged: %w", at, err)
	case text == "":
		return nil
	case r.merged.has(at) && strings.ContainsAny(text, "0123456789"):
		text = Covered
	}
	s := r.sheet
	s.HasText = s.HasText || strings.TrimSpace(text) != ""
	s.HasNumbers = s.HasNumbers || c.isNumeric() || c.hasFormula
	s.MayBeStale = s.MayBeStale || c.hasFormula && s.book.isUncalculated && text != Uncalculated
	return r.write(text)
}

// write adds the text of the present cell, after the empty rows and cells before it.
func (r *rowReader) write(text string) error {
	if r.written.row < r.at.row {
		r.pending.WriteString(strings.Repeat("\n", r.at.row-max(r.written.row, 1)))
		r.written, r.rowText = position{r.at.row, 1}, 0
	}
	r.pending.WriteString(strings.Repeat(",", r.at.column-r.written.column))
	if strings.ContainsAny(text, ",\"\r\n") {
		text = `"` + strings.ReplaceAll(text, `"`, `""`) + `"`
	}
	r.pending.WriteString(text)
	if r.written, r.rowText = r.at, r.rowText+len(text); r.rowText > maxRowText {
		return fmt.Errorf("row %d has more than %d MiB of text", r.at.row, maxRowText>>20)
	}
	return nil
}
