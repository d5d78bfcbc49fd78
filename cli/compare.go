package cli

import (
	"fmt"

	"github.com/latcat/latcat/catalog"
	"github.com/latcat/latcat/cli/internal/output"
	"github.com/latcat/latcat/importers"
)

func compareCommand() command {
	return command{
		name: "compare", arguments: "A B", group: mainGroup,
		summary: "say which classes two collections share",
		about: `A and B are inputs or catalogues. Writes each class of either, with how often A
and B have it. Exits 1 unless both have the same classes.

Example:
  latcat compare E8 D8+`,
		flags: inputFlags(outputFlags(
			textFlag("only", "write just the classes that `SIDE` alone has, a or b, or those that both have"),
			upToScaleFlag(), properFlag(),
		)...),
		run: runCompare,
	}
}

// The places that a class can have in a comparison, as --only names them.
const (
	inBoth    = "both"
	onlyInA   = "a"
	onlyInB   = "b"
	unsettled = "undecided"
)

func placeOf(share catalog.Share) string {
	switch {
	case share.Undecided:
		return unsettled
	case share.InB == 0:
		return onlyInA
	case share.InA == 0:
		return onlyInB
	}
	return inBoth
}

func runCompare(s *session) error {
	only, err := s.choice("only", onlyInA, onlyInB, inBoth)
	if err != nil {
		return err
	}
	first, second, err := s.twoArguments()
	if err != nil {
		return err
	}
	out, err := s.latticeOutput("text")
	if err != nil {
		return err
	}
	var sides [2]catalog.Collection
	for i, arg := range [2]string{first, second} {
		if sides[i], err = s.collection(arg); err != nil {
			return err
		}
	}
	comparison, err := catalog.Compare(s.ctx, sides[0], sides[1], s.reportTroubles(out.File == nil))
	if s.StopProgress(); err != nil {
		return err
	}
	counts, number := map[string]int{}, 0
	for class, share := range comparison.All() {
		number++
		place := placeOf(share)
		if counts[place]++; only == "" || place == only {
			if err := out.Write(shareItem(number, class, share)); err != nil {
				return err
			}
		}
	}
	if err := s.files.FinishLattices(s.ctx, out, number, nil); err != nil {
		return err
	}
	summary := fmt.Sprintf("%s in both, %d only in A, %d only in B", output.Plural(counts[inBoth], "class"), counts[onlyInA], counts[onlyInB])
	if counts[unsettled] > 0 {
		s.Raise(output.Undecided)
		summary += fmt.Sprintf(", %d undecided", counts[unsettled])
	} else if counts[inBoth] < number {
		s.Raise(output.No)
	}
	err = s.Flush(0)
	s.Say(summary)
	return err
}

// collection returns one side of a comparison. A catalogue that is to be rescaled or oriented is
// read like any other input, since its classes must then be solved again.
func (s *session) collection(arg string) (side catalog.Collection, err error) {
	if output.HoldsCatalogue(arg) && !s.flags.Bool("up-to-scale") && !s.flags.IsSet("scale") && !s.flags.Bool("proper") {
		if side.Catalog, err = catalog.Open(s.ctx, arg, s.catalogOptions(true)); err == nil {
			s.cleanup = append(s.cleanup, side.Catalog.Close)
		}
		return side, err
	}
	// A mistyped name must not pass for a collection without classes.
	if _, err := s.arguments.Open(s.ctx, arg, importers.Options{}); err != nil {
		return side, fmt.Errorf("%s: %w", arg, err)
	}
	side.Records, err = s.inputs([]string{arg})
	return side, err
}

func shareItem(number int, class *catalog.Class, share catalog.Share) importers.Item {
	fields := output.OrderFields([]importers.Field{
		countField("class", number), countField("in_a", share.InA), countField("in_b", share.InB),
		{Key: "label_a", Value: share.LabelA}, {Key: "label_b", Value: share.LabelB},
	}, class, share.Undecided)
	return importers.Item{Lattice: class.Lattice, Name: output.FirstName(class), Data: class.Data(), Fields: fields}
}
