package importers

import (
	"bytes"

	"github.com/latcat/latcat/importers/internal/entry"
	"github.com/latcat/latcat/importers/internal/syntax"
)

var defLatRow = pattern(`^\[[-\d,/\s]+\]\s*\|\s*\d+`)

// readDefLatDB reads lines of the form [upper triangle]|order.
func readDefLatDB(r *reader) {
	for number, line := range r.lines() {
		if line = bytes.TrimSpace(line); isComment(line) || !bytes.ContainsAny(line, "[]|") {
			continue
		}
		triangle, order, _ := bytes.Cut(line, []byte("|"))
		syntax.ParseRecord(triangle, number, entry.Upper, func(e entry.Entry) {
			e.Kind = entry.Upper
			claim(&e, syntax.OrderField, string(order))
			r.emit(e)
		})
	}
}
