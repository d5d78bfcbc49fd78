package shard

import (
	"bufio"
	"crypto/sha256"
	"encoding/hex"
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strings"

	"github.com/latcat/latcat/internal/atomicfile"
	"github.com/latcat/latcat/internal/encoding/quote"
	"github.com/latcat/latcat/internal/form"
)

// headerSize is fixed, so that the header can be filled in last.
const headerSize = 128

// A Writer writes shard-1.jsonl, shard-2.jsonl and so on in a folder. None
// appears before Commit.
type Writer struct {
	// madeFolder is the folder, if it did not exist before.
	madeFolder string
	parts      []part
	line       []byte
}

type part struct {
	file   *atomicfile.File
	buffer *bufio.Writer
	header Header
}

// Path returns the file of the shard with a number. The folder is kept as it is
// written, since cleaning link/.. would name another.
func Path(folder string, number int) string {
	const separator = string(filepath.Separator)
	return fmt.Sprintf("%s%sshard-%d.jsonl", strings.TrimSuffix(folder, separator), separator, number)
}

// CheckCount fails unless a split can have so many shards.
func CheckCount(shards int) error {
	if shards < 1 || shards > Max {
		return fmt.Errorf("the number of shards must be from 1 to %d", Max)
	}
	return nil
}

// WouldReplace reports whether a split into so many shards would replace a file
// that holds more than a header.
func WouldReplace(folder string, shards int) bool {
	for number := 1; number <= shards; number++ {
		if info, err := os.Stat(Path(folder, number)); err == nil && info.Size() != 0 && info.Size() != headerSize {
			return true
		}
	}
	return false
}

// NewWriter creates the folder if need be. The caller must Close the writer.
func NewWriter(folder string, shards int) (*Writer, error) {
	if err := CheckCount(shards); err != nil {
		return nil, err
	}
	w := new(Writer)
	if _, err := os.Lstat(folder); errors.Is(err, fs.ErrNotExist) {
		w.madeFolder = folder
	}
	if err := os.MkdirAll(folder, 0o777); err != nil {
		return nil, err
	}
	for number := 1; number <= shards; number++ {
		file, err := atomicfile.Create(Path(folder, number), 0o666)
		if err != nil {
			w.Close()
			return nil, err
		}
		buffer := bufio.NewWriterSize(file, 1<<14)
		_, _ = buffer.Write(make([]byte, headerSize)) // it fits in the buffer
		w.parts = append(w.parts, part{file, buffer, Header{Number: number, Of: shards}})
	}
	return w, nil
}

// Write adds a lattice to the shard with a number.
func (w *Writer) Write(shard int, f *form.Form, origin Origin) error {
	line := fmt.Appendf(quote.JSON(append(w.line[:0], `{"file":`...), origin.File), `,"line":%d,"record":%d`, origin.Line, origin.Record)
	if origin.Name != "" {
		line = quote.JSON(append(line, `,"name":`...), origin.Name)
	}
	if len(origin.Data) > 0 {
		line = append(append(line, `,"data":`...), origin.Data...)
	}
	if len(origin.History) > 0 {
		line = append(append(line, `,"history":`...), origin.History...)
	}
	if f.Structure() != nil {
		line = f.AppendPreserved(append(line, `,"preserve":`...))
	}
	line = f.Gram().Append(append(line, GramKey...), &form.JSON)
	line = append(line, '}')
	part := &w.parts[shard-1]
	part.header.Add(line)
	line = append(line, '\n')
	w.line = line
	_, err := part.buffer.Write(w.line)
	return err
}

// Commit puts the files in place, none before all are on disk, and returns how
// many lattices each has.
func (w *Writer) Commit() (counts []int, err error) {
	hash := sha256.New()
	for _, part := range w.parts {
		fmt.Fprintln(hash, part.header.Count, part.header.Checksum)
	}
	var files []*atomicfile.File
	for _, part := range w.parts {
		part.header.Split = hex.EncodeToString(hash.Sum(nil)[:8])
		header, err := json.Marshal(part.header)
		if err = errors.Join(err, part.buffer.Flush()); err == nil {
			_, err = part.file.WriteAt(fmt.Appendf(nil, "%-*s\n", headerSize-1, header), 0)
		}
		if err != nil {
			return nil, err
		}
		files, counts = append(files, part.file), append(counts, part.header.Count)
	}
	if err := atomicfile.Commit(files...); err != nil {
		return nil, err
	}
	return counts, nil
}

// Close discards what has not been committed.
func (w *Writer) Close() {
	for _, part := range w.parts {
		part.file.Discard()
	}
	if w.madeFolder != "" {
		_ = os.Remove(w.madeFolder) // which fails unless it is empty
	}
}
