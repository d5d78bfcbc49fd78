// Package compression writes and reads gzip, xz and zstd streams.
package compression

import (
	"bufio"
	"bytes"
	"compress/gzip"
	"io"
	"slices"

	"github.com/klauspost/compress/zstd"
	"github.com/ulikunitz/xz"
)

// maxWindow bounds the memory that a stream may ask of its reader. It is enough
// for the highest levels of the xz and zstd programs.
const maxWindow = 128 << 20

// A Method is one kind of compression.
type Method struct {
	endings []string
	magic   []string
	// NewWriter compresses into w. Close ends the stream, and leaves w open.
	NewWriter func(w io.Writer) (io.WriteCloser, error)
	// NewReader unpacks r. It starts no goroutine, and needs no closing.
	NewReader func(r io.Reader) (io.Reader, error)
}

var methods = []*Method{{
	endings: []string{".gz", ".gzip"}, magic: []string{"\x1f\x8b"},
	NewWriter: func(w io.Writer) (io.WriteCloser, error) { return gzip.NewWriter(w), nil },
	NewReader: newGzipReader,
}, {
	endings: []string{".xz"}, magic: []string{"\xfd7zXZ"},
	NewWriter: func(w io.Writer) (io.WriteCloser, error) { return xz.NewWriter(w) },
	NewReader: newXZReader,
}, {
	endings: []string{".zst", ".zstd"}, magic: zstdMagic(),
	NewWriter: func(w io.Writer) (io.WriteCloser, error) {
		return zstd.NewWriter(w, zstd.WithEncoderConcurrency(1), zstd.WithZeroFrames(true))
	},
	NewReader: func(r io.Reader) (io.Reader, error) {
		return zstd.NewReader(r, zstd.WithDecoderConcurrency(1), zstd.WithDecoderMaxWindow(maxWindow))
	},
}}

// zstdMagic returns how a frame begins, and the sixteen ways in which a skippable one does.
func zstdMagic() []string {
	magic := []string{"\x28\xb5\x2f\xfd"}
	for first := range byte(16) {
		magic = append(magic, string([]byte{0x50 + first, 0x2a, 0x4d, 0x18}))
	}
	return magic
}

// ByEnding returns the method that a lower-case ending such as ".gz" names, or nil.
func ByEnding(ending string) *Method {
	for _, m := range methods {
		if slices.Contains(m.endings, ending) {
			return m
		}
	}
	return nil
}

// MagicSize is the most bytes that Detect looks at.
const MagicSize = 5

// Detect returns the method of a stream that begins with head, or nil.
func Detect(head []byte) *Method {
	for _, m := range methods {
		if slices.ContainsFunc(m.magic, func(magic string) bool { return bytes.HasPrefix(head, []byte(magic)) }) {
			return m
		}
	}
	return nil
}

// Unpacked returns the content of a stream that may be compressed.
func Unpacked(r io.Reader) (io.Reader, error) {
	buffered := bufio.NewReader(r)
	head, _ := buffered.Peek(MagicSize) // a failure shows again at the next read
	if method := Detect(head); method != nil {
		return method.NewReader(buffered)
	}
	return buffered, nil
}
