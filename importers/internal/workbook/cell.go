package workbook

import (
	"errors"
	"fmt"
	"math"
	"regexp"
	"strconv"
	"strings"
	"sync"
	"time"
)

// These texts stand for cells whose value is not known. They look like the errors that a
// spreadsheet shows, so they cost only a lattice that needs the cell.
const (
	// Uncalculated is a formula without a value, or with the 0 that a program put in its place.
	Uncalculated = "#UNCALCULATED!"
	// Covered is a value that lies unseen under a merged cell.
	Covered = "#MERGED!"
)

// A cell is what the XML says of one cell.
type cell struct {
	kind, style string // the attributes t and s
	value       string
	hasFormula  bool
}

func (c cell) isNumeric() bool { return c.kind == "" || c.kind == "n" }

// text returns what stands for a cell in CSV.
func (b *Book) text(c cell) (string, error) {
	value := strings.TrimSpace(c.value)
	switch {
	case c.hasFormula && b.isPlaceholder(c):
		return Uncalculated, nil
	case c.kind == "str" || c.kind == "inlineStr":
		return unescape(c.value), nil
	case value == "" || c.kind == "e" || c.kind == "d":
		return value, nil
	case c.kind == "b" && isTrue(value):
		return "TRUE", nil
	case c.kind == "b":
		return "FALSE", nil
	case c.kind == "s":
		i, err := strconv.Atoi(value)
		if err != nil || i < 0 || i >= len(b.ends)-1 {
			return "", errors.New("its text is missing from the workbook")
		}
		return unescape(string(b.strings[b.ends[i]:b.ends[i+1]])), nil
	case c.isNumeric():
		return b.numberText(value, c.style)
	}
	return "", fmt.Errorf("it has the unknown type %.20q", c.kind)
}

// isPlaceholder reports whether the value stored with a formula may not be its result.
// Programs that write workbooks store nothing or 0, and ask the spreadsheet to calculate.
func (b *Book) isPlaceholder(c cell) bool {
	if c.value == "" {
		return c.kind != "str" || b.isUncalculated // a calculated text may be empty
	}
	number, err := strconv.ParseFloat(c.value, 64)
	return b.isUncalculated && err == nil && number == 0 && c.kind != "s"
}

var escape = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`_x[0-9A-Fa-f]{4}_`) })

// unescape restores the characters that XML cannot hold, such as _x000D_.
func unescape(text string) string {
	if !strings.Contains(text, "_x") {
		return text
	}
	return escape().ReplaceAllStringFunc(text, func(written string) string {
		code, _ := strconv.ParseUint(written[2:6], 16, 16) // the pattern has checked it
		return string(rune(code))
	})
}

func (b *Book) numberText(stored, styleIndex string) (string, error) {
	shown := plainStyle
	switch i, err := strconv.Atoi(styleIndex); {
	case err == nil && 0 <= i && i < len(b.styles):
		shown = b.styles[i]
	case styleIndex == "" && len(b.styles) > 0:
		shown = b.styles[0]
	case styleIndex != "" && styleIndex != "0":
		return "", errors.New("its style is missing from the workbook, so it may be a date")
	}
	number, err := strconv.ParseFloat(stored, 64)
	switch {
	case err != nil || math.IsNaN(number) || math.IsInf(number, 0):
		return "#NUM!", nil //nolint:nilerr // a spreadsheet shows this for what no double holds
	case shown == dateStyle:
		return b.dateText(number), nil
	case shown == fractionStyle:
		if fraction, ok := fractionText(number); ok {
			return fraction, nil
		}
	}
	return decimalText(stored, number), nil
}

// dateText writes a count of days as in ISO 8601.
func (b *Book) dateText(days float64) string {
	const lastDay, secondsPerDay = 2958465, 24 * 60 * 60 // the year 9999 ends then
	epoch := time.Date(1899, time.December, 30, 0, 0, 0, 0, time.UTC)
	switch {
	case days < 0 || days > lastDay:
		return "#####"
	case b.countsFrom1904:
		epoch = time.Date(1904, time.January, 1, 0, 0, 0, 0, time.UTC)
	case days < 60: // Excel counts a 29 February 1900
		epoch = epoch.AddDate(0, 0, 1)
	}
	moment := time.Unix(epoch.Unix()+int64(math.Round(days*secondsPerDay)), 0).UTC()
	switch {
	case days < 1:
		return moment.Format(time.TimeOnly)
	case days == math.Trunc(days):
		return moment.Format(time.DateOnly)
	}
	return moment.Format("2006-01-02T15:04:05")
}

// fractionText returns the fraction that a number is, to the 15 digits that a spreadsheet
// keeps. Its denominator has at most three digits, as in the built-in formats. Below 1000,
// fewer than one number in 100,000 is so near to such a fraction by chance.
func fractionText(number float64) (string, bool) {
	if number == math.Trunc(number) || math.Abs(number) >= 1000 {
		return "", false
	}
	for denominator := 1.0; denominator < 1000; denominator++ {
		multiple := number * denominator
		if math.Abs(multiple-math.Round(multiple)) <= 5e-15*math.Abs(multiple) {
			return fmt.Sprintf("%.0f/%.0f", multiple, denominator), denominator > 1
		}
	}
	return "", false
}

// decimalText returns the shortest decimal for the double that was stored, which is what
// was typed: Excel stores 1.1 as 1.1000000000000001. An integer that a spreadsheet may have
// rounded gets an exponent, so that it is not taken as exact. Digits that no double would
// have been printed with were written out by a program, and are kept.
func decimalText(stored string, number float64) string {
	const keptDigits, printedDigits = 15, 17
	digits, size := significantDigits(stored), math.Abs(number)
	switch {
	case digits == "":
		return "0"
	case len(digits) > printedDigits || digits != significantDigits(strconv.FormatFloat(number, 'e', len(digits)-1, 64)):
		return stored
	case size < 1e-6, size >= 1<<53, size >= 1e15 && len(digits) <= keptDigits:
		return strconv.FormatFloat(number, 'e', -1, 64)
	}
	return strconv.FormatFloat(number, 'f', -1, 64)
}

func significantDigits(number string) string {
	if at := strings.IndexAny(number, "eE"); at >= 0 {
		number = number[:at]
	}
	return strings.Trim(strings.Replace(number, ".", "", 1), "+-0")
}
