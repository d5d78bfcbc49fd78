package cli

import (
	"errors"

	"github.com/latcat/latcat/catalog"
)

func backupCommand() command {
	return command{
		name: "backup", arguments: "FOLDER", group: catalogueGroup,
		summary: "copy the catalogue safely, even while it is in use",
		about: `FOLDER becomes a catalogue with the same labels, whole or not at all. To restore it,
name it with --db. Copying the files of a catalogue that is being written can give a
damaged one.

Example:
  latcat backup --db my.latcat monday.latcat`,
		flags: commonFlags(),
		run:   runBackup,
	}
}

func runBackup(s *session) error {
	folder := s.flags.Args().First()
	if s.flags.NArg() != 1 || folder == "" {
		return errors.New("backup takes the new folder; name the catalogue with --db")
	}
	path, err := s.databasePath()
	if err != nil {
		return err
	}
	if err := catalog.Backup(s.ctx, path, folder, s.catalogOptions(true)); err != nil {
		return err
	}
	s.Say(path + " is copied to " + folder)
	return nil
}
