package compression

import (
	"bufio"
	"compress/gzip"
	"errors"
	"io"
)

// A gzipReader allows zeros after a member, with which tapes and block devices pad a
// file. Package gzip takes them for a damaged header.
type gzipReader struct {
	member *gzip.Reader
	source *bufio.Reader
}

func newGzipReader(r io.Reader) (io.Reader, error) {
	source := bufio.NewReader(r)
	member, err := gzip.NewReader(source)
	return gzipReader{member, source}, err
}

func (r gzipReader) Read(p []byte) (int, error) {
	for {
		r.member.Multistream(false)
		n, err := r.member.Read(p)
		switch {
		case !errors.Is(err, io.EOF):
			return n, err
		case n > 0:
			return n, nil
		}
		if err := r.nextMember(); err != nil {
			return 0, err
		}
	}
}

// nextMember returns io.EOF if only zeros are left.
func (r gzipReader) nextMember() error {
	for {
		b, err := r.source.ReadByte()
		if err != nil {
			return err
		}
		if b != 0 {
			_ = r.source.UnreadByte() // it cannot fail after ReadByte
			return r.member.Reset(r.source)
		}
	}
}
