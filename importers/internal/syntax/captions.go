package syntax

import (
	"cmp"
	"errors"
	"regexp"
	"slices"
	"strings"

	"github.com/latcat/latcat/importers/internal/entry"
	"github.com/latcat/latcat/internal/advice"
)

// A role is what a caption, or the command before some output, says the next matrix is.
type role int

const (
	unsaid role = iota
	gramRole
	basisRole
	ambientRole
	doubtfulBasis
	doubtfulScale
	formCoefficients    // Sage's upper triangle
	ternaryCoefficients // Sage's two rows
	operand             // of an operator on the line before
	afterQuestion       // a row is then no lattice
	answer              // such as a normal form, which no matrix is
	oneDatum            // a transform
	manyData            // generators, or vectors
	manyAnswers         // those, printed for a command, and perhaps with forms among them
)

// captions lists the patterns in order of precedence, for text in lower case.
var captions = []struct {
	pattern func() *regexp.Regexp
	role    role
}{
	{pattern(`values in q/`), oneDatum},
	{pattern(`\b((times|divided by|multiplied by|scaled by) -?\d|twice|half) ?[^:]*:$`), doubtfulScale},
	{pattern(`^ternary quadratic form with .*coefficients`), ternaryCoefficients},
	{pattern(`^quadratic form in \d+ variables .*coefficients`), formCoefficients},
	{pattern(`^(the )?(inner product|ambient)( form| space| gram)?( matrix)?( is)? *[:=]?$`), ambientRole},
	{pattern(`\bgram`), gramRole},
	{pattern(`^(the |a )?((echelon|user|lll|reduced|lattice)[ -])*(basis( matrix| vectors)?|generator matrix)( is)? *[:=]?$`), basisRole},
	{pattern(`\bbas[ie]s\b.*[:=]$`), doubtfulBasis},
	{pattern(`^(the |an? )?(unimodular |lll )?(transform(ation)?|isometry|(base|basis) change|change of basis)( matrix)?( is)? *[:=]?$`), oneDatum},
	{pattern(`^(the |its )?(automorphism |group )*(generators|automorphisms|isometries|(minimal|short|shortest) vectors) *[:=]?$|^group of isometries|^matrix ?group`), manyData},
}

var (
	objectHeading = pattern(`^\w* ?(lattice|free( \w+)? module) of `)
	changeOfBasis = pattern(`(base|basis) change|change of basis`)
	denominator   = pattern(`^(basis |inner product |gram |common )?denominator *[:=]? *(\d+)$`)
	dataCommand   = pattern(`^(\w+ *:?= *)?[\w.]*(qfauto|qfisom|qflll|qfminim|lll_?gram|automorphism|isometri|is_?\w*equivalent|orthogonal_group|short(est)?_?vectors|generators)\w*\([^*]*$`)
	answerCommand = pattern(`smith|snf|hermite_?(normal)?_?form|hnf|echelon|rref|eigen|jordan|gaussred|jacobi|chol`)
	// numberCommand matches one statement that compares, or asks for factors or eigenvalues.
	numberCommand = pattern(`^([^=(;]*==|([^=(;]*= *)?(eig|factor(s|i[sz]ation|integer)?)[(\[])[^;]*;*$`)
	basisCommand  = pattern(`basis\w*\([^*]*$`)

	errDoubtfulBasis = advice.New("this may be a basis, in a form that is not shown", "for the standard form use {As basis}, and otherwise {As gram}")
	errDoubtfulScale = advice.New("the caption speaks of a factor", "to take the matrix as it stands use {As gram}, and to multiply it add {Scale}")
	errOperand       = errors.New("the line before ends in a number or an operator, which is not applied; write the result out")
	errDenominator   = errors.New("it is not clear which matrix this denominator divides")
	errCoefficients  = errors.New("the coefficients are not laid out as the caption says")
)

func roleOf(caption string) role {
	if changeOfBasis().MatchString(caption) && !strings.Contains(caption, "gram") && len(caption) < 32 {
		return oneDatum
	}
	for _, c := range captions {
		if c.pattern().MatchString(caption) {
			return c.role
		}
	}
	return unsaid
}

// AltersMeaning reports whether a line says that the numbers near it are not a Gram matrix
// as they stand.
func AltersMeaning(line string) bool {
	line = strings.ToLower(line)
	return roleOf(line) > gramRole || denominator().MatchString(line) || scaleFactor().MatchString(line)
}

// A printout puts together the lattice that several captioned matrices describe.
type printout struct {
	as   entry.Kind
	emit func(entry.Entry)

	role   role
	factor *entry.Number // for the next matrix
	// These wait for each other, and for their denominators.
	basis, form *entry.Entry
}

// caption takes note of a line of text.
func (o *printout) caption(written string, line int) {
	text := strings.ToLower(written)
	if m := denominator().FindStringSubmatch(text); m != nil {
		o.divide(m[1], m[2], line)
		return
	}
	next := roleOf(text)
	if objectHeading().MatchString(text) {
		o.finish()
	}
	if next == unsaid {
		if o.role == answer && !arrayLabel().MatchString(written) {
			o.role = unsaid
		}
		return
	}
	isFormWhole := o.form != nil && (next != basisRole || o.basis != nil || o.form.Kind == entry.Gram)
	isBasisWhole := o.basis != nil && next != ambientRole
	if next == gramRole && o.form == nil && o.basis != nil {
		o.basis = nil // the Gram matrix that follows is that of this basis
	} else if isFormWhole || isBasisWhole {
		o.finish()
	}
	o.role = next
}

// command takes note of what was typed at a prompt.
func (o *printout) command(text string) {
	o.finish()
	switch text = strings.ToLower(text); {
	case answerCommand().MatchString(text) && !strings.Contains(text, "*"), numberCommand().MatchString(text):
		o.role = answer
	case dataCommand().MatchString(text):
		o.role = manyAnswers
	case basisCommand().MatchString(text) && !strings.Contains(text, "withbasis"):
		o.role = doubtfulBasis
	default:
		o.role = unsaid
	}
}

func (o *printout) divide(which, digits string, line int) {
	target := cmp.Or(o.form, o.basis)
	switch which {
	case "basis ":
		target = o.basis
	case "inner product ":
		target = o.form
	}
	divisor, err := entry.ParseDecimal([]byte(digits))
	switch {
	case target == nil && which == "inner product " && o.basis != nil:
		o.basis.Err = errDenominator
	case target == nil:
		o.emit(entry.Failed(line, errDenominator))
	case err != nil:
		target.Err = err
	default:
		target.Err = cmp.Or(target.Err, scaleCopy(target, '/', divisor))
	}
}

// rowKind returns the kind under which printed rows are grouped into matrices.
func (o *printout) rowKind() entry.Kind {
	switch o.role {
	case unsaid, doubtfulBasis, doubtfulScale, operand, afterQuestion:
		return o.as
	case basisRole, ternaryCoefficients, oneDatum:
		return entry.Basis // any number of rows
	default:
		return ""
	}
}

// mayBeForm reports whether a matrix could be a Gram matrix, and so is no automorphism.
// Only the identity is both.
func mayBeForm(rows entry.Rows) bool {
	isIdentity := true
	for i := 0; rows.Symmetric() && i < len(rows); i++ {
		if rows[i][i].Sign() <= 0 {
			return false
		}
		one, _ := rows[i][i].Count(1)
		isIdentity = isIdentity && one == 1
	}
	return rows.Symmetric() && !isIdentity
}

// add takes a matrix, in the role that the last caption gave it.
func (o *printout) add(e entry.Entry) {
	if o.factor != nil && e.Err == nil {
		e.Err = scaleCopy(&e, '*', *o.factor)
	}
	current := o.role
	o.role, o.factor = unsaid, nil
	if isData, next := o.isData(&e, current); isData {
		o.role = next
		return
	}
	switch {
	case current == operand:
		e.Err = cmp.Or(e.Err, errOperand)
	case current == manyAnswers:
		o.role = current
	case e.Kind != "" || current == unsaid || current == manyData || current == afterQuestion:
	case current == basisRole:
		e.Kind, e.IsLone, o.basis = entry.Basis, false, &e
		return
	case current == ambientRole || current == gramRole:
		if current == gramRole && !o.as.OneRow() && o.as != entry.Generators {
			e.Kind = entry.Gram
		}
		e.IsLone, o.form = false, &e
		return
	case current == doubtfulBasis && o.as == "":
		e.Err = cmp.Or(e.Err, errDoubtfulBasis)
	case current == doubtfulScale && o.as == "":
		e.Err = cmp.Or(e.Err, errDoubtfulScale)
	case (current == formCoefficients || current == ternaryCoefficients) && e.Err == nil:
		readCoefficients(&e, current)
	}
	o.finish()
	o.emit(e)
}

// isData reports whether an entry in the current role is no lattice, and then the role of the next.
func (o *printout) isData(e *entry.Entry, current role) (_ bool, next role) {
	switch current {
	case manyData:
		return e.Err != nil || !mayBeForm(e.Rows), current
	case manyAnswers:
		return e.Err != nil || e.IsLone || !mayBeForm(e.Rows), current
	case afterQuestion:
		isRow := len(e.Rows) == 1 && len(e.Rows[0]) > 1
		return e.Kind == "" && !o.as.OneRow() && (isRow || e.IsLone || e.Err != nil), current
	case answer:
		return true, current
	default:
		return current == oneDatum, unsaid
	}
}

func readCoefficients(e *entry.Entry, layout role) {
	rows := e.Rows
	e.IsLone = false
	switch {
	case layout == ternaryCoefficients && len(rows) == 2 && len(rows[0]) == 3:
		e.Kind, e.Rows = entry.Ternary, entry.Rows{slices.Concat(rows...)}
	case layout == formCoefficients && rows.Rectangular() && len(rows) == len(rows[0]):
		rows = slices.Clone(rows)
		for i := range rows {
			rows[i] = rows[i][i:]
		}
		e.Kind, e.Rows = entry.Polynomial, entry.Rows{slices.Concat(rows...)}
	default:
		e.Err = errCoefficients
	}
}

// finish gives out the lattice that has been waiting.
func (o *printout) finish() {
	basis, form := o.basis, o.form
	o.basis, o.form = nil, nil
	switch {
	case basis != nil && form != nil:
		basis.Ambient, basis.InRows, basis.Err = form.Rows, true, cmp.Or(basis.Err, form.Err)
		o.emit(*basis)
	case basis != nil:
		o.emit(*basis)
	case form != nil:
		o.emit(*form)
	}
}

// scaleCopy multiplies or divides the matrix of an entry, whose numbers a variable may share.
func scaleCopy(e *entry.Entry, op byte, factor entry.Number) error {
	e.Rows = slices.Clone(e.Rows)
	for i, row := range e.Rows {
		e.Rows[i] = slices.Clone(row)
	}
	return e.Rows.Scale(op, factor)
}
