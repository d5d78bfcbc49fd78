//go:build systems

package interpreters

import (
	"path/filepath"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/txtar"

	"github.com/latcat/latcat/internal/testkit"
)

// A construct is one line of a table. The comment of the package explains its template.
type construct struct {
	part, template string
	isSupported    bool
}

func (c construct) String() string { return c.part + ": " + c.template }

// A table holds the constructs of a language.
type table struct {
	all, unsupported []construct
	supported        map[string][]construct // by part
}

func (l language) table(t *testing.T) *table {
	t.Helper()
	archive, err := txtar.ParseFile(filepath.Join("testdata", l.name+".txtar"))
	testkit.Must(t, err)
	read := &table{supported: map[string][]construct{}}
	for _, section := range archive.Files {
		part, isOther := strings.CutPrefix(section.Name, "other ")
		for line := range strings.Lines(string(section.Data)) {
			c := construct{part, strings.TrimSuffix(line, "\n"), !isOther}
			read.all = append(read.all, c)
			if isOther {
				read.unsupported = append(read.unsupported, c)
			} else {
				read.supported[part] = append(read.supported[part], c)
			}
		}
	}
	return read
}
