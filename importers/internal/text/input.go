package text

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"io"
	"math"
)

// MaxLine bounds a line in the formats that have one record or row to a line, unless
// [Input.Paid] allows more.
const MaxLine = 64 << 20

// A file is given up once so much text has held no record, or so much has been blank. A
// small archive could otherwise keep the reader busy for hours.
const (
	maxRecord = MaxLine + MaxLine/4
	maxBlank  = 16 << 20
)

var errEndless = fmt.Errorf("a record, or the text between two, is longer than %d MiB, or has %d MiB of blanks; the rest is not read. "+
	"A plain file may have longer records than a pipe or a compressed one", MaxLine>>20, maxBlank>>20)

const readSize = 1 << 12

// ErrLongLine is the error of a longer line.
var ErrLongLine = fmt.Errorf("the line is longer than %d MiB; a plain file may have longer ones than a pipe or a compressed one", MaxLine>>20)

// An Input is decoded text. It reads no further than its caller looks, so that
// a line from a pipe can be answered before the next is sent.
type Input struct {
	// Line is the number of the line that comes next, from 1.
	Line int
	// Live says that the source is a pipe or a terminal, where reading may wait.
	Live bool
	// Paid is how much longer than usual a line or a record may be, because the source
	// is itself so large.
	Paid int

	source     io.Reader
	normalizer normalizer
	buffer     []byte
	at         int
	err        error
	// The bytes read since the last record, and since the last that was not blank.
	sinceRecord, blank int
	dropped            int // bytes of the line that the buffer begins in
	base               int // the offset in the text at which the buffer begins
	kept               int // the offset from which passed text is kept, or Nowhere
	feed               func() []byte
	isStopped          bool
}

// New returns the text in r.
func New(r *bufio.Reader) *Input {
	in := &Input{Line: 1, kept: Nowhere}
	in.source = decode(r, &in.normalizer)
	return in
}

// Of returns text that is already decoded and begins on the given line.
func Of(decoded []byte, line int) *Input {
	return &Input{Line: line, Paid: len(decoded), buffer: decoded, err: io.EOF, kept: Nowhere}
}

// Fed returns decoded text that begins on the given line, and that feed gives piece by
// piece until it returns nil. It is as live, and as well paid for, as the Input like.
func Fed(feed func() []byte, line int, like *Input) *Input {
	return &Input{Line: line, Live: like.Live, Paid: like.Paid, feed: feed, kept: Nowhere}
}

// MaxLine returns the length of the longest line that is read.
func (in *Input) MaxLine() int { return MaxLine + in.Paid }

// Err returns the failure, if any, that ended the input early.
func (in *Input) Err() error {
	if errors.Is(in.err, io.EOF) {
		return nil
	}
	return in.err
}

// Legacy reports whether the text so far had bytes that are not UTF-8.
func (in *Input) Legacy() bool { return in.normalizer.legacy }

// Stop ends the input here.
func (in *Input) Stop() { in.Abandon(io.EOF) }

// Abandon ends the input here, with an error that Err returns.
func (in *Input) Abandon(err error) { in.at, in.err, in.isStopped = len(in.buffer), err, true }

// EndRecord notes that the text so far has given a record.
func (in *Input) EndRecord() { in.sinceRecord = 0 }

// Buffered returns the text at hand. It is valid until the next More.
func (in *Input) Buffered() []byte { return in.buffer[in.at:] }

// Column returns how many bytes of this line have been passed.
func (in *Input) Column() int { return in.columnAt(in.at) }

func (in *Input) columnAt(at int) int {
	if start := bytes.LastIndexByte(in.buffer[:at], '\n'); start >= 0 {
		return at - start - 1
	}
	return at + in.dropped
}

// Idle reports whether looking further may have to wait.
func (in *Input) Idle() bool { return in.Live && in.at == len(in.buffer) && in.err == nil }

// More adds to the text at hand, and reports false at the end.
func (in *Input) More() bool {
	if in.feed != nil && in.err == nil {
		piece := in.feed()
		if cap(in.buffer)-len(in.buffer) < len(piece) {
			in.makeRoom()
		}
		if in.buffer = append(in.buffer, piece...); piece != nil {
			return true
		}
		in.err = io.EOF
	}
	for in.err == nil {
		if cap(in.buffer)-len(in.buffer) < readSize {
			in.makeRoom()
		}
		var n int
		n, in.err = in.source.Read(in.buffer[len(in.buffer):cap(in.buffer)])
		in.buffer = in.buffer[:len(in.buffer)+n]
		in.sinceRecord, in.blank = in.sinceRecord+n, in.blank+n
		if len(bytes.TrimLeft(in.buffer[len(in.buffer)-n:], " \t\n")) > 0 {
			in.blank = 0
		}
		if in.sinceRecord > maxRecord+in.Paid || in.blank > maxBlank {
			in.Abandon(errEndless)
		} else if n > 0 {
			return true
		}
	}
	return false
}

// makeRoom drops the text that has been passed, except what is kept.
func (in *Input) makeRoom() {
	from := min(in.at, max(0, in.kept-in.base))
	kept := in.buffer[from:]
	in.dropped = in.columnAt(from)
	if room := 2*len(kept) + 4*readSize; room > cap(in.buffer) {
		in.buffer = make([]byte, 0, room)
	}
	in.buffer, in.at, in.base = append(in.buffer[:0], kept...), in.at-from, in.base+from
}

// Offset returns how many bytes have been passed.
func (in *Input) Offset() int { return in.base + in.at }

// Nowhere is the offset at which no text is kept.
const Nowhere = math.MaxInt

// Keep keeps the text from an offset on, which must not have been dropped, and returns the
// offset that it replaces.
func (in *Input) Keep(offset int) (before int) {
	before, in.kept = in.kept, offset
	return before
}

// Between returns the text between two offsets, the first of which is kept. It is valid
// until the next More.
func (in *Input) Between(start, end int) []byte {
	return in.buffer[start-in.base : max(start, end)-in.base]
}

// MoveTo goes to an offset that is kept, and is on the given line. An input that was
// stopped stays at its end.
func (in *Input) MoveTo(offset, line int) {
	if !in.isStopped {
		in.at, in.Line = offset-in.base, line
	}
}

// End is what Peek returns past the last byte.
const End = -1

// Peek returns the byte so far ahead.
func (in *Input) Peek(ahead int) int {
	if in.at+ahead < len(in.buffer) {
		return int(in.buffer[in.at+ahead])
	}
	return in.peekFurther(ahead)
}

func (in *Input) peekFurther(ahead int) int {
	for in.at+ahead >= len(in.buffer) {
		if !in.More() {
			return End
		}
	}
	return int(in.buffer[in.at+ahead])
}

// Skip passes over bytes that have been looked at. The caller counts any lines.
func (in *Input) Skip(count int) { in.at = min(in.at+count, len(in.buffer)) }

// SkipLine passes over the rest of the line, but not its end.
func (in *Input) SkipLine() {
	for {
		if end := bytes.IndexByte(in.Buffered(), '\n'); end >= 0 {
			in.at += end
			return
		}
		if in.at = len(in.buffer); !in.More() {
			return
		}
	}
}

// PeekLine returns the rest of the line without passing it, and false if that
// is longer than limit or there is none.
func (in *Input) PeekLine(limit int) ([]byte, bool) {
	for searched := 0; searched <= limit; {
		text := in.Buffered()
		if end := bytes.IndexByte(text[searched:], '\n'); end >= 0 {
			return text[:searched+end], searched+end <= limit
		}
		if searched = len(text); !in.More() {
			return in.Buffered(), searched > 0 && searched <= limit
		}
	}
	return nil, false
}

// ReadLine returns the next line, valid until the next call. Its error is
// io.EOF or ErrLongLine.
func (in *Input) ReadLine() ([]byte, error) {
	if in.Peek(0) == End {
		return nil, io.EOF
	}
	in.Line++
	line, ok := in.PeekLine(in.MaxLine())
	if !ok {
		in.SkipLine()
		in.Skip(1)
		return nil, ErrLongLine
	}
	in.Skip(len(line) + 1)
	return line, nil
}

// Read makes an Input an io.Reader.
func (in *Input) Read(p []byte) (int, error) {
	if in.Peek(0) == End {
		return 0, io.EOF
	}
	n := copy(p, in.Buffered())
	in.at += n
	return n, nil
}
