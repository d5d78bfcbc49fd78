package importers

import (
	"cmp"
	"encoding/json"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/latcat/latcat/importers/internal/entry"
	"github.com/latcat/latcat/importers/internal/syntax"
	"github.com/latcat/latcat/importers/internal/workbook"
	"github.com/latcat/latcat/internal/encoding/userdata"
)

// A heading says what a column of a table holds.
type heading struct {
	field syntax.Field
	// key is that of its cells in the data, or "" if they are part of the lattice.
	key string
}

func headingOf(cell string, column int) heading {
	cell = readName(cellText(strings.TrimSpace(cell)))
	if key, isData := strings.CutPrefix(cell, dataPrefix); isData && key != "" {
		return heading{key: key}
	}
	field, _ := syntax.FieldOf(cell)
	return heading{field, cmp.Or(cell, "column "+strconv.Itoa(column+1))}
}

// namesLattice reports whether a heading may stand for the Gram matrix, though it
// would not as a key.
func namesLattice(heading string) bool {
	return slices.Contains([]string{"matrix", "form", "coefficients"}, strings.ToLower(heading))
}

// describe gives an entry the name, the claims and the data in the cells of its row.
// A cell beyond the headings is data too.
func describe(e *entry.Entry, headings []heading, cells []string) {
	var data userdata.Object
	for column, cell := range cells {
		if cell = strings.TrimSpace(cell); cell == "" {
			continue
		}
		h := headingOf("", column)
		if column < len(headings) {
			h = headings[column]
		}
		switch {
		case h.key == "" || h.field == syntax.RankField && cell == strconv.Itoa(len(e.Rows)):
		case h.field == syntax.PreserveField && json.Valid([]byte(cell)):
			syntax.Preserve(e, []byte(cell))
		case h.field == syntax.PreserveField:
			syntax.Preserve(e, nil)
		case cell == workbook.Uncalculated || cell == workbook.Covered:
			e.Notes = append(e.Notes, fmt.Sprintf("column %.40q is left out: %v", h.key, checkValue(cell)))
		case h.field == syntax.NameField:
			e.Name = readName(cellText(cell))
		case !claim(e, h.field, cell):
			data.AddText(h.key, readName(cellText(cell)))
		}
	}
	e.AddData(&data)
}
