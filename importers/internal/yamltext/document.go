package yamltext

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"regexp"
	"strconv"
	"strings"
	"sync"

	"go.yaml.in/yaml/v3"

	"github.com/latcat/latcat/importers/internal/entry"
)

// maxAnchored bounds the bytes of the values that are kept for aliases in later pieces.
const maxAnchored = 48 << 20

// A Document reads as JSON. A record that cannot be written is left out, and becomes a
// fault. Any other fault ends the text, with its list left open.
type Document struct {
	// Line is that on which the document starts.
	Line int

	stream   *Stream
	json     writer
	unread   []byte
	isBegun  bool
	isEnded  bool
	anchors  map[string]*yaml.Node // of the earlier pieces
	anchored int                   // about the bytes that they hold
}

// TakeFaults removes and returns the faults up to the given line.
func (d *Document) TakeFaults(line int) []entry.Entry {
	faults, count := d.json.faults, 0
	for count < len(faults) && faults[count].Line <= line {
		count++
	}
	d.json.faults = faults[count:]
	return faults[:count]
}

func (d *Document) Read(p []byte) (int, error) {
	for len(d.unread) == 0 {
		if d.isEnded {
			return 0, io.EOF
		}
		next := d.stream.readPiece()
		d.json.text, d.json.work = d.json.text[:0], 0
		err := d.write(next)
		d.unread, d.isBegun, d.isEnded = d.json.text, true, !d.stream.inList
		if err != nil {
			if !d.isEnded {
				err = fmt.Errorf("%w; the rest of the document is not read", err)
			}
			d.json.faults = append(d.json.faults, entry.Failed(next.line, err))
			d.unread, d.isEnded = nil, true
		}
	}
	n := copy(p, d.unread)
	d.unread = d.unread[n:]
	return n, nil
}

func (d *Document) write(p *piece) error {
	root, err := d.decode(p)
	switch {
	case err != nil || root == nil:
		return err
	case root.Kind == yaml.ScalarNode && root.Value != "" && !strings.ContainsAny(root.Value[:1], "[{"):
		return fmt.Errorf("the YAML document is only the text %.40q", root.Value)
	case !d.isBegun && !d.stream.inList:
		return d.json.value(root, place{})
	case !d.isBegun:
		d.json.text = append(d.json.text, '[')
	}
	if err := d.json.items(root, place{}, &d.json.hasItems); err != nil {
		return err
	}
	if !d.stream.inList {
		d.json.text = append(d.json.text, ']')
		return nil
	}
	if d.keepAnchors(root, false); d.anchored > maxAnchored || len(d.json.faults) > maxFaults {
		return errors.New("the YAML document has too many anchors or faulty records")
	}
	return nil
}

// keepAnchors remembers the values with anchors. isKept says that node lies within one.
func (d *Document) keepAnchors(node *yaml.Node, isKept bool) {
	if node.Anchor != "" {
		if d.anchors == nil {
			d.anchors = map[string]*yaml.Node{}
		}
		d.anchors[node.Anchor], isKept = node, true
	}
	if isKept {
		node.HeadComment, node.LineComment, node.FootComment = "", "", ""
		d.anchored += 200 + len(node.Value) + len(node.Anchor) + len(node.Tag)
	}
	for _, child := range node.Content {
		d.keepAnchors(child, isKept)
	}
}

var (
	alias     = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`\*[\w-]+`) })
	errorLine = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`^yaml: line (\d+)`) })
)

// decode returns the value of a piece, with the file's line numbers, or nil if it is empty.
//
// The library cannot be told of earlier anchors, but keeps those of one document for the
// next. So a document of placeholders goes first, and they are overwritten with the values.
func (d *Document) decode(p *piece) (*yaml.Node, error) {
	if p.err != nil || !p.hasContent {
		return nil, p.err
	}
	placeholders, offset := d.placeholders(p), p.line-1
	decoder := yaml.NewDecoder(io.MultiReader(strings.NewReader(placeholders), bytes.NewReader(p.text)))
	var earlier, document, extra yaml.Node
	if placeholders != "" {
		if err := decoder.Decode(&earlier); err != nil {
			return nil, err
		}
		for _, node := range earlier.Content[0].Content {
			*node = *d.anchors[node.Anchor]
		}
		offset -= strings.Count(placeholders, "\n")
	}
	if err := decoder.Decode(&document); err != nil {
		return nil, shiftError(err, offset)
	}
	switch err := decoder.Decode(&extra); {
	case err == nil:
		return nil, errors.New("more text follows the end of the YAML document")
	case !errors.Is(err, io.EOF):
		return nil, shiftError(err, offset)
	}
	shiftLines(&document, offset)
	return document.Content[0], nil
}

// placeholders returns a document with each earlier anchor that the piece may refer to.
func (d *Document) placeholders(p *piece) string {
	var list strings.Builder
	isListed := map[string]bool{}
	for rest := p.text; len(d.anchors) > 0; {
		at := alias().FindIndex(rest)
		if at == nil {
			break
		}
		if name := string(rest[at[0]+1 : at[1]]); d.anchors[name] != nil && !isListed[name] {
			isListed[name] = true
			list.WriteString("&" + name + " x, ")
		}
		rest = rest[at[1]:]
	}
	if len(isListed) == 0 {
		return ""
	}
	return "[" + list.String() + "]\n---\n"
}

func shiftLines(node *yaml.Node, offset int) {
	node.Line += offset
	for _, child := range node.Content {
		shiftLines(child, offset)
	}
}

func shiftError(err error, offset int) error {
	found := errorLine().FindStringSubmatch(err.Error())
	if found == nil {
		return err
	}
	line, _ := strconv.Atoi(found[1]) // the pattern has checked it
	return fmt.Errorf("yaml: line %d%s", line+offset, err.Error()[len(found[0]):])
}
