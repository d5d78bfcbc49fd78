package picture

import (
	"html/template"
	"strconv"
	"strings"
)

// mostNodes is the longest path that is drawn whole. A longer one gets a dashed gap.
const mostNodes = 12

// Dynkin draws the diagram of a root system such as "A5^4 D4". A component that is repeated is drawn once.
func Dynkin(roots string) template.HTML {
	const left, pitch, rowHeight, stem = 92.0, 30.0, 34.0, 26.0
	components := strings.Fields(roots)
	if len(components) == 0 {
		return ""
	}
	c, y := new(canvas), 0.0
	for _, component := range components {
		kind, copies, _ := strings.Cut(component, "^")
		rank, _ := strconv.Atoi(kind[1:])
		path, branch := rank, -1 // the nodes in a row, and the one that has a further one above it
		if kind[0] != 'A' {
			path, y = rank-1, y+stem
		}
		shown := min(path, mostNodes)
		switch kind[0] {
		case 'D':
			branch = shown - 2
		case 'E':
			branch = 2
		}
		y += rowHeight
		node := func(i int) point { return point{left + pitch*float64(i), y - rowHeight/2} }
		if copies != "" {
			kind = copies + " × " + kind
		}
		c.text("name", point{left - 20, node(0).y + 5}, kind)
		for i := range shown {
			switch {
			case i == shown/2 && shown < path:
				c.line("edge gap", node(i), node(i+1))
			case i+1 < shown:
				c.line("edge", node(i), node(i+1))
			}
			if above := (point{node(i).x, node(i).y - stem}); i == branch {
				c.line("edge", node(i), above)
				c.circle("node", above, 5.5)
			}
			c.circle("node", node(i), 5.5)
		}
	}
	framed := newCanvas("dynkin", "The Dynkin diagram "+roots, left+pitch*(mostNodes-0.5), y)
	framed.svg.WriteString(c.svg.String())
	return framed.end()
}
