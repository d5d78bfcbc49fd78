package importers

import (
	"bytes"
	"encoding/csv"
	"errors"
	"fmt"
	"iter"
	"regexp"
	"slices"
	"strings"
	"sync"

	"github.com/latcat/latcat/importers/internal/entry"
	"github.com/latcat/latcat/importers/internal/syntax"
	"github.com/latcat/latcat/importers/internal/text"
	"github.com/latcat/latcat/importers/internal/workbook"
)

// pattern compiles an expression when it is first used, to keep start-up short.
func pattern(expression string) func() *regexp.Regexp {
	return sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(expression) })
}

var (
	numberLike = pattern(`^[-+]?[(]?[-+]?\.?\d[-+\d.,eE/*^()]*$`)
	grouped    = pattern(`^[-+]?[1-9]\d{0,2}([.,]\d{3})+$`)
	failedCell = pattern(`^#(N/A|[A-Z/0]+[!?])([,;\t]|$)|^###+[,;\t]`) // what a spreadsheet shows for an error
	// otherValue matches what a spreadsheet holds as a number, though it is none.
	otherValue   = pattern(`^(TRUE|FALSE|###+|(\d{4}-\d\d-\d\d[T ])?\d\d?:\d\d[:.\dZ]*)$`)
	dateLike     = pattern(`^\d+[-/]\d+[-/]\d+$|^\d+-\d+$`)
	spacedDigits = pattern(`[\d.] +[-+.\d]`)
	rowNumber    = pattern(`^-?\d+ *:[ \t]+`) // or a discriminant, before a row
	commaDigits  = pattern(`\d,\d`)
)

// plain returns a line with typographic characters replaced and its ends trimmed.
func plain(line []byte) string { return strings.TrimSpace(strings.Map(text.Plain, string(line))) }

func isComment(line []byte) bool {
	if len(line) > 0 && line[0] == '#' && failedCell().Match(line) {
		return false
	}
	for _, start := range []string{"#", "%", "//", `\\`, `"#`, "```"} {
		if bytes.HasPrefix(line, []byte(start)) {
			return true
		}
	}
	return false
}

// A cellLine is a line of a plain table, cut into cells.
type cellLine struct {
	cells []string
	// delimiter is ';', ',' or a tab, or 0 for white space.
	delimiter rune
}

// splitCells cuts a line at whatever separates its numbers, and drops a trailing
// comment and the empty cells at either end.
func splitCells(raw []byte) cellLine {
	if at := bytes.IndexAny(raw, "#%"); at > 0 && (raw[at-1] == ' ' || raw[at-1] == '\t') {
		raw = raw[:at]
	}
	line := strings.TrimRight(plain(raw), `\ `)
	if strings.Contains(line, ":") {
		line = line[len(rowNumber().FindString(line)):]
	}
	var split cellLine
	switch {
	case strings.Contains(line, ";") && !strings.Contains(strings.TrimRight(line, ";"), ", "):
		split.delimiter = ';'
	case strings.Contains(line, "\t") && !strings.Contains(line, ",\t"):
		split.delimiter = '\t'
	case strings.Contains(line, ",") && (!spacedDigits().MatchString(line) || !commaDigits().MatchString(line)):
		split.delimiter, line = ',', strings.TrimRight(line, ";")
	}
	for _, cell := range cut(line, split.delimiter) {
		if cell = strings.TrimSpace(cell); split.delimiter != ',' && cell != "" && spacedDigits().MatchString(cell) && !strings.ContainsFunc(cell, isLetter) {
			split.cells = appendCut(split.cells, strings.FieldsSeq(cell))
		} else if cell != "" || len(split.cells) > 0 {
			split.cells = append(split.cells, cell)
		}
	}
	for len(split.cells) > 0 && split.cells[len(split.cells)-1] == "" {
		split.cells = split.cells[:len(split.cells)-1]
	}
	return split
}

func isLetter(r rune) bool { return r > '@' && r != 'e' && r != 'E' && r != '^' }

// maxCells is one more than a label and the longest row of numbers. A line is cut into no
// more cells, which bounds their memory and still shows that it has too many.
const maxCells = entry.MaxNumbers + 2

func appendCut(cells []string, more iter.Seq[string]) []string {
	for cell := range more {
		if len(cells) >= maxCells {
			break
		}
		cells = append(cells, cell)
	}
	return cells
}

func cut(line string, delimiter rune) []string {
	if delimiter == 0 {
		return appendCut(nil, strings.FieldsFuncSeq(line, func(r rune) bool { return r == ' ' || r == '\t' || r == '|' || r == '&' || r == '"' }))
	}
	if strings.Contains(line, `"`) && (len(line) < maxCells || scanQuotes(line, byte(delimiter), false).delimiters < maxCells) {
		table := csv.NewReader(strings.NewReader(line))
		table.Comma, table.LazyQuotes, table.TrimLeadingSpace = delimiter, true, delimiter != '\t'
		if cells, err := table.Read(); err == nil {
			return cells
		}
	}
	return strings.SplitN(line, string(delimiter), maxCells)
}

// isFailed reports whether a cell is an error of a spreadsheet.
func isFailed(cell string) bool {
	return strings.HasPrefix(cell, "#") && failedCell().MatchString(cell)
}

// checkValue refuses a cell that holds an error, a truth value, a date or a time.
func checkValue(cell string) error {
	switch {
	case strings.HasPrefix(cell, "["): // which spares a matrix the patterns
	case cell == workbook.Uncalculated:
		return errors.New("a cell has a formula whose value was not saved; recalculate the workbook in a spreadsheet and save it")
	case cell == workbook.Covered:
		return errors.New("a value is hidden under a merged cell; unmerge the cells")
	case isFailed(cell) || otherValue().MatchString(cell) || dateLike().MatchString(cell):
		return fmt.Errorf("%.40q is not a number", cell)
	}
	return nil
}

// isData reports whether the line is a row of numbers, perhaps a damaged one,
// rather than a title.
func (l cellLine) isData() bool {
	count, filled := 0, 0
	for _, cell := range l.cells {
		if cell == "" {
			continue
		}
		filled++
		if numberLike().MatchString(cell) || isFailed(cell) || l.delimiter != 0 && otherValue().MatchString(cell) {
			count++
		}
	}
	if count > 0 && strings.HasPrefix(l.cells[0], "#") {
		return true
	}
	if count == 0 || count == filled {
		return count > 0
	}
	if l.delimiter != 0 {
		return 2*count >= filled && (count > 1 || numberLike().MatchString(l.cells[0]))
	}
	return 2*count > filled && (numberLike().MatchString(l.cells[0]) || count > 2)
}

// numbers returns the row, and its label if the first cell is text.
func (l cellLine) numbers() (label string, row []entry.Number, err error) {
	cells := l.cells
	if first := cells[0]; len(cells) > 1 && isLetter(rune(first[0])) && !strings.ContainsAny(first, "([") && !isNonNumber(first) && checkValue(first) == nil {
		label, cells = first, cells[1:]
	}
	if len(cells) > entry.MaxNumbers {
		return "", nil, entry.ErrTooLarge
	}
	if len(l.cells) == 1 && l.delimiter == ',' && strings.Contains(cells[0], ",") {
		return "", nil, fmt.Errorf("the one cell %.40q may be a row or have a decimal comma; put each number in a cell of its own", cells[0])
	}
	if err := checkRow(label, cells, l.delimiter); err != nil {
		return "", nil, err
	}
	row = make([]entry.Number, len(cells))
	size := 0
	for i, cell := range cells {
		if row[i], err = parseCell(cell, l.delimiter); err != nil {
			return "", nil, err
		}
		if size += row[i].Size(); size > entry.MaxBytes {
			return "", nil, entry.ErrTooLarge
		}
	}
	return label, row, nil
}

// checkRow refuses the cells of a row of numbers if its label says that they are totals, or
// if a point in one may separate thousands. Between tabs nothing else tells the locale, but
// whoever pads 1.9 to 1.900 gives every number a point.
func checkRow(label string, cells []string, delimiter rune) error {
	if slices.Contains([]string{"total", "totals", "grand total", "sum"}, strings.ToLower(strings.TrimSuffix(label, ":"))) {
		return fmt.Errorf("the row %q may add up the others; delete it, or give it another name", label)
	}
	if delimiter != '\t' || !slices.ContainsFunc(cells, func(cell string) bool { return cell != "0" && !strings.Contains(cell, ".") }) {
		return nil
	}
	for _, cell := range cells {
		if strings.HasSuffix(cell, "0") && grouped().MatchString(cell) {
			return errGrouped(cell)
		}
	}
	return nil
}

func errGrouped(cell string) error {
	return fmt.Errorf("%.40q may be a decimal or have a separator of thousands; save the numbers without separators", cell)
}

func isNonNumber(cell string) bool {
	return slices.Contains([]string{"nan", "inf", "na", "n/a", "null", "none"}, strings.ToLower(cell))
}

// parseCell reads a number in which a comma can only be a decimal comma, or a
// separator of thousands.
func parseCell(cell string, delimiter rune) (entry.Number, error) {
	comma := strings.Contains(cell, ",")
	if (comma && delimiter != ';' || !comma && delimiter == ';') && grouped().MatchString(cell) {
		return entry.Number{}, errGrouped(cell)
	}
	if cell == "" {
		return entry.Number{}, errors.New("a cell in the middle of a row is empty")
	}
	if strings.HasPrefix(cell, "(") && strings.HasSuffix(cell, ")") {
		return entry.Number{}, fmt.Errorf("%.40q may be a negative number, as accounts write it; use a minus sign", cell)
	}
	if comma {
		cell = strings.Replace(cell, ",", ".", 1)
	}
	if at := strings.LastIndexAny(cell, "+-"); at > 0 && !strings.ContainsAny(cell, "^eE(") {
		return entry.Number{}, fmt.Errorf("%.40q is not a number", cell) // a date, or columns run together
	}
	digits, negative := strings.CutPrefix(cell, "-")
	number, err := entry.ParseDecimal([]byte(digits))
	switch {
	case err == nil && negative:
		return number.Neg(), nil
	case err != nil && checkValue(cell) != nil:
		return number, checkValue(cell)
	case errors.Is(err, entry.ErrNotNumber) && strings.Count(cell, "/") < 2:
		number, err = syntax.ParseNumber(cell)
	}
	if errors.Is(err, entry.ErrNotNumber) {
		err = fmt.Errorf("%.40q is not a rational number", cell)
	}
	return number, err
}
