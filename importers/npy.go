package importers

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"iter"
	"math"
	"math/big"
	"slices"
	"strconv"

	"github.com/latcat/latcat/importers/internal/entry"
	"github.com/latcat/latcat/internal/arith/zz"
)

var (
	npyType  = pattern(`'descr':\s*'([<>|=])([iuf])([1248])'`)
	npyShape = pattern(`'shape':\s*\(([\d, L]*)\)`)
	npyText  = pattern(`'descr':\s*'[<>|=][US]`)
	integer  = pattern(`-?\d+`)

	errNpyHeader = errors.New("the header of the .npy file is malformed")
	errNpyText   = errors.New("the array holds text, and not plain integers or floats")
	errNpyCutOff = errors.New("cut off: the array has fewer numbers than its shape says")
)

// An npyArray is a NumPy array, seen as count matrices.
type npyArray struct {
	kind              byte
	size              int
	bigEndian         bool
	fortran           bool
	count, rows, cols int
	dimensions        int // of the shape as it was saved
}

func readNpy(r *reader, data io.Reader) {
	for e := range npyEntries(data, r.Kind.OneRow()) {
		if r.emit(e); r.stopped {
			return
		}
	}
}

// npyEntries yields the matrices of an array, or with oneRow the rows of a matrix.
func npyEntries(data io.Reader, oneRow bool) iter.Seq[entry.Entry] {
	return func(yield func(entry.Entry) bool) {
		array, err := readNpyHeader(data, oneRow)
		if err == nil {
			err = array.read(data, yield)
		}
		if err != nil {
			yield(entry.Failed(0, err))
		}
	}
}

// read returns nil once yield has returned false.
func (a *npyArray) read(data io.Reader, yield func(entry.Entry) bool) error {
	// In Fortran order the matrices are interleaved, and must be read together.
	together, cells := 1, a.rows*a.cols
	if a.fortran {
		together = a.count
	}
	if cells > entry.MaxNumbers || a.rows > entry.MaxRows || together > entry.MaxBytes/(cells*a.size) {
		return entry.ErrTooLarge
	}
	block := make([]byte, together*cells*a.size)
	var after error
	for k := range a.count {
		if k%together == 0 {
			if _, err := io.ReadFull(data, block); err != nil {
				return errNpyCutOff
			}
		}
		if k == a.count-1 { // an archive compares its checksum at the end
			if _, after = io.ReadFull(data, make([]byte, 1)); after != nil && !errors.Is(after, io.EOF) {
				return fmt.Errorf("the array is damaged: %w", after)
			}
		}
		if !yield(a.matrix(block, k)) {
			return nil
		}
	}
	if after == nil {
		return errors.New("more data follows the array; save several arrays with numpy.savez")
	}
	return nil
}

// matrix returns matrix k, given the block that holds it.
func (a *npyArray) matrix(block []byte, k int) (e entry.Entry) {
	e.Rows = entry.Fill(a.rows, a.cols, func(i, j int) entry.Number {
		at := i*a.cols + j
		if a.fortran {
			at = (j*a.rows+i)*a.count + k
		}
		number, finite := a.number(block[at*a.size:][:a.size])
		if !finite {
			e.Err = fmt.Errorf("entry (%d,%d) is not a finite number", i+1, j+1)
		}
		return number
	})
	return e
}

func readNpyHeader(data io.Reader, oneRow bool) (a npyArray, err error) {
	start := make([]byte, 12)
	if _, err := io.ReadFull(data, start); err != nil || string(start[:6]) != "\x93NUMPY" {
		return a, errNpyHeader
	}
	length := int64(binary.LittleEndian.Uint32(start[8:]))
	if start[6] == 1 {
		length = int64(binary.LittleEndian.Uint16(start[8:])) - 2 // two bytes of it have been read
	}
	header, err := io.ReadAll(io.LimitReader(data, min(length, 1<<16)))
	header = append(start[10:], header...)
	kind, shape := npyType().FindSubmatch(header), npyShape().FindSubmatch(header)
	if err != nil || shape == nil || length > 1<<16 {
		return a, errNpyHeader
	}
	if npyText().Match(header) {
		return a, errNpyText
	}
	if kind == nil || kind[2][0] == 'f' && kind[3][0] < '4' {
		return a, errors.New("the array does not hold plain integers or floats; convert it with astype, or print it as text")
	}
	a = npyArray{kind: kind[2][0], size: int(kind[3][0] - '0'), bigEndian: kind[1][0] == '>', fortran: bytes.Contains(header, []byte("True"))}
	dimensions := []int{1, 1, 1}
	for _, digits := range integer().FindAll(shape[1], -1) {
		n, err := strconv.ParseInt(string(digits), 10, 32)
		if err != nil || n == 0 || len(dimensions) == 6 {
			return a, errors.New("the array is empty, too large, or has more than three dimensions")
		}
		dimensions = append(dimensions, int(n))
	}
	a.dimensions = len(dimensions) - 3
	last := dimensions[len(dimensions)-3:]
	if a.count, a.rows, a.cols = last[0], last[1], last[2]; oneRow && len(dimensions) == 5 {
		a.count, a.rows = a.rows, 1
	}
	return a, nil
}

func (a *npyArray) number(raw []byte) (entry.Number, bool) {
	var padded [8]byte
	if copy(padded[:], raw); a.bigEndian {
		slices.Reverse(padded[:a.size])
	}
	word, spare := binary.LittleEndian.Uint64(padded[:]), 64-8*a.size
	switch {
	case a.kind == 'i':
		return entry.Integer(zz.Of(int64(word<<spare) >> spare)), true
	case a.kind == 'u':
		return entry.Integer(zz.FromBig(new(big.Int).SetUint64(word))), true
	case a.size == 4:
		return entry.FromFloat(float64(math.Float32frombits(uint32(word))), 24)
	}
	return entry.FromFloat(math.Float64frombits(word), 53)
}
