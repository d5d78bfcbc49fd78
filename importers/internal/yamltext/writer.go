package yamltext

import (
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"
	"sync"

	"go.yaml.in/yaml/v3"

	"github.com/latcat/latcat/importers/internal/entry"
	"github.com/latcat/latcat/importers/internal/syntax"
	"github.com/latcat/latcat/internal/encoding/quote"
)

// These limits bound what the aliases of one piece expand to: bytes of JSON, and values
// that are visited. maxFaults bounds the faults that wait for their turn.
const (
	maxJSON   = 4 * maxBytes
	maxWork   = 8 * maxMarks
	maxFaults = 1 << 16
)

var errExpansion = errors.New("the YAML document is too large or too deep, with its aliases written out")

// A writer writes values as JSON.
type writer struct {
	text     []byte
	line     int // on which the text ends
	work     int
	hasItems bool // the list that spans the pieces has one
	faults   []entry.Entry
}

// A place says where a value stands.
type place struct {
	depth int
	// inData is set under a key of a record that does not describe its lattice. Nothing
	// there is interpreted, and so nothing is refused.
	inData   bool
	inRecord bool
	inList   bool // it is an item of a list, and may be an entry of a matrix
	inAlias  bool // its own lines are elsewhere
}

func (w *writer) value(node *yaml.Node, at place) error {
	if w.work++; at.depth > syntax.MaxDepth || w.work > maxWork || len(w.text) > maxJSON {
		return errExpansion
	}
	for ; !at.inAlias && w.line < node.Line; w.line++ {
		w.text = append(w.text, '\n', ' ')
	}
	at.depth++
	switch {
	case node.Kind == yaml.AliasNode:
		at.inAlias = true
		return w.value(node.Alias, at)
	case node.Kind == yaml.MappingNode:
		return w.mapping(node, at)
	case !at.inData && !hasPlainTag(node):
		return errTag(node)
	case node.Kind == yaml.SequenceNode:
		w.text = append(w.text, '[')
		err := w.items(node, at, new(bool))
		w.text = append(w.text, ']')
		return err
	case at.inList && !at.inData:
		if err := checkEntry(node, at.inRecord); err != nil {
			return err
		}
	}
	w.text = quote.JSON(w.text, node.Value) // the grammar takes a number from a string too
	return nil
}

// items writes the items of a list without its brackets. hasItems says whether the list
// has any so far.
func (w *writer) items(list *yaml.Node, at place, hasItems *bool) error {
	at.inList = true
	for _, item := range list.Content {
		if err := w.element(nil, item, at, hasItems); err != nil {
			return err
		}
	}
	return nil
}

// A recordError spoils one record, and none of those around it.
type recordError struct{ error }

// element writes an item, or a key and its value, after a comma if hasOthers. It leaves out
// a record that is at fault.
func (w *writer) element(key, value *yaml.Node, at place, hasOthers *bool) (err error) {
	length, line := len(w.text), w.line
	if *hasOthers {
		w.text = append(w.text, ',')
	}
	if key != nil {
		err = w.value(key, place{depth: at.depth, inData: true, inAlias: at.inAlias})
		w.text = append(w.text, ':')
	}
	if err == nil {
		err = w.value(value, at)
	}
	if spoiled := (recordError{}); errors.As(err, &spoiled) && len(w.faults) <= maxFaults {
		w.text, w.line = w.text[:length], line
		if !at.inAlias {
			line = value.Line
		}
		w.faults = append(w.faults, entry.Failed(line, spoiled.error))
		return nil
	}
	*hasOthers = true
	return err
}

// A pair is a key and its value.
type pair struct {
	key, value *yaml.Node
	isMerged   bool
}

func (p pair) field() syntax.Field {
	field, _ := syntax.FieldOf(resolved(p.key).Value)
	return field
}

func (p pair) holdsLattice() bool {
	return p.field() == syntax.GramField || p.field() == syntax.BasisField
}

func resolved(node *yaml.Node) *yaml.Node {
	if node.Kind == yaml.AliasNode {
		return node.Alias
	}
	return node
}

func (w *writer) mapping(node *yaml.Node, at place) error {
	pairs, err := w.pairs(node, at)
	isRecord := slices.ContainsFunc(pairs, pair.holdsLattice)
	if err == nil && !isRecord && !at.inData && !hasPlainTag(node) {
		err = errTag(node) // on a record a tag is the name of a class, and the keys say the rest
	}
	w.text = append(w.text, '{')
	hasOthers := false
	for i := 0; i < len(pairs) && err == nil; i++ {
		p := pairs[i]
		isNumeric := p.holdsLattice() || p.field() == syntax.AmbientField || p.field() == syntax.PreserveField
		inner := place{depth: at.depth, inData: at.inData || isRecord && !isNumeric, inRecord: at.inRecord || isRecord, inAlias: at.inAlias || p.isMerged}
		err = w.element(p.key, p.value, inner, &hasOthers)
	}
	w.text = append(w.text, '}')
	if err != nil && isRecord && !at.inRecord && !errors.Is(err, errExpansion) {
		return recordError{err}
	}
	return err
}

// pairs returns the pairs of a mapping, and then those that its merge key adds. Its own
// keys outrank the merged ones, and an earlier merged mapping outranks a later. With an
// error it returns the pairs so far.
func (w *writer) pairs(mapping *yaml.Node, at place) (pairs []pair, err error) {
	at.depth++
	if w.work += 1 + len(mapping.Content)/2; at.depth > syntax.MaxDepth || w.work > maxWork {
		return nil, errExpansion
	}
	var sources []*yaml.Node
	isTaken := map[string]bool{}
	for both := range slices.Chunk(mapping.Content, 2) {
		key, value := resolved(both[0]), resolved(both[1])
		switch {
		case key.Tag == "!!merge" && value.Kind == yaml.SequenceNode:
			sources = append(sources, value.Content...)
		case key.Tag == "!!merge":
			sources = append(sources, value)
		case key.Kind != yaml.ScalarNode && !at.inData:
			return pairs, fmt.Errorf("line %d: a key is a list or a mapping", key.Line)
		case isTaken[key.Value] && !at.inData:
			return pairs, fmt.Errorf("line %d: the key %.40q comes twice", key.Line, key.Value)
		default:
			pairs = append(pairs, pair{key: both[0], value: both[1]})
		}
		if key.Tag == "!!merge" && isTaken[key.Value] {
			return pairs, fmt.Errorf("line %d: the key << comes twice; give one a list", key.Line)
		}
		isTaken[key.Value] = true
	}
	for _, source := range sources {
		if resolved(source).Kind != yaml.MappingNode {
			return pairs, fmt.Errorf("line %d: only mappings can be merged with <<", source.Line)
		}
		merged, err := w.pairs(resolved(source), at)
		if err != nil {
			return pairs, err
		}
		for _, p := range merged {
			if name := resolved(p.key).Value; !isTaken[name] {
				isTaken[name], pairs = true, append(pairs, pair{p.key, p.value, true})
			}
		}
	}
	return pairs, nil
}

// hasPlainTag reports whether a value means what it would without its tag.
func hasPlainTag(node *yaml.Node) bool {
	return node.Style&yaml.TaggedStyle == 0 ||
		slices.Contains([]string{"!!int", "!!float", "!!str", "!!bool", "!!null", "!!timestamp", "!!seq", "!!map", "!!python/tuple", "!!python/long"}, node.Tag)
}

func errTag(node *yaml.Node) error {
	return fmt.Errorf("line %d: the tag %.60s may change what its value means; write plain lists of numbers", node.Line, node.Tag)
}

var (
	// Below 8, an octal number and a decimal one agree.
	octal = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`^[-+]?0+[1-7][0-7]+$`) })
	// The grammar would evaluate a date, or a row that lacks its commas, as arithmetic.
	severalNumbers = sync.OnceValue(func() *regexp.Regexp {
		return regexp.MustCompile(`^[-+]?[\d./]+(\s*[-+]\s*[\d./]+)+$|^\d+/\d+/\d+$`)
	})
)

// checkEntry refuses a scalar that would be read as a number that it may not be. In the
// matrix of a record it also refuses one that is no number.
func checkEntry(node *yaml.Node, inRecord bool) error {
	switch {
	case node.Tag == "!!int" && octal().MatchString(node.Value):
		return fmt.Errorf("line %d: %.40s is octal in some versions of YAML, and decimal in others", node.Line, node.Value)
	case node.Tag == "!!timestamp" || node.Tag != "!!int" && severalNumbers().MatchString(node.Value):
		return fmt.Errorf("line %d: %.40q is a date, or several numbers without commas", node.Line, node.Value)
	case inRecord && !strings.ContainsAny(node.Value, "[{"):
		if _, err := syntax.ParseNumber(node.Value); err != nil {
			return fmt.Errorf("line %d: %.40q: %w", node.Line, node.Value, err)
		}
	}
	return nil
}
