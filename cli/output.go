package cli

import (
	"bufio"
	"cmp"
	"errors"
	"io"
	"path/filepath"
	"strings"

	"github.com/latcat/latcat/importers"
	"github.com/latcat/latcat/internal/atomicfile"
)

// An outputFile replaces its destination only when it is committed.
type outputFile struct {
	*bufio.Writer
	file *atomicfile.File
}

func (s *session) create(path string) (*outputFile, error) {
	file, err := atomicfile.Create(path, 0o666)
	if err != nil {
		return nil, err
	}
	s.cleanup = append(s.cleanup, func() error { file.Discard(); return nil })
	return &outputFile{bufio.NewWriterSize(file, 1<<16), file}, nil
}

// commit does nothing to a nil file.
func (f *outputFile) commit() error {
	if f == nil {
		return nil
	}
	if err := f.Flush(); err != nil {
		return err
	}
	return f.file.Commit()
}

// formatByExtension names the format that --output implies.
var formatByExtension = map[string]string{
	".jsonl": "jsonl", ".csv": "csv", ".gp": "gp", ".m": "magma", ".mag": "magma", ".sage": "sage", ".g": "gap",
	".jl": "oscar", ".wl": "mathematica", ".std": "std",
}

// A latticeOutput is where --to and --output send lattices.
type latticeOutput struct {
	*importers.Writer
	format      string
	destination io.Writer
	file        *outputFile
}

func (s *session) latticeOutput(byDefault string) (out latticeOutput, err error) {
	path, format := s.flags.String("output"), s.flags.String("to")
	if s.json {
		if format != "" && !strings.EqualFold(format, "jsonl") {
			return out, errors.New("--json and --to ask for different formats; drop one")
		}
		format = "jsonl"
	}
	out.destination = s.out
	if path != "" && path != "-" {
		if out.file, err = s.create(path); err != nil {
			return out, err
		}
		out.destination = out.file
	}
	out.format = strings.ToLower(cmp.Or(format, formatByExtension[filepath.Ext(path)], byDefault))
	out.Writer, err = importers.NewWriter(out.destination, out.format)
	return out, err
}

func (out latticeOutput) commit() error {
	if err := out.Close(); err != nil {
		return err
	}
	return out.file.commit()
}
