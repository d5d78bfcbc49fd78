package importers

import (
	"encoding/json"
	"fmt"
	"strings"

	"github.com/latcat/latcat/importers/internal/entry"
	"github.com/latcat/latcat/importers/internal/syntax"
	"github.com/latcat/latcat/internal/encoding/quote"
)

// writeName returns a name for a format that has no strings: as it is if that is
// safe, and otherwise as a JSON string.
func writeName(name string) string {
	if strings.ContainsFunc(name, quote.Hidden) || strings.TrimSpace(name) != name || strings.IndexAny(name, `"%#`) == 0 {
		return string(quote.JSON(nil, name))
	}
	return name
}

// readName undoes writeName.
func readName(written string) (name string) {
	if json.Unmarshal([]byte(written), &name) == nil && writeName(name) == written {
		return name
	}
	return written
}

var productSign = pattern(`\s*[.·×x]\s*|\s*\*\s*|\s+`)

// claim records what a table says in a field, which may be a product such as
// 2^7 *3^2*5 or 2^7.3^2.5, or have more after an equals sign. It reports whether
// the text was such a claim, and so is no data.
func claim(e *entry.Entry, field syntax.Field, written string) bool {
	value, _, _ := strings.Cut(plain([]byte(written)), "=")
	if value = strings.Trim(value, " ';,"); value == "" || !syntax.IsClaim(field) {
		return false
	}
	if syntax.IsUncheckable(value) {
		return true
	}
	if strings.Contains(value, "^") {
		value = productSign().ReplaceAllString(strings.NewReplacer("{", "(", "}", ")").Replace(value), "*")
	}
	if number, err := syntax.ParseNumber(value); err != nil || !syntax.State(e, field, number) {
		e.Notes = append(e.Notes, fmt.Sprintf("the table's value %.40q is not an exact number, and was not checked", written))
		return false
	}
	return true
}
