package importers

import (
	"bytes"
	"cmp"
	"encoding/json"
	"errors"
	"maps"
	"slices"
	"strings"

	"github.com/latcat/latcat/importers/internal/language"
	"github.com/latcat/latcat/importers/internal/syntax"
	"github.com/latcat/latcat/importers/internal/text"
)

// readers maps each name that --format takes to its reader.
var readers = map[string]func(*reader){
	"gp": readBrackets, "magma": readBrackets, "sage": readBrackets, "gap": readBrackets, "oscar": readBrackets,
	"hecke": readBrackets, "mathematica": readBrackets, "numpy": readBrackets, "fplll": readBrackets,
	"ntl": readBrackets, "json": readBrackets, "printed": readBrackets, "octave": readBrackets, "maxima": readBrackets,
	"yaml": readYAML, "ipynb": readNotebook,
	"jsonl": readJSONLines, "rows": readRows, "counted": readCounted,
	"latex": readLaTeX, "carat": readCarat, "std": readStd, "html": readHTML, "nipp": readNipp, "deflatdb": readDefLatDB,
	// Each of these names covers several layouts.
	"csv": readDetected, "markdown": readDetected, "xlsx": readDetected, "tsv": readDetected, "lmfdb": readDetected, "npy": readDetected, "auto": readDetected,
}

// ReadFormats lists the names that Options.Format takes.
func ReadFormats() []string { return slices.Sorted(maps.Keys(readers)) }

func readBrackets(r *reader) { syntax.ParseIn(language.Of(r.format, r.name), r.in, r.Kind, r.emit) }

func readDetected(r *reader) { detect(r.in)(r) }

// Detection looks at no more than this much of a file, and of one line. The comments that
// latcat writes before a matrix do not count, since a name or a determinant can be longer.
const (
	detectBytes = 1 << 20
	detectLine  = 1 << 12
)

var (
	holdsMatrix   = pattern(`[\[{]\s*[\[{]|\(\s*\(\s*-?\d|[\[{]\s*["']?[-+−]?[\d.][\d./]*["']?\s*[,; \t]\s*["']?[-+−]?[\d.]|^\s*\[\s*-?[\d./]+\s*\]\s*$|\bMat\(`)
	notComment    = pattern(`^%\d+ *=|^#=([^=]|$)`) // GP's history; Julia's block comment
	notebookStart = pattern(`^\{\s*"(cells":\s*\[\s*\{[^\[]*"cell_type|nbformat)"`)
	yamlLine      = pattern(`^%YAML|^- - |^- [a-z_]+:( |$)`)
	ownHeader     = pattern(`^name(,.*,|\t.*\t)gram$`) // as latcat writes it; the keys between may be any text
	exportHeader  = pattern(`^name[,\t]label[,\t]rank[,\t]det[,\t]`)
	exportRecord  = pattern(`^\{"label":"[^"]*","rank":\d+,"det":"`)
	ownComment    = pattern(`^% (data \{|name "|label )`)
	yamlRow       = pattern(`^- \[[^\[;]*\]$`)
	isStatement   = pattern(`^1;$|^\w+ *:=|^\w+ *= .*([;\\]|\.\.\.)$|^(import [\w.]+( as \w+)?|from [\w.]+ import .*|using \w+)$`)
	htmlStart     = pattern(`(?i)^<(!|html|head|meta|\?xml|a name|p>|ul>)`)
	opensBracket  = pattern(`^[\[{]|^/\*|^\(\*|(=|\breturn)\s*\\?$|=\s*[\w.]*\s*[\[{(<]|[\[{][^\]}]*$|\w\([^)]*$|^\w+\([^)]*,[^)]*\);?$`)
)

// detect returns the reader for the first line that settles the format. It
// reads no further than that line.
func detect(in *text.Input) func(*reader) {
	var d detector
	if in.Peek(0) == '{' && notebookStart().Match(in.Buffered()[:min(len(in.Buffered()), detectLine)]) {
		return readNotebook
	}
	for start, searched, limit := 0, 0, detectBytes; start < limit; {
		rest := in.Buffered()[start:]
		end := bytes.IndexByte(rest[searched:], '\n')
		if end >= 0 {
			end += searched
		}
		isOwnComment := len(rest) > 0 && rest[0] == '%' && ownComment().Match(rest[:min(len(rest), detectLine)])
		if end < 0 && (len(rest) < detectBytes || isOwnComment) && in.More() {
			searched = len(rest)
			continue
		}
		searched = 0
		if isOwnComment && end >= detectLine {
			limit += end
		}
		line, whole := in.Buffered()[start:], len(rest) < detectBytes
		if end >= 0 {
			line, whole = line[:end], true
		}
		if read := d.classify(line, whole); read != nil {
			return read
		}
		if start += end + 1; end < 0 {
			break
		}
	}
	return readBrackets
}

// A detector remembers the last words that could be the header of a CSV file.
type detector struct {
	header    *table
	afterKey  bool   // the last line could be a key of YAML
	previous  string // the last line
	captioned bool   // a line has said that numbers are not a Gram matrix as they stand
}

// classify returns nil for a line that says nothing: a blank, a comment or a title.
func (d *detector) classify(raw []byte, whole bool) func(*reader) {
	line := plain(raw[:min(len(raw), detectLine)])
	read := classifyHead(d.previous, line)
	d.previous = line
	switch {
	case read != nil:
		return read
	case strings.Trim(line, ",;\t\"") == "":
		return nil
	// A row of a TSV file may begin with an empty cell, which line has lost.
	case d.header != nil && (d.header.holdsLattice(line) || raw[0] == '\t' && d.header.holdsLattice(string(raw[:min(len(raw), detectLine)]))):
		return readTable
	case isShardHeader(line):
		return readShard
	case line[0] == '{' && (whole && strings.Contains(line, `":`) && isOneRecord(raw) || !whole && exportRecord().MatchString(line)):
		return readJSONLines
	case yamlLine().MatchString(line), d.afterKey && yamlRow().MatchString(line):
		return readYAML
	case isComment([]byte(line)):
		return classifyComment(line)
	case ownHeader().MatchString(line), len(raw) > detectLine && (exportHeader().MatchString(line) || ownHeader().Match(raw)):
		return readTable
	}
	if read := classifyTable(line); read != nil {
		return read
	}
	return d.classifyRest(line)
}

var (
	rMatrix    = pattern(`^\[,1\]( +\[,\d+\])*$|^\[1,\] +-?\d`)
	errRMatrix = errors.New("this is a matrix as R prints it; save it with write.table(G, row.names = FALSE, col.names = FALSE)")
	yamlAnchor = pattern(`^(-|[\w-]+:) &[\w-]+( |$)|^(-|---) !!?\w|^%TAG `)
)

// classifyHead recognises files by a line and the one before, ahead of any other test.
func classifyHead(previous, line string) func(*reader) {
	switch {
	case isLMFDBSearch(previous, line):
		return func(r *reader) { r.fail(0, errLMFDBSearch) }
	case strings.HasPrefix(previous, "# name: ") && octaveType().MatchString(line):
		return readOctaveSave
	case rMatrix().MatchString(line):
		return func(r *reader) { r.fail(0, errRMatrix) }
	case yamlAnchor().MatchString(line):
		return readYAML
	}
	return nil
}

// classifyRest tells brackets from plain rows, and takes note of a title.
func (d *detector) classifyRest(line string) func(*reader) {
	switch {
	case holdsMatrix().MatchString(line) || opensBracket().MatchString(line) || isStatement().MatchString(line):
		return readBrackets
	case hasSquare().MatchString(line) && strings.ContainsAny(line, "+-") && d.header == nil && !strings.Contains(line, ","), syntax.IsScreen(line):
		return readBrackets
	case splitCells([]byte(line)).isData() && d.captioned:
		return readBrackets
	case splitCells([]byte(line)).isData():
		return readNumbers
	}
	d.afterKey = strings.HasSuffix(line, ":") && !strings.Contains(line, " ")
	d.captioned = d.captioned || syntax.AltersMeaning(line)
	d.header = cmp.Or(parseTableHeader(line), d.header)
	return nil
}

// classifyComment recognises what only looks like a comment.
func classifyComment(line string) func(*reader) {
	if key := stdKey().FindStringSubmatch(line); key != nil && line[1] != ' ' && key[1] == strings.ToUpper(key[1]) {
		if _, known := syntax.FieldOf(key[1]); known {
			return readStd
		}
	}
	if caratGroupHeader().MatchString(line) {
		return readCarat
	}
	if notComment().MatchString(line) {
		return readBrackets
	}
	return nil
}

// classifyTable recognises the formats that a single line gives away.
func classifyTable(line string) func(*reader) {
	switch {
	case htmlStart().MatchString(line):
		return readHTML
	case isLaTeX(line):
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
	return bytes.Count(line, []byte("{")) == bytes.Count(line, []byte("}")) || json.Valid(line)
}
