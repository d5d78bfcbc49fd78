package importers

import (
	"bytes"
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"strings"

	"github.com/latcat/latcat/importers/internal/entry"
	"github.com/latcat/latcat/importers/internal/syntax"
	"github.com/latcat/latcat/internal/form"
)

var (
	latexMark     = pattern(`\\(begin|end)\s*\{(\w*matrix\*?|array)\}`)
	latexOptions  = pattern(`^\s*(\[[a-z]\])?\s*(\{([^{}]|\{[^{}]*\})*[clr|]([^{}]|\{[^{}]*\})*\})?`)
	latexComment  = pattern(`(^|[^\\])(\\\\)*%`)
	latexSpacing  = pattern(`\\[hv]?phantom\s*(\{[^{}]*\}|-)|\\(hline|displaystyle|textstyle|scriptstyle|q?quad|mathbf|bf)\b|\\[,;:! ]|[~$]`)
	latexRowEnd   = pattern(`\\\\(\[[^\]]*\])?|\\cr\b`)
	latexFraction = pattern(`\\(?:[tds]|nice)?frac\s*(\{[^{}]*\}|\d)\s*(\{[^{}]*\}|\d)`)
	latexMixed    = pattern(`\d\s*\\\w*frac`)
	// A factor stands between the last break, such as a relation, and the matrix or its bracket.
	latexBreak   = pattern(`(?s)^.*([=:&$]|[^\\],|\\[\[(\\]|\\begin\{\w+\*?\}|\\(cong|simeq|sim|q?quad|mapsto|to|item)\b|\\(text|mbox|label)\{[^{}]*\})`)
	latexOpener  = pattern(`(\\(left|[bB]igg?l?))?\s*[(\[]\s*$`)
	latexAltered = pattern(`^\s*(\\(right|[bB]igg?r?))?\s*[)\]]?\s*(\^|/|\+|-|\\(oplus|otimes|perp|cdot|times|begin\{\w*matrix))`)
	plainMatrix  = pattern(`\\p?matrix ?\{`)
	latexName    = pattern(`^% name ("(?:[^"\\]|\\.)*")`)
	latexList    = pattern(`\[\s*\[\s*-?\d.*\]\s*\]`)

	errLatexAltered = errors.New("the matrix is part of a formula, which is not evaluated; write the result out")
	errLatexOpen    = errors.New(`cut off: the matrix has no \end`)
)

// endOfMatrix stands for a matrix in the text before the next.
const endOfMatrix = `\end`

// A latexFile finds the matrix environments in a document.
type latexFile struct {
	reader *reader
	before string // the text just before here
	inside bool
	line   int
	factor string
	name   string // from a comment, for the next matrix
	data   []byte // likewise
	body   strings.Builder
	braces int // that are open in a matrix of plain TeX
	// closed is the last matrix, until it is clear that nothing alters it.
	closed *entry.Entry
}

func readLaTeX(r *reader) {
	f := latexFile{reader: r}
	for number, raw := range r.lines() {
		if name := latexName().FindSubmatch(raw); name != nil {
			_ = json.Unmarshal(name[1], &f.name) // otherwise it is a comment like any other
		}
		if bytes.HasPrefix(raw, []byte("% data {")) {
			f.data = syntax.CommentData(raw[1:])
		}
		line := plain(raw)
		if comment := latexComment().FindStringIndex(line); comment != nil {
			line = line[:comment[1]-1]
		}
		if strings.HasPrefix(line, `\pmatrix`) {
			f.release() // GP writes one after another
		}
		line = f.rewritePlainTeX(line)
		for mark := latexMark().FindStringSubmatchIndex(line); mark != nil; mark = latexMark().FindStringSubmatchIndex(line) {
			f.text(number, line[:mark[0]], line)
			if rest := line[mark[1]:]; line[mark[2]] == 'b' {
				f.begin(number)
				line = rest[len(latexOptions().FindString(rest)):]
			} else {
				f.end()
				line = rest
			}
		}
		if f.text(number, line+" ", line); len(raw) == 0 || r.in.Idle() {
			f.release()
		}
		if len(raw) == 0 || f.before == endOfMatrix+" " {
			f.before = ""
		}
	}
	if f.release(); f.inside {
		r.fail(f.line, errLatexOpen)
	}
}

// rewritePlainTeX turns \pmatrix{…}, as GP writes it, into an environment.
func (f *latexFile) rewritePlainTeX(line string) string {
	if f.braces == 0 && !plainMatrix().MatchString(line) {
		return line
	}
	var rewritten strings.Builder
	for i := 0; i < len(line); i++ {
		opener := ""
		if f.braces == 0 && line[i] == '\\' {
			opener = plainMatrix().FindString(line[i:min(i+16, len(line))])
		}
		switch {
		case opener != "" && strings.HasPrefix(line[i:], opener):
			rewritten.WriteString(`\begin{pmatrix}`)
			f.braces, i = 1, i+len(opener)-1
			continue
		case f.braces == 1 && line[i] == '}':
			rewritten.WriteString(`\end{pmatrix}`)
			f.braces = 0
			continue
		case f.braces > 0 && line[i] == '{':
			f.braces++
		case f.braces > 0 && line[i] == '}':
			f.braces--
		}
		rewritten.WriteByte(line[i])
	}
	return rewritten.String()
}

// text takes what lies between marks. ahead is the same with the rest of its line.
func (f *latexFile) text(number int, text, ahead string) {
	if f.inside && f.body.Len() <= f.reader.in.MaxLine() {
		f.body.WriteString(text)
	}
	if f.closed != nil && strings.TrimSpace(ahead) != "" {
		if latexAltered().MatchString(ahead) {
			f.closed.Err = errLatexAltered
		}
		f.release()
	}
	if list := latexList().FindString(text); list != "" && !f.inside {
		syntax.ParseRecord([]byte(list), number, f.reader.Kind, f.reader.emit)
	}
	f.before += text
	f.before = f.before[max(0, len(f.before)-200):]
}

func (f *latexFile) release() {
	if f.closed != nil {
		f.reader.emit(*f.closed)
	}
	f.closed = nil
}

// begin opens a matrix. An array that is open already only lays out other matrices.
func (f *latexFile) begin(number int) {
	f.inside, f.line = true, number
	f.factor = latexOpener().ReplaceAllString(f.before[len(latexBreak().FindString(f.before)):], "")
	f.before = ""
	f.body.Reset()
}

func (f *latexFile) end() {
	if !f.inside {
		return
	}
	f.inside, f.before = false, endOfMatrix
	f.closed, f.name, f.data = &entry.Entry{Line: f.line, Name: f.name, Data: f.data}, "", nil
	if f.body.Len() > f.reader.in.MaxLine() {
		f.closed.Err = entry.ErrTooLarge
		return
	}
	if f.closed.Rows, f.closed.Err = latexRows(f.body.String(), f.reader.Kind.OneRow()); f.closed.Err == nil {
		f.closed.Err = applyFactor(f.closed.Rows, f.factor)
	}
}

// applyFactor multiplies by the number before a matrix. Words there are prose.
func applyFactor(rows entry.Rows, factor string) error {
	factor = strings.TrimSpace(latexSpacing().ReplaceAllString(factor, " "))
	factor = strings.TrimSuffix(strings.TrimSuffix(factor, `\cdot`), `\times`)
	if factor == "-" {
		factor = "-1"
	}
	words := strings.Fields(factor)
	if len(words) == 0 || !strings.ContainsAny(words[len(words)-1], `\0123456789+-^`) || strings.HasSuffix(factor, ".") {
		return nil
	}
	number, err := latexNumber(factor)
	if err != nil {
		return errLatexAltered
	}
	return rows.Scale('*', number)
}

func latexRows(body string, triangle bool) (rows entry.Rows, err error) {
	size := 0
	for _, line := range latexRowEnd().Split(body, entry.MaxRows+2) {
		if line = latexSpacing().ReplaceAllString(line, " "); strings.TrimSpace(line) == "" {
			continue
		}
		var row []entry.Number
		for cell := range strings.SplitSeq(line, "&") {
			if cell = strings.TrimSpace(cell); triangle && (cell == "" || cell == "*") {
				continue
			}
			number, err := latexNumber(cmp.Or(cell, "0")) // an omitted triangle is then refused as not symmetric
			if err != nil {
				return nil, fmt.Errorf("entry (%d,%d), %.40q, is not a rational number", len(rows)+1, len(row)+1, cell)
			}
			if size += number.Size(); size > entry.MaxBytes+len(body) {
				return nil, entry.ErrTooLarge
			}
			row = append(row, number)
		}
		rows = append(rows, row)
	}
	return rows, nil
}

var latexSigns = strings.NewReplacer("{-}", "-", "{", "(", "}", ")", `\cdot`, "*", `\times`, "*", "- ", "-")

func latexNumber(cell string) (entry.Number, error) {
	if latexMixed().MatchString(cell) {
		return entry.Number{}, entry.ErrNotNumber
	}
	return syntax.ParseNumber(latexSigns.Replace(latexFraction().ReplaceAllString(cell, "(($1)/($2))")))
}

// appendLaTeX writes a displayed matrix. It is an array, which unlike pmatrix needs
// no package and takes more than ten columns.
func appendLaTeX(text []byte, item *Item, _ int) ([]byte, error) {
	open := `\[ \left(\begin{array}{` + strings.Repeat("r", item.Lattice.Rank()) + "}\n"
	layout := form.Syntax{Open: open, Close: "\n" + `\end{array}\right) \]` + "\n", Comma: " & ", RowComma: ` \\` + "\n", Slash: "/"}
	return item.gram().Append(appendComment(text, "% ", item, "\n"), &layout), nil
}
