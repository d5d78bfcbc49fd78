package workbook

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"
)

// The size of a sheet.
const (
	maxRows    = 1 << 20
	maxColumns = 1 << 14
)

// A position is that of a cell, counted from 1.
type position struct{ row, column int }

func (p position) isValid() bool {
	return 0 < p.row && p.row <= maxRows && 0 < p.column && p.column <= maxColumns
}

// String returns a reference such as B3.
func (p position) String() string {
	letters := ""
	for column := p.column; column > 0; column = (column - 1) / 26 {
		letters = string(rune('A'+(column-1)%26)) + letters
	}
	return letters + strconv.Itoa(p.row)
}

// parsePosition reads a reference such as B3. The result is not valid unless it is one.
func parsePosition(reference string) (p position) {
	reference = strings.ToUpper(strings.ReplaceAll(reference, "$", ""))
	for reference != "" && 'A' <= reference[0] && reference[0] <= 'Z' && p.column <= maxColumns {
		p.column, reference = 26*p.column+int(reference[0]-'A')+1, reference[1:]
	}
	p.row, _ = strconv.Atoi(reference) // a failure leaves it out of range
	return p
}

// An area is a rectangle of cells.
type area struct{ first, last position }

func parseArea(reference string) (area, error) {
	first, last, _ := strings.Cut(reference, ":")
	a := area{parsePosition(first), parsePosition(cmp.Or(last, first))}
	if !a.first.isValid() || !a.last.isValid() || a.last.row < a.first.row || a.last.column < a.first.column {
		return a, fmt.Errorf("it is damaged: %.40q is no range of cells", reference)
	}
	return a, nil
}

// A cover finds the cells that lie in some areas, in one sweep down a sheet.
type cover struct {
	waiting []area // in the order of their first cells
	// cost bounds the work and the memory of the sweep.
	cost int
	// reach has, for each column, the last row of the areas that have begun.
	reach []int
}

// maxCost allows about a million narrow areas.
const maxCost = 1 << 24

// add takes the reference of an area. Unless the areas come in order, sort must follow.
func (c *cover) add(reference string) error {
	a, err := parseArea(reference)
	if c.cost += 16 + a.last.column - a.first.column; err == nil && c.cost > maxCost {
		return fmt.Errorf("it has too many ranges of cells, such as %.40s; save it as CSV", reference)
	}
	c.waiting = append(c.waiting, a)
	return err
}

func (c *cover) sort() {
	slices.SortFunc(c.waiting, func(a, b area) int {
		return cmp.Or(a.first.row-b.first.row, a.first.column-b.first.column)
	})
}

// advance begins the areas whose first cell comes before p.
func (c *cover) advance(p position) {
	for len(c.waiting) > 0 {
		a := c.waiting[0]
		if a.first.row > p.row || a.first.row == p.row && a.first.column >= p.column {
			return
		}
		c.reach = append(c.reach, make([]int, max(0, a.last.column+1-len(c.reach)))...)
		for column := a.first.column; column <= a.last.column; column++ {
			c.reach[column] = max(c.reach[column], a.last.row)
		}
		c.waiting = c.waiting[1:]
	}
}

// has reports, after advance(p), whether p lies in an area and is not its first cell.
func (c *cover) has(p position) bool { return p.column < len(c.reach) && p.row <= c.reach[p.column] }
