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
	"latex": readLaTeX, "carat": readCarat, "std": readStd, "html": readHTML, "nipp": readNipp, "deflatdb": readDefLatDB,
	// Each of these names covers several layouts.
	"csv": readDetected, "tsv": readDetected, "lmfdb": readDetected, "npy": readDetected, "auto": readDetected,
}

// ReadFormats lists the names that Options.Format takes.
func ReadFormats() []string { return slices.Sorted(maps.Keys(readers)) }

func readBrackets(r *reader) { syntax.Parse(r.in, r.Kind, r.emit) }

func readDetected(r *reader) { detect(r.in)(r) }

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
	var header *table // of a CSV file, if the last words could be one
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
		if read := classify(line, whole, &header); read != nil {
			return read
		}
		if start += end + 1; end < 0 {
			break
		}
	}
	return readBrackets
}

// classify returns nil for a line that says nothing: a blank, a comment or a title.
func classify(raw []byte, whole bool, header **table) func(*reader) {
	line := plain(raw[:min(len(raw), detectLine)])
	if read := classifyTable(line); read != nil {
		return read
	}
	switch {
	case *header != nil && strings.Trim(line, ",;\t\"") != "" && (*header).holdsLattice(line):
		return readTable
	case line == "" || isComment([]byte(line)) && (!strings.HasPrefix(line, "#=") || strings.HasPrefix(line, "#==")) && !gpHistory().MatchString(line):
		return nil
	case whole && (strings.HasPrefix(line, `{"`) || strings.HasPrefix(line, `{ "`)) && isOneRecord(raw):
		return readJSONLines
	case holdsMatrix().MatchString(line) || opensBracket().MatchString(line):
		return readBrackets
	case splitCells([]byte(line)).isData():
		return readNumbers
	}
	if t := parseTableHeader(line); t != nil {
		*header = t
	}
	return nil
}

var gpHistory = pattern(`^%\d+ *=`)

var htmlStart = pattern(`(?i)^<(!|html|head|meta|\?xml|a name|p>|ul>)`)

// classifyTable recognises the formats that a single line gives away.
func classifyTable(line string) func(*reader) {
	if line == "" {
		return nil
	}
	switch first := line[0]; {
	case first == '{':
	case first == '<' && htmlStart().MatchString(line):
		return readHTML
	case first == '%':
		if key := stdKey().FindStringSubmatch(line); key != nil && line[1] != ' ' && key[1] == strings.ToUpper(key[1]) {
			if _, known := syntax.FieldOf(key[1]); known {
				return readStd
			}
		}
	case strings.Contains(line, `\begin{`) || strings.Contains(line, `\documentclass`):
		return readLaTeX
	case defLatRow().MatchString(line):
		return readDefLatDB
	case lmfdbRow().MatchString(line):
		return readLMFDB
	case nippGenus().MatchString(line) || isNippRow(line):
		return readNipp
	case caratHeader().MatchString(line) && strings.ContainsAny(strings.Split(line, "%")[0], "xd"):
		return readCarat
	}
	return nil
}

// isOneRecord reports whether a line of JSON closes what it opens. The grammar
// also reads JSON Lines, only more slowly.
func isOneRecord(line []byte) bool {
	return bytes.Count(line, []byte("{")) == bytes.Count(line, []byte("}"))
}
