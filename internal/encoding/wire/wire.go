package wire

import (
	"encoding/binary"
	"errors"
	"math/big"
	"slices"

	"github.com/latcat/latcat/internal/arith/zz"
	"github.com/latcat/latcat/internal/form"
)

// ErrMalformed is the error of bytes that no Append function wrote.
var ErrMalformed = errors.New("malformed data")

// AppendCount appends a non-negative number.
func AppendCount(data []byte, n int) []byte { return binary.AppendUvarint(data, uint64(n)) }

// AppendString appends a length and the bytes.
func AppendString(data []byte, s string) []byte { return append(AppendCount(data, len(s)), s...) }

// AppendStrings appends a count and the strings.
func AppendStrings(data []byte, all []string) []byte {
	data = AppendCount(data, len(all))
	for _, s := range all {
		data = AppendString(data, s)
	}
	return data
}

// AppendWords appends a count and eight bytes for each word.
func AppendWords(data []byte, words []uint64) []byte {
	data = AppendCount(data, len(words))
	for _, word := range words {
		data = binary.BigEndian.AppendUint64(data, word)
	}
	return data
}

// AppendInt appends a varint whose bit 0 says "long" and bit 1 "negative". The
// rest is the size of the number or, if it is long, the count of the big-endian
// bytes that follow.
func AppendInt(data []byte, x zz.Int) []byte {
	head := uint64(0)
	if x.Sign() < 0 {
		head = 2
	}
	if v, isWord := x.Word(); isWord {
		return binary.AppendUvarint(data, uint64(max(v, -v))<<2|head)
	}
	size := x.Big().Bytes()
	return append(binary.AppendUvarint(data, uint64(len(size))<<2|head|1), size...)
}

// AppendForm appends the rank, the scale, the determinant of the primitive
// matrix and its lower triangle.
func AppendForm(data []byte, f *form.Form) []byte {
	num, den := f.Scale()
	data = AppendInt(AppendInt(AppendInt(AppendCount(data, f.Rank()), num), den), f.PrimitiveDet())
	gram := f.Primitive()
	for i := range gram.Rows {
		for _, x := range gram.Row(i)[:i+1] {
			data = AppendInt(data, x)
		}
	}
	return data
}

// AppendStructure appends three lists, of forms, operators and vectors. Each item is its
// denominator and then its numerators by rows. It appends nothing for nil.
func AppendStructure(data []byte, t *form.Structure) []byte {
	for kind := 0; t != nil && kind < len(form.ListNames); kind++ {
		list := t.Lists()[kind]
		data = AppendCount(data, len(list))
		for _, m := range list {
			num, den := m.Parts()
			data = AppendInt(data, den)
			for _, x := range num.E {
				data = AppendInt(data, x)
			}
		}
	}
	return data
}

// A Reader decodes Data from the front. After a fault it returns zeros, and Err is set.
type Reader struct {
	Data []byte
	Err  error
}

func (r *Reader) fail() { r.Data, r.Err = nil, ErrMalformed }

// Uint reads a varint.
func (r *Reader) Uint() uint64 {
	if len(r.Data) > 0 && r.Data[0] < 0x80 {
		v := r.Data[0]
		r.Data = r.Data[1:]
		return uint64(v)
	}
	v, size := binary.Uvarint(r.Data)
	if size <= 0 {
		r.fail()
		return 0
	}
	r.Data = r.Data[size:]
	return v
}

// Length reads a count of things that each take at least so many bytes.
func (r *Reader) Length(each int) int {
	n := r.Uint()
	if n > uint64(len(r.Data)/each) {
		r.fail()
		return 0
	}
	return int(n)
}

// Bytes reads n bytes, without copying them.
func (r *Reader) Bytes(n uint64) []byte {
	if n > uint64(len(r.Data)) {
		r.fail()
		return nil
	}
	taken := r.Data[:n]
	r.Data = r.Data[n:]
	return taken
}

// Word reads eight bytes.
func (r *Reader) Word() uint64 {
	if taken := r.Bytes(8); taken != nil {
		return binary.BigEndian.Uint64(taken)
	}
	return 0
}

// Words undoes AppendWords, appending to words.
func (r *Reader) Words(words []uint64) []uint64 {
	for range r.Length(8) {
		words = append(words, r.Word())
	}
	return words
}

// Text undoes AppendString.
func (r *Reader) Text() string { return string(r.Bytes(r.Uint())) }

// Strings undoes AppendStrings.
func (r *Reader) Strings() (all []string) {
	for range r.Length(1) {
		all = append(all, r.Text())
	}
	return all
}

// Int undoes AppendInt.
func (r *Reader) Int() zz.Int {
	if data := r.Data; len(data) > 0 && data[0]&0x81 == 0 {
		r.Data = data[1:]
		return zz.Of(int64(data[0]>>2) * int64(1-int8(data[0]&2)))
	}
	head := r.Uint()
	x := zz.Of(int64(head >> 2))
	if head&1 == 1 {
		x = zz.FromBig(new(big.Int).SetBytes(r.Bytes(head >> 2)))
	}
	if head&2 != 0 {
		return x.Neg()
	}
	return x
}

// Form undoes AppendForm. It trusts the numbers, so a checksum must vouch for them.
func (r *Reader) Form() *form.Form {
	f := new(form.Form)
	if r.FormInto(f); r.Err != nil {
		return nil
	}
	return f
}

// FormInto is Form into a scratch value that nobody else holds, reusing its memory.
func (r *Reader) FormInto(f *form.Form) {
	n := r.Length(1)
	num, den, det := r.Int(), r.Int(), r.Int()
	if n == 0 || n > form.MaxRank || num.IsZero() || den.Sign() <= 0 {
		r.fail()
		return
	}
	gram := zz.Mat{Rows: n, Cols: n, E: slices.Grow(f.Primitive().E[:0], n*n)[:n*n]}
	for i := range n {
		for j := range i + 1 {
			x := r.Int()
			gram.Set(i, j, x)
			gram.Set(j, i, x)
		}
	}
	*f = *form.Assemble(gram, num, den, det)
}

// Structure undoes AppendStructure for a lattice of some rank. It must end the data.
func (r *Reader) Structure(rank int) *form.Structure {
	if len(r.Data) == 0 {
		return nil
	}
	var lists [3][]form.Matrix
	for kind, rows := range [3]int{rank, rank, 1} {
		for range r.Length(1 + rows*rank) {
			den, num := r.Int(), zz.NewMat(rows, rank)
			for i := range num.E {
				num.E[i] = r.Int()
			}
			lists[kind] = append(lists[kind], form.Over(num, den))
		}
	}
	return &form.Structure{Forms: lists[0], Operators: lists[1], Vectors: lists[2]}
}
