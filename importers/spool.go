package importers

import (
	"bufio"
	"bytes"
	"encoding/binary"
	"errors"
	"io"
	"math"
	"os"

	"github.com/latcat/latcat/internal/encoding/wire"
)

// spoolBytes is how much a spool holds in memory before it turns to a temporary file.
const spoolBytes = 4 << 20

// A spool holds rows of cells, in bounded memory. The zero value is empty.
type spool struct {
	recent []byte   // the rows after those in the file, each after its length
	file   *os.File // nil until it is needed
}

func (s *spool) add(row []string) (err error) {
	encoded := wire.AppendStrings(nil, row)
	if s.recent = append(wire.AppendCount(s.recent, len(encoded)), encoded...); len(s.recent) < spoolBytes {
		return nil
	}
	if s.file == nil {
		if s.file, err = os.CreateTemp("", "latcat-*.rows"); err != nil {
			return err
		}
		_ = os.Remove(s.file.Name()) // where an open file can be removed, even a kill leaves none
	}
	_, err = s.file.Write(s.recent)
	s.recent = s.recent[:0]
	return err
}

// drain visits the rows in order, and ends the spool.
func (s *spool) drain(visit func(row []string) error) error {
	var all io.Reader = bytes.NewReader(s.recent)
	if s.file != nil {
		defer os.Remove(s.file.Name())
		defer s.file.Close()
		all = io.MultiReader(io.NewSectionReader(s.file, 0, math.MaxInt64), all)
	}
	for in := bufio.NewReader(all); ; {
		length, err := binary.ReadUvarint(in)
		if errors.Is(err, io.EOF) {
			return nil
		}
		encoded := wire.Reader{Data: make([]byte, length)}
		if err == nil {
			_, err = io.ReadFull(in, encoded.Data)
		}
		if err == nil {
			err = visit(encoded.Strings())
		}
		if err != nil {
			return err
		}
	}
}
