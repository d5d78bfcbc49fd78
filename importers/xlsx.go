package importers

import (
	"bufio"
	"bytes"
	"cmp"
	"encoding/csv"
	"errors"
	"io"
	"slices"
	"strings"

	"github.com/xuri/excelize/v2"

	"github.com/latcat/latcat/importers/internal/entry"
)

// maxWorkbook bounds the unpacked bytes of a workbook.
const maxWorkbook = 256 << 20

// workbook reads each sheet of an .xlsx file as if it had been saved as CSV.
func (s *session) workbook(source io.Reader, name string) error {
	limit := min(maxWorkbook, s.maxUnpacked)
	book, err := excelize.OpenReader(source, excelize.Options{UnzipSizeLimit: limit, UnzipXMLSizeLimit: limit})
	if err != nil {
		return err
	}
	defer book.Close()
	empty := true
	for _, sheet := range book.GetSheetList() {
		saved, err := sheetAsCSV(book, sheet)
		if err != nil {
			return err
		}
		if len(bytes.TrimSpace(saved)) > 0 && !s.stopped {
			s.text(bufio.NewReader(bytes.NewReader(saved)), name+"/"+sheet, false)
			empty = false
		}
	}
	if empty {
		return errors.New("the workbook is empty")
	}
	return nil
}

// sheetAsCSV takes each number as it is stored, and not as it is rounded for display. But
// a date is stored as a number too, and 1/2 is easily taken for one. So a cell that is not
// displayed as a number keeps its display, and is refused wherever a number is needed.
func sheetAsCSV(book *excelize.File, sheet string) ([]byte, error) {
	stored, err := book.GetRows(sheet, excelize.Options{RawCellValue: true})
	if err != nil {
		return nil, err
	}
	shown, err := book.GetRows(sheet)
	if err != nil {
		return nil, err
	}
	var saved bytes.Buffer
	w := csv.NewWriter(&saved)
	for i, row := range stored {
		for j := 0; i < len(shown) && j < min(len(row), len(shown[i])); j++ {
			if row[j] != shown[i][j] && !shownNumber().MatchString(shown[i][j]) {
				row[j] = strings.ReplaceAll(shown[i][j], "/", "-")
			}
		}
		if err := w.Write(slices.Clip(row)); err != nil || saved.Len() > maxWorkbook {
			return nil, cmp.Or(err, entry.ErrTooLarge)
		}
	}
	w.Flush()
	return saved.Bytes(), w.Error()
}

var shownNumber = pattern(`^ *[-(]?[\d,.]+([eE][-+]?\d+)?[%)]? *$`)
