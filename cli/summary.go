package cli

import (
	"fmt"
	"math/big"
	"time"

	urfave "github.com/urfave/cli/v2"

	"github.com/latcat/latcat/catalog"
	"github.com/latcat/latcat/cli/internal/output"
	"github.com/latcat/latcat/internal/encoding/quote"
)

// Unless --genera is given, a person is told of at most shownGenera genera, and
// hard determinants get quickPatience in all.
const (
	shownGenera   = 12
	quickPatience = time.Second
)

func generaFlag() urfave.Flag {
	return switchFlag("genera", "report on every genus, however many, with the full budget for each")
}

func (s *session) patience() time.Duration {
	if s.flags.Bool("genera") {
		return 0
	}
	return quickPatience
}

func describeCoverage(c catalog.Coverage) string {
	text := fmt.Sprintf("genus %s: %s, sum of 1/|Aut| %s, ", c.Genus, output.Plural(c.Classes, "class"), c.Found.RatString())
	switch {
	case c.Mass == nil:
		return text + "mass undecided"
	case c.Complete():
		return text + "equal to the mass: complete"
	}
	return text + fmt.Sprintf("mass %s: %s%% missing", c.Mass.RatString(), percent(c.Missing()))
}

// percent never rounds a share below 1 up to 100.
func percent(share *big.Rat) string {
	if share.Cmp(big.NewRat(999, 1000)) > 0 && share.Cmp(big.NewRat(1, 1)) < 0 {
		return "over 99.9"
	}
	return new(big.Float).SetRat(new(big.Rat).Mul(share, big.NewRat(100, 1))).Text('g', 3)
}

// censusLines describes a census to a person.
func (s *session) censusLines(census catalog.Census) (lines []string) {
	all, complete := s.flags.Bool("genera"), 0
	for _, c := range census.Genera {
		if all || len(census.Genera) <= shownGenera {
			lines = append(lines, describeCoverage(c))
		}
		if c.Complete() {
			complete++
		} else if c.Mass == nil && all {
			s.Raise(output.Undecided)
		}
	}
	if total := fmt.Sprintf("%d genera, %d complete", len(census.Genera), complete); len(census.Genera) > shownGenera && all {
		lines = append(lines, total)
	} else if len(census.Genera) > shownGenera {
		lines = append(lines, total+"; --genera lists them")
	}
	if unknown := "the genus is undecided for " + output.Plural(census.Undecided, "class"); census.Undecided > 0 && all {
		s.Raise(output.Undecided)
		lines = append(lines, unknown+"; raise --timeout")
	} else if census.Undecided > 0 && len(census.Genera) == 0 {
		lines = append(lines, "the genera were not worked out; --genera does that")
	} else if census.Undecided > 0 {
		lines = append(lines, unknown+"; --genera tries longer")
	}
	return lines
}

func censusFields(a *output.Answer, census catalog.Census) {
	output.List(a, "genera", census.Genera, func(text []byte, c catalog.Coverage) []byte {
		text = fmt.Appendf(quote.JSON(append(text, `{"genus":`...), c.Genus), `,"classes":%d,"found":"%s"`, c.Classes, c.Found.RatString())
		if c.Mass == nil {
			return append(text, `,"undecided":true}`...)
		}
		return fmt.Appendf(text, `,"mass":"%s","complete":%t,"missing":"%s"}`, c.Mass.RatString(), c.Complete(), c.Missing().RatString())
	})
	a.Number("genus_undecided", census.Undecided)
}

// reportGenera ends a dedup. Unasked, it leaves a collection of many determinants
// alone, since for small lattices a mass costs more than the class did, and a run
// with --json, which no person reads.
func (s *session) reportGenera(tally *catalog.Tally) error {
	if asked := s.flags.Bool("genera"); !asked && s.JSON {
		return nil
	} else if !asked && hasManyGenera(tally) {
		s.Say(fmt.Sprintf("more than %d genera; --genera says which are complete", shownGenera))
		return nil
	}
	census, err := tally.Census(s.ctx, s.patience())
	if err != nil {
		return err
	}
	for _, line := range s.censusLines(census) {
		s.Say(line)
	}
	return nil
}

func hasManyGenera(tally *catalog.Tally) bool {
	dets := map[string]bool{}
	for class := range tally.All() {
		if dets[class.Lattice.Det().RatString()] = true; len(dets) > shownGenera {
			return true
		}
	}
	return false
}
