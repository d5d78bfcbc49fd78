package shard

import (
	"bufio"
	"crypto/sha256"
	"encoding/hex"
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"path/filepath"

	"github.com/latcat/latcat/internal/atomicfile"
	"github.com/latcat/latcat/internal/form"
	"github.com/latcat/latcat/internal/quote"
)

// headerSize is fixed, so that the header can be filled in last.
const headerSize = 128

// A Writer writes shard-1.jsonl, shard-2.jsonl and so on in a folder. None
// appears before Commit.
type Writer struct {
	parts []part
	line  []byte
}

type part struct {
	file   *atomicfile.File
	buffer *bufio.Writer
	header Header
}

// NewWriter creates the folder if need be. The caller must Close the writer.
func NewWriter(folder string, shards int) (*Writer, error) {
	if shards < 1 || shards > Max {
		return nil, fmt.Errorf("the number of shards must be from 1 to %d", Max)
	}
	if err := os.MkdirAll(folder, 0o777); err != nil {
		return nil, err
	}
	w := new(Writer)
	for number := 1; number <= shards; number++ {
		file, err := atomicfile.Create(filepath.Join(folder, fmt.Sprintf("shard-%d.jsonl", number)), 0o666)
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
	line = f.Gram().Append(append(line, GramKey...), &form.JSON)
	line = append(line, '}')
	part := &w.parts[shard-1]
	part.header.Add(line)
	line = append(line, '\n')
	w.line = line
	_, err := part.buffer.Write(w.line)
	return err
}

// Commit puts the files in place, and returns how many lattices each has.
func (w *Writer) Commit() (counts []int, err error) {
	hash := sha256.New()
	for _, part := range w.parts {
		fmt.Fprintln(hash, part.header.Count, part.header.Checksum)
	}
	for _, part := range w.parts {
		part.header.Split = hex.EncodeToString(hash.Sum(nil)[:8])
		header, err := json.Marshal(part.header)
		if err = errors.Join(err, part.buffer.Flush()); err == nil {
			_, err = part.file.WriteAt(fmt.Appendf(nil, "%-*s\n", headerSize-1, header), 0)
		}
		if err == nil {
			err = part.file.Commit()
		}
		if err != nil {
			return nil, err
		}
		counts = append(counts, part.header.Count)
	}
	return counts, nil
}

// Close discards what has not been committed.
func (w *Writer) Close() {
	for _, part := range w.parts {
		part.file.Discard()
	}
}
