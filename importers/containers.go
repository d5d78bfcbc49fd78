package importers

import (
	"archive/tar"
	"archive/zip"
	"bufio"
	"bytes"
	"compress/bzip2"
	"errors"
	"fmt"
	"io"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"github.com/latcat/latcat/importers/internal/text"
	"github.com/latcat/latcat/importers/internal/workbook"
	"github.com/latcat/latcat/internal/encoding/compression"
	"github.com/latcat/latcat/internal/form"
)

// Limits on archives.
const (
	maxUnpacked = 64 << 30 // bytes, from one file on disk
	maxPacking  = 3        // archives within archives
)

var errPacking = fmt.Errorf("it is packed more than %d deep", maxPacking)

func (s *session) errUnpacked() error {
	size := fmt.Sprint(s.maxUnpacked>>20, " MiB")
	if s.maxUnpacked >= 1<<30 {
		size = fmt.Sprint(s.maxUnpacked>>30, " GiB")
	}
	return fmt.Errorf("it unpacks to more than %s; unpack it yourself and read the result", size)
}

// unreadable lists what people may try, by its first bytes, and what to do instead.
var unreadable = map[string]string{
	"7z\xbc\xaf":       "this is a 7z archive; unpack it first",
	"%PDF-":            "this is a PDF file; copy the matrices to a text file",
	"\xd0\xcf\x11\xe0": "this is a spreadsheet; save it as CSV or .xlsx",
	`{\rtf`:            "this is rich text; save it as plain text",
}

// file reads a file or a folder.
func (s *session) file(name string) {
	f, err := os.Open(name)
	if err != nil {
		s.fail(name, err)
		return
	}
	defer f.Close()
	if info, err := f.Stat(); err == nil && info.IsDir() {
		s.folder(name)
		return
	}
	s.source(f, name)
}

// folder reads the files under a folder in the order of their names. It leaves
// out hidden ones, and follows links to files only.
func (s *session) folder(name string) {
	entries, err := os.ReadDir(name)
	if err != nil {
		s.fail(name, err)
	}
	for _, entry := range entries {
		inner := filepath.Join(name, entry.Name())
		switch info, err := os.Stat(inner); {
		case s.stopped:
			return
		case isHidden(entry.Name()):
		case err != nil:
			s.fail(inner, err)
		case entry.IsDir() || info.Mode().IsRegular():
			s.file(inner)
		default:
			s.fail(inner, errors.New("it is a link to a folder or not a plain file; name it as an input to read it"))
		}
	}
}

func isHidden(name string) bool {
	return slices.ContainsFunc(strings.Split(path.Clean(name), "/"), func(part string) bool {
		return strings.HasPrefix(part, ".") && part != ".." || part == "__MACOSX"
	})
}

// source reads one file on disk, or a stream.
func (s *session) source(r io.Reader, name string) {
	s.unpacked, s.paid = 0, paidBy(r)
	s.unpack(&countingReader{source: r, count: func(bytes int) error {
		if s.progress != nil {
			s.progress(bytes)
		}
		return nil
	}}, name, isLive(r), 0)
}

// paidBy returns how many bytes of one record the size of a source pays for. That is
// the size of a file or a text in memory, and nothing for a pipe, which may never end.
func paidBy(r io.Reader) int {
	var size int64
	switch r := r.(type) {
	case *os.File:
		if info, err := r.Stat(); err == nil && info.Mode().IsRegular() {
			size = info.Size()
		}
	case interface{ Size() int64 }:
		size = r.Size()
	}
	return int(min(size, form.MaxText))
}

// A countingReader reports the bytes that it reads, and repeats its first error. A
// bufio.Reader gives an error only once, perhaps to a Peek, and a decompressor that is asked
// again may answer as if its data had ended well.
type countingReader struct {
	source io.Reader
	count  func(bytes int) error
	err    error
}

func (c *countingReader) Read(p []byte) (n int, err error) {
	if c.err != nil {
		return 0, c.err
	}
	n, c.err = c.source.Read(p)
	if limit := c.count(n); limit != nil {
		n, c.err = 0, limit
	}
	return n, c.err
}

// inner reads what an archive holds.
func (s *session) inner(r io.Reader, name string, depth int) {
	if depth == maxPacking {
		s.fail(name, errPacking)
		return
	}
	s.unpack(&countingReader{source: r, count: func(bytes int) error {
		if s.unpacked += int64(bytes); s.unpacked > s.maxUnpacked {
			return s.errUnpacked()
		}
		return nil
	}}, name, false, depth+1)
}

// unpack tells containers from text by their first bytes.
func (s *session) unpack(source *countingReader, name string, live bool, depth int) {
	r := bufio.NewReaderSize(source, 1<<16)
	if !live {
		_, _ = r.Peek(512) // a failure shows again at the next read
	}
	head := text.Head(r, 512)
	begins := func(magic string) bool { return bytes.HasPrefix(head, []byte(magic)) }
	var err error
	switch method := compression.Detect(head); {
	case method != nil:
		var unpacked io.Reader
		if unpacked, err = method.NewReader(r); err == nil {
			s.inner(unpacked, name, depth)
		}
	case begins("BZh") && bytes.Contains(head, []byte("1AY&SY")):
		s.inner(bzip2.NewReader(r), name, depth)
	case begins("PK\x03\x04") || begins("PK\x05\x06"):
		err = s.zip(source, r, name, depth)
	case len(head) > 262 && string(head[257:262]) == "ustar":
		err = s.tar(r, name, depth)
	case begins("\x93N"):
		readNpy(&reader{session: s, name: name, in: text.Of(nil, 0)}, r)
	default:
		for magic, advice := range unreadable {
			if begins(magic) {
				err = errors.New(advice)
			}
		}
		if err == nil {
			err = s.newReader(r, name, live).readText()
		}
	}
	if errors.Is(err, io.ErrUnexpectedEOF) {
		err = errors.New("cut off: the compressed data ends too early")
	}
	if err != nil {
		s.fail(name, err)
	}
}

func (s *session) tar(r io.Reader, name string, depth int) error {
	for archive := tar.NewReader(r); !s.stopped; {
		member, err := archive.Next()
		if errors.Is(err, io.EOF) {
			return skipPadding(r)
		} else if err != nil {
			return err
		}
		if member.Typeflag == tar.TypeReg && !isHidden(member.Name) {
			s.inner(archive, name+"/"+member.Name, depth)
		}
	}
	return nil
}

// skipPadding reads what follows the end of a tar archive, so that a decompressor reaches
// its checksum. Anything but zeros there would be lost.
func skipPadding(r io.Reader) error {
	for block := make([]byte, 1<<12); ; {
		n, err := r.Read(block)
		switch {
		case len(bytes.TrimLeft(block[:n], "\x00")) > 0:
			return errors.New("more data follows the end of the archive; unpack it with tar --ignore-zeros")
		case errors.Is(err, io.EOF):
			return nil
		case err != nil:
			return err
		}
	}
}

// zip needs to jump about, so a stream is first copied to a temporary file.
func (s *session) zip(source *countingReader, buffered io.Reader, name string, depth int) error {
	file, ok := source.source.(*os.File)
	if !ok || isLive(file) {
		var err error
		if file, err = os.CreateTemp("", "latcat-*.zip"); err != nil {
			return err
		}
		defer os.Remove(file.Name())
		defer file.Close()
		if _, err := io.Copy(file, io.LimitReader(buffered, s.maxUnpacked)); err != nil {
			return err
		}
	}
	info, err := file.Stat()
	if err != nil {
		return err
	}
	archive, err := zip.NewReader(file, info.Size())
	if err != nil {
		return fmt.Errorf("the archive is cut off or damaged: %w", err)
	}
	if slices.ContainsFunc(archive.File, func(member *zip.File) bool { return member.Name == workbook.MainPart }) {
		return s.workbook(archive, name)
	}
	total := uint64(0)
	for _, member := range archive.File {
		if total += min(member.UncompressedSize64, uint64(s.maxUnpacked)+1); total > uint64(s.maxUnpacked) {
			return s.errUnpacked()
		}
		if member.Name == "[Content_Types].xml" || member.Name == "META-INF/manifest.xml" {
			return errors.New("this is a spreadsheet or a document; save it as CSV or plain text")
		}
	}
	if arrays := npzArrays(archive, s.Kind); arrays != nil {
		return s.npz(arrays, name)
	}
	for _, member := range archive.File {
		if !s.stopped && member.Mode().IsRegular() && !isHidden(member.Name) {
			s.zipMember(member, name+"/"+member.Name, depth)
		}
	}
	return nil
}

func (s *session) zipMember(member *zip.File, name string, depth int) {
	content, err := member.Open()
	if err != nil {
		s.fail(name, err)
		return
	}
	defer content.Close()
	s.inner(content, name, depth)
}
