package cli

import "fmt"

func verifyCommand() command {
	return command{
		name: "verify", group: catalogueGroup,
		summary: "check the catalogue",
		about: `Checks every checksum and the index.

Example:
  latcat verify --db my.latcat`,
		flags: commonFlags(),
		run:   runVerify,
	}
}

func runVerify(s *session) error {
	c, err := s.open(true)
	if err != nil {
		return err
	}
	report, err := c.Verify(s.ctx)
	if err != nil {
		return err
	}
	a := s.start(0, 0)
	if a.json {
		a.boolean("sound", true)
		a.number("classes", report.Classes)
		a.number("pending", report.Pending)
	} else {
		a.line(fmt.Sprintf("sound: %s, %d pending", plural(report.Classes, "class"), report.Pending))
	}
	return s.print(&a)
}
