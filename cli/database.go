package cli

import (
	"cmp"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"runtime"
	"strings"

	"github.com/latcat/latcat/catalog"
	"github.com/latcat/latcat/data"
	"github.com/latcat/latcat/lattice"
)

// databasePath returns the folder of the catalogue.
func (s *session) databasePath() (string, error) {
	if s.flags.IsSet("db") && s.flags.String("db") == "" {
		return "", errors.New("--db is empty; give it the path of a folder")
	}
	if path := cmp.Or(s.flags.String("db"), os.Getenv("LATCAT_DB")); path != "" {
		return path, nil
	}
	data, err := dataDirectory()
	if err != nil {
		return "", errors.New("there is no home directory for the catalogue; use --db or set LATCAT_DB")
	}
	return filepath.Join(data, "latcat"), nil
}

func dataDirectory() (string, error) {
	if data := os.Getenv("XDG_DATA_HOME"); data != "" {
		return data, nil
	}
	switch runtime.GOOS {
	case "windows":
		return os.UserCacheDir() // %LocalAppData%
	case "darwin":
		return os.UserConfigDir() // ~/Library/Application Support
	}
	home, err := os.UserHomeDir()
	return filepath.Join(home, ".local", "share"), err
}

func (s *session) catalogOptions(readOnly bool) catalog.Options {
	noBuiltin := s.flags.Bool("no-builtin")
	return catalog.Options{
		ReadOnly: readOnly, NoBuiltin: noBuiltin,
		MissingIsEmpty: !noBuiltin && s.flags.Command.Name != "verify",
		Notify: func(message string) {
			// A newcomer has no catalogue, but one who names a missing one may have mistyped.
			if s.flags.IsSet("db") || os.Getenv("LATCAT_DB") != "" || !strings.HasPrefix(message, "there is no catalogue") {
				s.warn(message)
			}
		},
	}
}

// named returns the lattice with a name or a label. Built-in names come first,
// and so mean the same to everyone.
func (s *session) named(reference string) (l *lattice.Lattice, name string, err error) {
	if builtin, ok := data.Find(reference); ok {
		return builtin.Class.Canonical, builtin.Names[0], nil
	}
	c := s.catalog
	if c == nil {
		path, err := s.databasePath()
		if err != nil {
			return nil, "", err
		}
		if c, err = catalog.Open(s.ctx, path, catalog.Options{ReadOnly: true, MissingIsEmpty: true}); err != nil {
			return nil, "", err
		}
		defer c.Close()
	}
	class, err := s.findOne(c, reference)
	if err != nil {
		return nil, "", err
	}
	return class.Lattice, firstName(class), nil
}

func (s *session) findOne(c *catalog.Catalog, reference string) (*catalog.Class, error) {
	classes, err := c.Find(s.ctx, reference)
	if err != nil {
		return nil, err
	}
	if len(classes) > 1 {
		labels := texts(classes, func(class *catalog.Class) string { return class.Label })
		return nil, fmt.Errorf("%q is the name of %s; give a label", reference, strings.Join(labels[:min(len(labels), 8)], ", "))
	}
	return classes[0], nil
}

// open returns the catalogue, which stays open until the session ends. The
// first call decides whether it can be written.
func (s *session) open(readOnly bool) (*catalog.Catalog, error) {
	if s.catalog != nil {
		return s.catalog, nil
	}
	path, err := s.databasePath()
	if err != nil {
		return nil, err
	}
	c, err := catalog.Open(s.ctx, path, s.catalogOptions(readOnly))
	if err == nil {
		s.catalog, s.cleanup = c, append(s.cleanup, c.Close)
	}
	return c, err
}

// openExisting opens the catalogue for writing, but does not create it.
func (s *session) openExisting() (*catalog.Catalog, error) {
	path, err := s.databasePath()
	if err != nil {
		return nil, err
	}
	if _, err := os.Stat(path); err != nil {
		return nil, fmt.Errorf(`there is no catalogue at %s; "latcat import" makes one`, path)
	}
	return s.open(false)
}
