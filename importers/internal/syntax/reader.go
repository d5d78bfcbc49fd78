package syntax

import (
	"bytes"
	"errors"
	"strings"
	"sync"

	"github.com/latcat/latcat/importers/internal/entry"
	"github.com/latcat/latcat/importers/internal/language"
	"github.com/latcat/latcat/importers/internal/text"
)

// A reader goes through the lines of a text, as data or as a program in one language. Entries
// flow from its statements, or from printed rows through the printout, to the judge.
type reader struct {
	parser
	// own is the language of the program, or nil while the text is data. That may turn out to be in
	// any of the languages, of which prompts have left the prompted ones.
	own                 *language.Language
	languages, prompted language.Set
	// works has what is left for arithmetic in each language, and last in data.
	works [language.Count + 1]entry.Work
	// isRecord says that the text is one record, without prose.
	isRecord bool

	rows     entry.Assembler
	columns  columnBlocks
	printout printout
	judge    judge

	current lineState
	// key is a name that stood alone on its line, for the value that comes next.
	key           target
	takesBareRows bool
	isSession     bool
	inPrintedList bool // of forms that each have a caption
	afterMatrix   bool // the last line gave one
	hasDelivered  bool
	// command is what the last statement at a prompt came to, until output follows.
	command *variable
	// pending are the statements of this line that wait for its end. The last may be under way.
	pending []statement

	replay  // of data that may turn out to be a program
	program // what the statements so far have shown
}

type lineState struct {
	start      place
	hasContent bool
	// isPrompted says that the line is a command, and isTyped that it cannot be a quoted e-mail.
	isPrompted, isTyped bool
	hasMatrix           bool
}

// Parse reads all of in, and hands emit each matrix or error. The numbers are of the kind as.
func Parse(in *text.Input, as entry.Kind, emit func(entry.Entry)) {
	ParseIn(language.All, in, as, emit)
}

// ParseIn is Parse for a text that is in one of some languages, if it is a program.
func ParseIn(languages language.Set, in *text.Input, as entry.Kind, emit func(entry.Entry)) {
	newReader(languages, in, as, emit).read()
}

// ParseRecord is Parse for text that should hold a lattice, such as a line of
// JSON Lines or a cell of a table. If it holds none, that is an error.
func ParseRecord(written []byte, line int, as entry.Kind, emit func(entry.Entry)) {
	found := false
	r, _ := recordReaders.Get().(*reader)
	defer recordReaders.Put(r)
	r.prepare(language.All, text.Of(written, line), as, func(e entry.Entry) {
		found = true
		emit(e)
	})
	r.isRecord = true
	if r.read(); !found {
		emit(entry.Failed(line, errors.New("there is no matrix here")))
	}
}

// recordReaders spare each small record the making of a reader.
var recordReaders = sync.Pool{New: func() any { return new(reader) }}

func newReader(languages language.Set, in *text.Input, as entry.Kind, emit func(entry.Entry)) *reader {
	r := new(reader)
	r.prepare(languages, in, as, emit)
	return r
}

// prepare makes a reader new, but for its scratch memory.
func (r *reader) prepare(languages language.Set, in *text.Input, as entry.Kind, emit func(entry.Entry)) {
	scratch, digits, lists := r.scratch, r.digits, r.lists
	*r = reader{languages: languages, prompted: languages, pending: r.pending[:0]}
	r.scratch, r.digits, r.lists = scratch, digits, lists
	for i := range r.works {
		r.works[i] = entry.MaxWork
	}
	r.in, r.as, r.work, r.spill = in, as, &r.works[language.Count], r.spillMember
	r.judge = judge{emit: emit, scope: &r.variables}
	r.printout = printout{as: as, emit: r.toJudge}
	r.rows = entry.Assembler{Kind: as, Emit: r.printout.add}
	r.replay = replay{from: r.here(), isKept: true}
}

func (r *reader) read() {
	for r.in.Peek(0) != text.End {
		r.current, r.isBulleted, r.isAtRest = lineState{start: r.here()}, false, false
		r.keepText()
		if r.line(); r.isProgram {
			r.readAsProgram()
			return
		}
		r.endLine()
	}
	r.finish()
}

func (r *reader) finish() {
	r.endRows()
	r.printout.finish()
	r.judge.releaseAll()
}

// line reads a line, and any that continue it.
func (r *reader) line() {
	if r.own == nil && r.looksLikeData() && r.dataLine() {
		return
	}
	line, isDone := "", false
	if !r.isRecord {
		line, isDone = r.screen()
	}
	switch {
	case isDone:
	case r.own != nil && r.startsStatement(line):
		r.statements()
	case r.dataLine():
	case !r.isRecord && !r.isCode(line) && r.prose(line):
	case r.own != nil:
		r.statements()
	default:
		r.beginProgram()
	}
}

// looksLikeData reports whether the next line needs no look at what a screen adds.
func (r *reader) looksLikeData() bool {
	switch r.in.Peek(0) {
	case '{':
		return r.in.Peek(1) != '\n'
	case '[':
		if r.in.Peek(1) == '[' {
			return true
		}
	default:
		return false
	}
	line := r.ahead(screenLine)
	start := line[:min(len(line), 12)]
	hasCommas := len(line) > 1 && line[1] != ' ' && bytes.IndexByte(start, ',') > 0 && !bytes.Contains(start, []byte("] "))
	return hasCommas || !r.inPrintedList && isPlainRow(line)
}

func (r *reader) endLine() {
	if r.current.hasContent {
		r.afterMatrix = r.current.hasMatrix
	} else {
		r.rows.Blank()
	}
	if !r.in.Idle() {
		return
	}
	// Whoever writes to the pipe may be waiting for an answer.
	r.rows.Pause()
	if r.printout.basis == nil {
		r.printout.finish()
	}
	if !r.isSession {
		r.judge.releaseAll()
		r.isAtRest = true
	}
}

// reject reports an error on a line.
func (r *reader) reject(line int, err error) {
	r.endRows()
	r.printout.finish()
	r.judge.add(entry.Failed(line, err), nil)
}

// toJudge takes an entry that no variable holds. Right after a command it is that
// command's output, and the two are one lattice.
func (r *reader) toJudge(e entry.Entry) {
	command := r.command
	r.command = nil
	switch {
	case command == nil || e.Err != nil:
	case command.value.kind == broken:
		command.isSuperseded = true
	case command.value.entry != nil && command.value.entry.Rows.Equal(e.Rows) && !command.isIngredient:
		command.isConsulted = true
		return
	}
	r.judge.add(e, nil)
}

// A target is what a statement assigns to: a name, or with a part, an element or field of that.
type target struct {
	name, part, sign string
	line             int
}

// A statement is a value and its target, which is zero if it has none.
type statement struct {
	target
	value value
	// owner is the variable that it makes, once that is known.
	owner *variable
	// isRow says that the value is the first row of a printed matrix.
	isRow bool
}

var (
	elementOf  = pattern(`^((?:[.` + "`" + `]\w+|\[ *(?:\d+|"\w*"|'\w*') *\]|\[\[ *\d+ *\]\]|\([\w, ]+\))+) *(:=|=|:)($|[^=])`)
	primes     = pattern(`^('+) *=($|[^=])`)
	annotation = pattern(`^(: *` + pythonType + ` )=($|[^=])`)
	lastField  = pattern(`(\w*[\pL_]\w*)["'\] ]*$`)
)

// target reads the start of an assignment, or nothing.
func (r *reader) target() target {
	t := target{name: r.text, line: r.start.line}
	if r.kind != wordToken && (r.kind != stringToken || r.lang != nil) {
		return target{}
	}
	if t.sign = r.signAhead(); r.kind == wordToken {
		if r.skipEnding(&t); t.sign == "" {
			r.notePart(&t)
		}
	}
	if t.sign == "" || r.lang != nil && t.sign != r.lang.Assign {
		return target{}
	}
	r.in.Skip(len(t.part))
	r.next()
	r.next()
	if t.sign != ":" {
		r.skipLineEnds()
	}
	return t
}

// skipEnding passes over what may stand between a name and its sign: the primes of L' in data, or a type in Python.
func (r *reader) skipEnding(t *target) {
	switch {
	case r.lang == nil && r.in.Peek(0) == '\'':
		if m := primes().FindSubmatch(r.ahead(promptLength)); m != nil {
			t.name, t.sign = t.name+string(m[1]), "="
			r.in.Skip(len(m[1]))
		}
	case t.sign == ":" && r.isIn(language.Python|language.Sage):
		if m := annotation().FindSubmatch(r.ahead(promptLength)); m != nil {
			t.sign = "="
			r.in.Skip(len(m[1]))
		}
	}
}

// notePart gives t the element or field that comes next, and its sign, if that can be assigned.
func (r *reader) notePart(t *target) {
	if !strings.ContainsRune(".[(`", rune(r.in.Peek(0))) {
		return
	}
	m := elementOf().FindSubmatch(r.ahead(promptLength))
	if m != nil && (r.lang == nil || !bytes.Contains(m[1], []byte("("))) && r.takesParts(t.name, string(m[1])) {
		t.part, t.sign = string(m[1]), string(m[2])
	}
}

// spillMember gives out a member of the value of the statement that is under way.
func (r *reader) spillMember(v value) {
	r.concludePending(len(r.pending) - 1)
	r.dropReplay()
	r.deliver(&r.pending[0], v)
}

// concludePending concludes the first count of the pending statements.
func (r *reader) concludePending(count int) {
	for i := range r.pending[:count] {
		if r.pending[i].name != "" {
			r.keepForReplay()
		}
	}
	for i := range r.pending[:count] {
		r.conclude(&r.pending[i])
	}
	r.pending = append(r.pending[:0], r.pending[count:]...)
}

// ownerOf returns the variable that a statement makes, or nil if its value is like a printed one.
func (r *reader) ownerOf(s *statement) *variable {
	if s.owner == nil && (s.name != "" || r.current.isPrompted) {
		s.owner = &variable{name: s.name, line: max(s.line, r.current.start.line), isConsulted: s.sign == ":" && !r.isIn(language.Maxima)}
		if field := lastField().FindStringSubmatch(s.part); s.part != "" {
			s.owner.name = ""
			if field != nil && fieldOf(field[1]) != unknownField {
				s.owner.name = field[1]
			}
		}
	}
	return s.owner
}

// deliver hands the entries of a value to whatever decides their role. Captions are about
// what is printed, and not about what is assigned or typed.
func (r *reader) deliver(s *statement, v value) {
	r.endRows()
	r.hasDelivered, r.current.hasMatrix, r.takesBareRows = true, true, r.hasPrompts && r.takesBareRows
	owner := r.ownerOf(s)
	if owner == nil {
		v.each(r.as, r.printout.add)
		return
	}
	r.printout.finish()
	r.printout.factor = nil
	v.each(r.as, func(e entry.Entry) { r.judge.add(e, owner) })
}

// conclude gives effect to a statement that has been read to its end.
func (r *reader) conclude(s *statement) {
	v := s.value
	r.current.hasContent = true
	switch {
	case s.isRow:
		if s.name != "" {
			r.rows.Name(nameOf(s.name))
		}
		if fieldOf(s.name) == BasisField {
			r.printout.role = basisRole
		}
		r.current.hasMatrix = true
		r.addPrinted(v.line, v.row)
		return
	case s.name == "" && v.variable != nil:
		v.variable.isConsulted = true
		if r.current.isPrompted {
			r.command = v.variable
		}
		return
	case v.substantial():
		name := nameOf(s.name)
		if s.part != "" && !strings.HasPrefix(s.part, "(") {
			name = ""
		} else if v.keepsName && name == "" && len(r.used) == 1 {
			name = nameOf(r.used[0].name)
		}
		r.judge.makeIngredients(r.used, v.line)
		if v.isForm() {
			r.deliver(s, v.asForm().annotated(name, nil))
		} else {
			r.deliver(s, v.annotated(name, nil))
		}
	}
	r.key = target{}
	if owner := r.ownerOf(s); owner != nil {
		r.remember(s.target, owner, v)
	}
}
