package importers

import (
	"bytes"
	"maps"
	"slices"
	"strings"

	"github.com/latcat/latcat/importers/internal/syntax"
	"github.com/latcat/latcat/importers/internal/text"
)

// readers maps each name that --format takes to its reader.
var readers = map[string]func(*reader){
	"gp": readBrackets, "magma": readBrackets, "sage": readBrackets, "gap": readBrackets, "oscar": readBrackets,
	"hecke": readBrackets, "mathematica": readBrackets, "numpy": readBrackets, "fplll": readBrackets,
	"ntl": readBrackets, "json": readBrackets,
	"jsonl": readJSONLines, "rows": readRows, "counted": readCounted,
}

// ReadFormats lists the names that Options.Format takes.
func ReadFormats() []string { return slices.Sorted(maps.Keys(readers)) }

func readBrackets(r *reader) { syntax.Parse(r.in, r.Kind, r.emit) }

// Detection looks at no more than this much of a file, and of one line.
const (
	detectBytes = 1 << 20
	detectLine  = 1 << 12
)

var (
	holdsMatrix  = pattern(`[\[{]\s*[\[{]|\(\s*\(\s*-?\d|[\[{]\s*["']?[-+−]?[\d.][\d./]*["']?\s*[,; \t]\s*["']?[-+−]?[\d.]|^\s*\[\s*-?[\d./]+\s*\]\s*$|\bMat\(`)
	opensBracket = pattern(`^[\[{]|^/\*|^\(\*|^#=[^=]|(=|\breturn)\s*\\?$|=\s*[\w.]*\s*[\[{(<]|[\[{][^\]}]*$|\w\([^)]*$`)
)

// detect returns the reader for the first line that settles the format. It
// reads no further than that line.
func detect(in *text.Input) func(*reader) {
	for start := 0; start < detectBytes; {
		rest := in.Buffered()[start:]
		end := bytes.IndexByte(rest, '\n')
		if end < 0 && len(rest) < detectBytes && in.More() {
			continue
		}
		line, whole := in.Buffered()[start:], len(rest) < detectBytes
		if end >= 0 {
			line, whole = line[:end], true
		}
		if read := classify(line, whole); read != nil {
			return read
		}
		if start += end + 1; end < 0 {
			break
		}
	}
	return readBrackets
}

// classify returns nil for a line that says nothing: a blank, a comment or a title.
func classify(raw []byte, whole bool) func(*reader) {
	line := plain(raw[:min(len(raw), detectLine)])
	switch {
	case line == "" || isComment([]byte(line)) && !opensBracket().MatchString(line[:min(len(line), 3)]):
		return nil
	case whole && (strings.HasPrefix(line, `{"`) || strings.HasPrefix(line, `{ "`)) && isOneRecord(raw):
		return readJSONLines
	case holdsMatrix().MatchString(line) || opensBracket().MatchString(line):
		return readBrackets
	case splitCells([]byte(line)).isData():
		return readNumbers
	}
	return nil
}

// isOneRecord reports whether a line of JSON closes what it opens. The grammar
// also reads JSON Lines, only more slowly.
func isOneRecord(line []byte) bool {
	return bytes.Count(line, []byte("{")) == bytes.Count(line, []byte("}"))
}
