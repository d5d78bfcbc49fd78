package output

import (
	"bufio"
	"bytes"
	"context"
	"crypto/rand"
	"errors"
	"fmt"
	"iter"
	"slices"
	"strconv"

	"github.com/latcat/latcat/catalog"
	"github.com/latcat/latcat/importers"
	"github.com/latcat/latcat/internal/encoding/wire"
	"github.com/latcat/latcat/internal/form"
	"github.com/latcat/latcat/internal/ordered"
	"github.com/latcat/latcat/iso"
	"github.com/latcat/latcat/lattice"
)

// A ListedClass is what the listing of a genus says of a class. The form is packed, since
// a file may have to be written again with some hundred thousand of them.
type ListedClass struct {
	Form               wire.PackedForm
	Label, Name, Order string
}

// Size makes a ListedClass an item of package ordered.
func (c ListedClass) Size() int { return c.Form.Size() }

// Listed returns what a listing says of some classes.
func Listed(classes []*catalog.Class) []ListedClass {
	all := make([]ListedClass, len(classes))
	for i, class := range classes {
		all[i] = ListedClass{wire.Pack((*form.Form)(class.Lattice)), class.Label, FirstName(class), class.Order.String()}
	}
	return all
}

// listedItems yields the items of classes that follow known others in a listing. The
// classes that have labels come first.
func listedItems(known int, classes []ListedClass) iter.Seq[importers.Item] {
	return func(yield func(importers.Item) bool) {
		for i, class := range classes {
			fields := []importers.Field{{Key: "class", Value: strconv.Itoa(known + i + 1), Bare: true}}
			if classes[0].Label != "" {
				fields = append(fields, importers.Field{Key: "label", Value: class.Label})
			}
			fields = append(fields, importers.Field{Key: "aut_order", Value: class.Order})
			if !yield(importers.Item{Lattice: (*lattice.Lattice)(class.Form.Unpack()), Name: class.Name, Fields: fields}) {
				return
			}
		}
	}
}

// WriteListed writes classes that follow known others in a listing.
func (out *Lattices) WriteListed(known int, classes []ListedClass) error {
	for item := range listedItems(known, classes) {
		if err := out.Write(item); err != nil {
			return err
		}
	}
	return nil
}

// bareFormat is the output format that has only matrices.
const bareFormat = "fplll"

func notListing(reason string) error {
	return fmt.Errorf("%s, so something in it would be lost; write to another file, with this one as an input if you like", reason)
}

// ReadListing returns the distinct classes in the file at path. It fails unless the file is,
// byte for byte, their listing in some format, and nextFormat has a place for all of it.
func ReadListing(ctx context.Context, path, nextFormat string) ([]ListedClass, error) {
	var classes []ListedClass
	for record := range importers.Open(path, importers.Options{}) {
		l, err := record.Lattice(ctx)
		if err != nil && !errors.Is(err, lattice.ErrUndecided) && ctx.Err() == nil {
			return nil, notListing(fmt.Sprintf("it is no listing of a genus (%s)", Explain(err)))
		}
		if err = errors.Join(err, ctx.Err()); err != nil {
			return nil, err
		}
		classes = append(classes, ListedClass{Form: wire.Pack((*form.Form)(l.Plain())), Name: record.Name})
	}
	for _, format := range importers.WriteFormats() {
		switch err := matchListing(path, format, classes); {
		case errors.Is(err, errDiffers):
		case err != nil:
			return nil, err
		case nextFormat == bareFormat && slices.ContainsFunc(classes, func(c ListedClass) bool { return c.Name+c.Label != "" }):
			return nil, notListing("it has names or labels, for which " + bareFormat + " has no place")
		default:
			return classes, confirmClasses(ctx, classes)
		}
	}
	return nil, notListing("it is not a listing just as latcat writes one")
}

// matchListing fails with errDiffers unless the file is the listing of the classes in a
// format. It sets their labels and orders, which no reader returns, to those of the file.
func matchListing(path, format string, classes []ListedClass) error {
	// A run with a catalogue labels all classes, and a later run without one adds classes that
	// have no label. So the first attempt expects labels, and shows how many there are.
	labelled, err := matchLabelled(path, format, classes, len(classes))
	if errors.Is(err, errDiffers) && labelled < len(classes) {
		_, err = matchLabelled(path, format, classes, labelled)
	}
	return err
}

// matchLabelled is matchListing for a file in which the first count classes have labels.
// It returns how many labels it found.
func matchLabelled(path, format string, classes []ListedClass, count int) (int, error) {
	// No name holds the mark, which is random, and every format writes letters as they are.
	blanks := blankFiller{mark: []byte("X" + rand.Text())}
	blank := slices.Clone(classes)
	rank := 0
	if len(classes) > 0 {
		rank = classes[0].Form.Unpack().Rank()
	}
	prefix := fmt.Sprintf("r%d-", rank)
	order, label := string(blanks.mark)+string(orderBlank), prefix+string(blanks.mark)+string(labelBlank)
	for i := range blank {
		if blank[i].Order = order; i < count {
			blank[i].Label = label
		}
	}
	err := withText(path, func(text *bufio.Reader) error {
		blanks.file = text
		if len(classes) == 0 || writeItems(&blanks, format, listedItems(0, blank), false) != nil {
			return errDiffers
		}
		return blanks.end()
	})
	if err != nil {
		return len(blanks.labels), err
	}
	for i, number := range blanks.labels {
		classes[i].Label = prefix + number
	}
	for i, order := range blanks.orders {
		classes[i].Order = order
	}
	return len(blanks.labels), nil
}

// The letters that say, after the mark of a blank, which number it stands for.
const (
	labelBlank = 'L'
	orderBlank = 'O'
)

// A blankFiller is a facsimile of a text with blanks, for which the file has numbers.
// Each call of Write has whole blanks.
type blankFiller struct {
	facsimile
	mark           []byte
	labels, orders []string // the numbers that were found
}

func (b *blankFiller) Write(text []byte) (int, error) {
	for rest := text; ; rest = rest[1:] {
		before, after, hasBlank := bytes.Cut(rest, b.mark)
		if _, err := b.facsimile.Write(before); err != nil || !hasBlank {
			return len(text), err
		}
		rest = after
		switch number := b.takeNumber(); {
		case number == "":
		case rest[0] == labelBlank:
			b.labels = append(b.labels, number)
		default:
			b.orders = append(b.orders, number)
		}
	}
}

// confirmClasses fails unless the classes are distinct and have the orders that they state.
// One that states none is given its order, and must be a canonical form, since nothing else
// shows that latcat wrote it.
func confirmClasses(ctx context.Context, classes []ListedClass) error {
	type solved struct {
		id, order   string
		isCanonical bool
		err         error
	}
	numbers := map[string]int{} // by id
	return ordered.Map(ctx, slices.Values(slices.Clone(classes)), func(ctx context.Context, _ int, listed ListedClass) solved {
		l := (*lattice.Lattice)(listed.Form.Unpack())
		class, _, err := iso.Classify(ctx, l)
		if err != nil {
			return solved{err: err}
		}
		// A class whose id has a later version had another canonical form in an earlier release.
		return solved{id: class.ID(), order: class.Order.String(), isCanonical: class.Version > 1 || class.Canonical.Equal(l)}
	}, func(batch []solved) error {
		for _, found := range batch {
			number := len(numbers) + 1
			switch listed := &classes[number-1]; {
			case found.err != nil:
				return fmt.Errorf("class %d: %w", number, found.err)
			case numbers[found.id] > 0:
				return notListing(fmt.Sprintf("its classes %d and %d are the same", numbers[found.id], number))
			case listed.Order == "" && !found.isCanonical:
				return notListing(fmt.Sprintf("its matrix %d is not a canonical form", number))
			case listed.Order != "" && listed.Order != found.order:
				return notListing(fmt.Sprintf("it gives class %d the group order %s in place of %s", number, listed.Order, found.order))
			default:
				listed.Order, numbers[found.id] = found.order, number
			}
		}
		return nil
	})
}
