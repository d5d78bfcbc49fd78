package cli

import (
	"fmt"
	"strings"

	"github.com/latcat/latcat/catalog"
	"github.com/latcat/latcat/cli/internal/output"
)

func verifyCommand() command {
	return command{
		name: "verify", group: catalogueGroup,
		summary: "check the catalogue, or salvage a damaged one",
		about: `Checks every page and checksum, that no canonical form is stored twice, and the
index, which it rebuilds if need be.

Example:
  latcat verify --deep --db my.latcat`,
		flags: commonFlags(
			switchFlag("deep", "also recompute every class, and prove the classes distinct"),
			switchFlag("cross-check", "have the Haviv-Regev engine confirm the classes within its reach"),
			textFlag("salvage", "copy what is sound to a new catalogue at `PATH`"),
		),
		run: runVerify,
	}
}

func runVerify(s *session) error {
	if err := s.noArguments(); err != nil {
		return err
	}
	if s.flags.IsSet("salvage") {
		return runSalvage(s)
	}
	c, err := s.open(true)
	if err != nil {
		return err
	}
	checks := catalog.Checks{Deep: s.flags.Bool("deep"), CrossCheck: s.flags.Bool("cross-check"), Progress: s.Counting("class")}
	report, err := c.Verify(s.ctx, checks)
	if s.StopProgress(); err != nil {
		return err
	}
	a := s.Start(0, 0)
	if a.JSON {
		a.Number("classes", report.Classes)
		a.Number("pending", report.Pending)
	}
	switch {
	case len(report.Undecided) > 0:
		a.Refuse(fmt.Errorf("no fault was found, but %s could not be recomputed: %w", strings.Join(report.Undecided, ", "), report.Reason))
	case a.JSON:
		a.Boolean("sound", true)
	case checks.Deep:
		a.Line(fmt.Sprintf("sound: %s, recomputed and distinct; %d pending", output.Plural(report.Classes, "class"), report.Pending))
	default:
		a.Line(fmt.Sprintf("sound: %s, %d pending", output.Plural(report.Classes, "class"), report.Pending))
	}
	if checks.CrossCheck && a.JSON {
		a.Number("cross_checked", report.CrossChecked)
	} else if checks.CrossCheck {
		a.Line(fmt.Sprintf("the Haviv-Regev engine confirms %d; %d are beyond its reach", report.CrossChecked, report.Classes-report.CrossChecked))
	}
	return s.Print(&a)
}

func runSalvage(s *session) error {
	path, err := s.databasePath()
	if err != nil {
		return err
	}
	salvaged, err := catalog.Salvage(s.ctx, path, s.flags.String("salvage"))
	if err != nil {
		return err
	}
	a := s.Start(0, 0)
	if a.JSON {
		a.Number("classes", salvaged.Classes)
		a.Number("pending", salvaged.Pending)
		a.Number("lost", salvaged.Lost)
		a.Number("unconfirmed", salvaged.Unconfirmed)
		a.Number("lost_occurrences", salvaged.LostOccurrences)
	} else {
		a.Line(fmt.Sprintf("salvaged %s and %d pending; %d lost", output.Plural(salvaged.Classes, "class"), salvaged.Pending, salvaged.Lost))
	}
	if salvaged.LostOccurrences > 0 {
		s.Warn(fmt.Sprintf("the classes that were salvaged have lost %d of their occurrences, names and sources", salvaged.LostOccurrences))
	}
	if salvaged.Unconfirmed > 0 {
		s.Warn(fmt.Sprintf("the damage hides whether %s had this last state: a removed class, name or note may be back, or an unfinished change kept", output.Plural(salvaged.Unconfirmed, "label")))
	}
	return s.Print(&a)
}

// noArguments keeps "latcat verify my.latcat" from checking another catalogue.
func (s *session) noArguments() error {
	if s.flags.Args().Present() {
		return fmt.Errorf("%s takes no arguments; name the catalogue with --db", s.flags.Command.Name)
	}
	return nil
}
