package workbook

import (
	"archive/zip"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"path"
	"strings"
)

// MainPart is the member by which a zip archive is known for a workbook.
const MainPart = "xl/workbook.xml"

// These limits bound the unpacked bytes of the parts that are held in memory.
const (
	maxIndex   = 16 << 20 // the list of sheets, their places, or the styles
	maxStrings = 128 << 20
)

// A Book is an open workbook.
type Book struct {
	Sheets []*Sheet

	parts map[string]*zip.File // by their names in lower case
	// A sheet is refused once the parts that were opened, or the CSV that was written for
	// them, exceed limit bytes.
	limit, unpacked, written int64

	styles []style
	// The shared string i is strings[ends[i]:ends[i+1]].
	strings []byte
	ends    []uint32
	// isUncalculated says that the workbook asks for its formulas to be calculated anew.
	isUncalculated bool
	countsFrom1904 bool
}

// Open reads all but the sheets of a workbook, which may unpack to limit bytes.
func Open(archive *zip.Reader, limit int64) (*Book, error) {
	b := &Book{parts: map[string]*zip.File{}, limit: limit, ends: []uint32{0}}
	for _, member := range archive.File {
		name := strings.ToLower(strings.ReplaceAll(member.Name, `\`, "/"))
		if b.parts[name] != nil && !member.Mode().IsDir() {
			return nil, fmt.Errorf("the workbook is damaged: it has %.60q twice", member.Name)
		}
		b.parts[name] = member
	}
	places, err := b.readRelationships()
	if err != nil {
		return nil, err
	}
	return b, b.readSheetList(places)
}

// reserve counts a part against the limit of the workbook, and against its own.
func (b *Book) reserve(name string, limit int64) (*zip.File, error) {
	member := b.parts[strings.ToLower(name)]
	switch {
	case member == nil:
		return nil, fmt.Errorf("the workbook is damaged: it lacks the part %.60q", name)
	case member.UncompressedSize64 > uint64(b.limit-b.unpacked):
		return nil, b.errTooLarge()
	case member.UncompressedSize64 > uint64(limit):
		return nil, fmt.Errorf("%.60s unpacks to more than %d MiB; save the sheets as CSV", name, limit>>20)
	}
	b.unpacked += int64(member.UncompressedSize64) // package zip reads no more than this
	return member, nil
}

// open reserves and opens a part of at most limit bytes, and returns its size too.
func (b *Book) open(name string, limit int64) (*part, uint64, error) {
	member, err := b.reserve(name, limit)
	if err != nil {
		return nil, 0, err
	}
	file, err := member.Open()
	return newPart(file), member.UncompressedSize64, err
}

func (b *Book) errTooLarge() error {
	return fmt.Errorf("the workbook unpacks to more than %d MiB, counting the empty cells within rows; delete stray cells, or save the sheets as CSV", b.limit>>20)
}

// decode reads a small part into the structure that into points to.
func decode[T any](b *Book, name string, into *T) error {
	p, _, err := b.open(name, maxIndex)
	if err != nil {
		return err
	}
	defer p.file.Close()
	err = xml.NewTokenDecoder(p).Decode(into)
	for err == nil {
		_, err = p.Token() // the checksum is compared at the end
	}
	if errors.Is(err, io.EOF) {
		return nil
	}
	return fmt.Errorf("%.60s: %w", name, err)
}

// readRelationships reads the styles and the shared strings, and returns the name of each
// part by its id.
func (b *Book) readRelationships() (map[string]string, error) {
	var list struct {
		Relationship []struct {
			ID     string `xml:"Id,attr"`
			Type   string `xml:",attr"`
			Target string `xml:",attr"`
		}
	}
	err := decode(b, "xl/_rels/workbook.xml.rels", &list)
	places := map[string]string{}
	for _, related := range list.Relationship {
		name, isAbsolute := strings.CutPrefix(strings.ReplaceAll(related.Target, `\`, "/"), "/")
		if !isAbsolute {
			name = path.Join("xl", name)
		}
		places[related.ID] = name
		switch kind := path.Base(related.Type); {
		case err != nil:
		case kind == "styles" && b.styles == nil:
			err = b.readStyles(name)
		case kind == "sharedStrings" && b.strings == nil && b.parts[strings.ToLower(name)] != nil:
			err = b.readStrings(name) // some writers name this part though they need none
		}
	}
	return places, err
}

func (b *Book) readSheetList(places map[string]string) error {
	var list struct {
		Properties struct {
			Date1904 string `xml:"date1904,attr"`
		} `xml:"workbookPr"`
		Sheets []struct {
			Name  string `xml:"name,attr"`
			State string `xml:"state,attr"`
			ID    string `xml:"id,attr"`
		} `xml:"sheets>sheet"`
		Calculation struct {
			OnLoad    string `xml:"fullCalcOnLoad,attr"`
			OnSave    string `xml:"calcOnSave,attr"`
			Completed string `xml:"calcCompleted,attr"`
		} `xml:"calcPr"`
	}
	if err := decode(b, MainPart, &list); err != nil {
		return err
	}
	if len(list.Sheets) > len(b.parts) {
		return errors.New("the workbook is damaged: it has more sheets than parts")
	}
	b.countsFrom1904 = isTrue(list.Properties.Date1904)
	b.isUncalculated = isTrue(list.Calculation.OnLoad) || isFalse(list.Calculation.OnSave) || isFalse(list.Calculation.Completed)
	for _, sheet := range list.Sheets {
		b.Sheets = append(b.Sheets, &Sheet{Name: sheet.Name, HasHidden: sheet.State != "" && sheet.State != "visible", book: b, place: places[sheet.ID]})
	}
	return nil
}

func (b *Book) readStrings(name string) error {
	p, size, err := b.open(name, maxStrings)
	if err != nil {
		return err
	}
	defer p.file.Close()
	b.strings = make([]byte, 0, size)
	for {
		element, err := p.nextElement()
		if err == nil && element.Name.Local == "si" {
			var found content
			found, err = p.content()
			b.strings = append(b.strings, found.text...)
			b.ends = append(b.ends, uint32(len(b.strings)))
		}
		switch {
		case errors.Is(err, io.EOF):
			return nil
		case err != nil:
			return fmt.Errorf("%.60s: %w", name, err)
		case len(b.ends) > maxStrings/16: // a string that is not empty takes more XML than that
			return b.errTooLarge()
		}
	}
}
