package output

import (
	"context"
	"encoding/json"
	"errors"
	"math/big"
	"strconv"

	"github.com/latcat/latcat/catalog"
	"github.com/latcat/latcat/importers"
	"github.com/latcat/latcat/internal/encoding/quote"
	"github.com/latcat/latcat/internal/form"
	"github.com/latcat/latcat/lattice"
)

// An Answer is the output for one input: a JSON object, or text for a person.
// Threads compose answers, and the console prints them in order.
type Answer struct {
	// Text is an object without its closing brace, or whole lines.
	Text     []byte
	Warnings []string
	Outcome  Outcome
	JSON     bool
	Err      error // ends the command
}

// Start begins an answer about input number index, or about none if that is 0.
func (c *Console) Start(index, room int) Answer {
	a := Answer{JSON: c.JSON, Text: make([]byte, 0, room)}
	if a.JSON && index > 0 {
		a.Number("index", index)
	}
	return a
}

// Key begins a field, whose value the caller appends to Text.
func (a *Answer) Key(name string) {
	open := byte(',')
	if len(a.Text) == 0 {
		open = '{'
	}
	a.Text = append(append(append(a.Text, open, '"'), name...), '"', ':')
}

// Number adds a JSON number.
func (a *Answer) Number(name string, n int) {
	a.Key(name)
	a.Text = strconv.AppendInt(a.Text, int64(n), 10)
}

// Boolean adds true or false.
func (a *Answer) Boolean(name string, b bool) {
	a.Key(name)
	a.Text = strconv.AppendBool(a.Text, b)
}

// Str adds a JSON string.
func (a *Answer) Str(name, s string) {
	a.Key(name)
	a.Text = quote.JSON(a.Text, s)
}

// Integer adds an integer of any size, as a string.
func (a *Answer) Integer(name string, n *big.Int) {
	a.Key(name)
	a.Text = append(AppendInteger(append(a.Text, '"'), n), '"')
}

// AppendInteger appends an integer in decimal.
func AppendInteger(text []byte, n *big.Int) []byte {
	if n.IsInt64() {
		return strconv.AppendInt(text, n.Int64(), 10)
	}
	return n.Append(text, 10)
}

// Rational adds a fraction, as a string.
func (a *Answer) Rational(name string, r *big.Rat) { a.Str(name, r.RatString()) }

// Matrix adds a matrix, by rows.
func (a *Answer) Matrix(name string, m lattice.Matrix) {
	a.Key(name)
	a.Text = AppendMatrix(a.Text, m)
}

// Lattice adds a Gram matrix, and the structure if there is any.
func (a *Answer) Lattice(l *lattice.Lattice) {
	if a.Matrix("gram", l.Gram()); l.HasStructure() {
		a.Key("preserve")
		a.Text = (*form.Form)(l).AppendPreserved(a.Text)
	}
}

// AppendMatrix appends a matrix as JSON.
func AppendMatrix(text []byte, m lattice.Matrix) []byte {
	return form.Matrix(m).Append(text, &form.JSON)
}

// List adds a JSON array.
func List[T any](a *Answer, name string, items []T, appendItem func([]byte, T) []byte) {
	a.Key(name)
	a.Text = append(a.Text, '[')
	for i, item := range items {
		if i > 0 {
			a.Text = append(a.Text, ',')
		}
		a.Text = appendItem(a.Text, item)
	}
	a.Text = append(a.Text, ']')
}

// Strs adds an array of strings.
func (a *Answer) Strs(name string, all []string) { List(a, name, all, quote.JSON) }

// Data adds the user's data, if there is any.
func (a *Answer) Data(data json.RawMessage) {
	if data != nil {
		a.Key("data")
		a.Text = append(a.Text, data...)
	}
}

// Input adds the name and the data of a record to a JSON object, as far as it has them.
func (a *Answer) Input(record *importers.Record) {
	if !a.JSON {
		return
	}
	if record.Name != "" {
		a.Str("name", record.Name)
	}
	a.Data(record.Data)
}

// Line adds a line for a person.
func (a *Answer) Line(text string) { a.Text = append(append(a.Text, quote.Visible(text)...), '\n') }

// Row adds an indented line with a heading, in a column with its fellows.
func (a *Answer) Row(heading, text string) {
	const column = "                     "
	a.Line("  " + heading + column[min(len(heading), len(column)-1):] + text)
}

// Refuse puts an error in place of the answer. The error names its source.
func (a *Answer) Refuse(err error) {
	if errors.Is(err, context.Canceled) {
		a.Err = err
		return
	}
	message := Explain(err)
	a.Outcome, a.Warnings = OutcomeOf(err), append(a.Warnings, message)
	switch {
	case !a.JSON:
	case a.Outcome == Undecided:
		a.Boolean("undecided", true)
		a.Str("reason", message)
	default:
		a.Str("error", message)
	}
}

// Remark passes on how a record was read, and which of its claims are wrong.
func (a *Answer) Remark(record *importers.Record, disputes []string) {
	for _, remarks := range [2][]string{record.Notes(), disputes} {
		for _, remark := range remarks {
			if record.Name != "" {
				remark = record.Name + ": " + remark
			}
			a.Warnings = append(a.Warnings, record.Source.String()+": "+remark)
		}
	}
	if a.JSON && len(disputes) > 0 {
		a.Strs("disputes", disputes)
	}
}

// Conclude ends the answer for a result of the catalogue, with its error and its input.
func (a *Answer) Conclude(r *catalog.Result) {
	if r.Err != nil {
		a.Refuse(r.Err)
	}
	a.Input(r.Record)
	a.Remark(r.Record, r.Disputes)
}

// Audit is Remark for a command that may not have computed all that a table claims. What
// is on the lattice's fact sheet in ctx is not computed again.
func (a *Answer) Audit(ctx context.Context, record *importers.Record) {
	disputes, err := catalog.Audit(ctx, record)
	if err != nil {
		a.Warnings = append(a.Warnings, "not all claims of the table were checked: "+Explain(record.Locate(err)))
	}
	a.Remark(record, disputes)
}
