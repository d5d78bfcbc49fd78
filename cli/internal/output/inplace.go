package output

import (
	"bufio"
	"bytes"
	"context"
	"crypto/sha256"
	"encoding/json"
	"fmt"
	"io"
	"iter"
	"slices"
	"strings"

	"github.com/latcat/latcat/importers"
	"github.com/latcat/latcat/internal/encoding/userdata"
	"github.com/latcat/latcat/internal/form"
)

// ConvertsWhole reports whether converting the file at path to a format is sure to lose
// nothing: the file holds only its records, and the format gives these back unchanged.
func ConvertsWhole(ctx context.Context, path, format string, options importers.Options) bool {
	if options.As == importers.Basis || options.As == importers.ColumnBasis || options.As == importers.Generators {
		return false
	}
	options.Scale = nil // a known factor loses nothing
	file := &soundItems{records: importers.Open(path, options)}
	items := file.all(ctx)
	proves := func(proof func(*bufio.Reader, iter.Seq[importers.Item]) bool) bool {
		return withText(path, func(text *bufio.Reader) error {
			if !proof(text, items) {
				return errDiffers
			}
			return nil
		}) == nil
	}
	holdsOnlyItems := proves(isBareNumbers) || proves(isJSONLines) ||
		slices.ContainsFunc(importers.WriteFormats(), func(format string) bool { return proves(isWrittenAs(format)) })
	return holdsOnlyItems && readsBack(ctx, format, items) && !file.hasFailed
}

// soundItems are the items of some records, up to the first that is no lattice.
type soundItems struct {
	records   iter.Seq[*importers.Record]
	hasFailed bool
}

func (s *soundItems) all(ctx context.Context) iter.Seq[importers.Item] {
	return func(yield func(importers.Item) bool) {
		for record := range s.records {
			l, err := record.Lattice(ctx)
			s.hasFailed = s.hasFailed || err != nil || ctx.Err() != nil
			if s.hasFailed || !yield(record.Item(l)) {
				return
			}
		}
	}
}

// isWrittenAs returns the test of whether a text is that of its items in a format, but
// for white space. Within a name or data that is part of the item, and so is not lost.
func isWrittenAs(format string) func(*bufio.Reader, iter.Seq[importers.Item]) bool {
	return func(text *bufio.Reader, items iter.Seq[importers.Item]) bool {
		same := facsimile{file: text, ignoresBlanks: true}
		return writeItems(&same, format, items, true) == nil && same.end() == nil
	}
}

// isBareNumbers reports whether a text has the entries of its items, and between them
// only brackets, commas, semicolons and white space.
func isBareNumbers(text *bufio.Reader, items iter.Seq[importers.Item]) bool {
	const separators = "[](){},; \t\r\n"
	skipSeparators := func() {
		for {
			ahead, _ := text.Peek(1) // a failure shows again at the next read
			if len(ahead) == 0 || strings.IndexByte(separators, ahead[0]) < 0 {
				return
			}
			_, _ = text.Discard(1) // it has been seen
		}
	}
	same := facsimile{file: text}
	for item := range items {
		entries := form.Matrix(item.Lattice.Gram()).Append(nil, &form.Syntax{Comma: " ", RowComma: " ", Slash: "/"})
		for entry := range bytes.FieldsSeq(entries) {
			skipSeparators()
			if _, err := same.Write(entry); err != nil {
				return false
			}
		}
	}
	skipSeparators()
	return same.end() == nil
}

// longestLine bounds the memory of isJSONLines.
const longestLine = 64 << 20

// isJSONLines reports whether each line of a text is an object whose fields, in any
// order, are the Gram matrix, the name and the data of its item.
func isJSONLines(text *bufio.Reader, items iter.Seq[importers.Item]) bool {
	lines := bufio.NewScanner(text)
	lines.Buffer(nil, longestLine)
	for item := range items {
		if !lines.Scan() || !isObjectOf(bytes.TrimSpace(lines.Bytes()), item) {
			return false
		}
	}
	return !lines.Scan() && lines.Err() == nil
}

func isObjectOf(line []byte, item importers.Item) bool {
	if !json.Valid(line) || line[0] != '{' {
		return false
	}
	var data userdata.Object
	for key, value := range userdata.Fields(line) {
		switch {
		case key == "name" && userdata.IsText(value) && userdata.Text(value) == item.Name:
		case key == "gram" && isBareNumbers(bufio.NewReader(bytes.NewReader(bytes.ReplaceAll(value, []byte(`"`), nil))), slices.Values([]importers.Item{item})):
		case key == "data" && value[0] == '{':
			data.AddAll(value)
		default:
			data.Add(key, value)
		}
	}
	return !data.TooLarge && bytes.Equal(data.Bytes(), item.Data)
}

// readsBack reports whether items that are written in a format are read as they were.
func readsBack(ctx context.Context, format string, items iter.Seq[importers.Item]) bool {
	text, out := io.Pipe()
	written := make(chan error)
	go func() {
		err := writeItems(out, format, items, true)
		out.CloseWithError(err)
		written <- err
	}()
	again := &soundItems{records: importers.Read(text, "", importers.Options{})}
	digest := digestOf(again.all(ctx))
	_ = text.Close() // which ends a writer that is still at work, and cannot fail
	return <-written == nil && !again.hasFailed && digest == digestOf(items)
}

// digestOf returns a hash of all that items say. The order of the keys of data does not count.
func digestOf(items iter.Seq[importers.Item]) string {
	hash := sha256.New()
	for item := range items {
		var fields []string
		for key, value := range userdata.Fields(item.Data) {
			fields = append(fields, fmt.Sprintf("%q:%s", key, value))
		}
		slices.Sort(fields)
		history, _ := json.Marshal(item.History) // it cannot fail
		fmt.Fprintf(hash, "%v %s %q %q %s\n", item.Lattice.Gram(), (*form.Form)(item.Lattice).AppendPreserved(nil), item.Name, fields, history)
	}
	return string(hash.Sum(nil))
}
