package cli

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io/fs"
	"iter"
	"os"
	"path/filepath"
	"regexp"
	"runtime"
	"strings"

	"github.com/latcat/latcat/catalog"
	"github.com/latcat/latcat/cli/internal/input"
	"github.com/latcat/latcat/cli/internal/output"
	"github.com/latcat/latcat/data"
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

// guardedCatalogue returns the folder in which no output file may lie, or "".
func (s *session) guardedCatalogue() string {
	path, err := s.databasePath()
	if err != nil || !s.flags.IsSet("db") && !output.HoldsCatalogue(path) {
		return ""
	}
	return path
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

func errNoCatalogue(path string) error {
	return fmt.Errorf(`there is no catalogue at %s; "latcat import" makes one`, path)
}

// catalogOptions returns the options that the flags ask for.
func (s *session) catalogOptions(readOnly bool) catalog.Options {
	return catalog.Options{
		ReadOnly: readOnly, Wait: s.wait, Notify: s.Warn,
		NoBuiltin: s.flags.Bool("no-builtin"), UpToScale: s.flags.Bool("up-to-scale"), NoHints: s.flags.IsSet("only") || s.flags.Command.Name == "pipe",
		Untouched: s.flags.Command.Name == "serve",
	}
}

// classesIn returns all that the catalogue at a path holds, or nil if there is none.
func (s *session) classesIn(path string) iter.Seq2[*catalog.Class, error] {
	if path == "" || !output.HoldsCatalogue(path) {
		return nil
	}
	return func(yield func(*catalog.Class, error) bool) {
		c, err := catalog.Open(s.ctx, path, s.catalogOptions(true))
		if err != nil {
			yield(nil, err)
			return
		}
		defer c.Close()
		c.Search(s.ctx, catalog.Query{Text: "status:any"})(yield)
	}
}

// openOrEmpty opens a catalogue for reading, or an empty one if it is missing. A
// newcomer has none, but one who named it may have mistyped: then missing says so.
func (s *session) openOrEmpty(notify func(string)) (c *catalog.Catalog, missing, err error) {
	path, err := s.databasePath()
	if err != nil {
		return nil, nil, err
	}
	options := s.catalogOptions(true)
	options.Notify = notify
	c, err = catalog.Open(s.ctx, path, options)
	if !errors.Is(err, fs.ErrNotExist) {
		return c, nil, err
	}
	if s.flags.IsSet("db") || os.Getenv("LATCAT_DB") != "" {
		missing = errNoCatalogue(path)
	}
	options.MissingIsEmpty, options.Notify = true, nil
	c, err = catalog.Open(s.ctx, path, options)
	return c, missing, err
}

// named returns the class with a name, label or id. Built-in names come first, and
// so mean the same to everyone.
func (s *session) named(reference string) (class *catalog.Class, err error) {
	c, missing := s.catalog, s.missingCatalogue
	if _, isBuiltin := data.Find(reference); c == nil && !isBuiltin {
		if c, missing, err = s.openOrEmpty(nil); err != nil {
			return nil, err
		}
		defer c.Close()
	}
	return s.namedIn(s.ctx, c, missing, reference)
}

// namedIn is named for an open catalogue, which stands in for a missing one unless that is nil.
func (s *session) namedIn(ctx context.Context, c *catalog.Catalog, missing error, reference string) (*catalog.Class, error) {
	if builtin, ok := data.Find(reference); ok {
		return &catalog.Class{Lattice: builtin.Class.Canonical, Names: builtin.Names}, nil
	}
	class, err := findOne(ctx, c, reference)
	isLabel := looksLikeLabel(reference)
	switch {
	case !errors.Is(err, catalog.ErrNotFound):
		return class, err
	case missing != nil && (isLabel || s.flags.IsSet("db")):
		err = missing
	case !isLabel: // of a label, the catalogue knows whether it was removed
		err = errors.New("no lattice has this name, label or id")
	}
	return nil, input.UnknownError{Reason: err}
}

func looksLikeLabel(text string) bool {
	matches, _ := regexp.MatchString(`^r\d+-\d+$`, text)
	return matches
}

func findOne(ctx context.Context, c *catalog.Catalog, reference string) (*catalog.Class, error) {
	classes, err := c.Find(ctx, reference)
	if err != nil {
		return nil, err
	}
	if len(classes) > 1 {
		labels := output.Texts(classes, func(class *catalog.Class) string { return class.Label })
		return nil, fmt.Errorf("%q is the name of %s; give a label", reference, strings.Join(labels[:min(len(labels), 8)], ", "))
	}
	return classes[0], nil
}

// open returns the catalogue, which stays open until the session ends. The
// first call decides whether it can be written. A missing one is created for a
// writer. For a reader it is empty, with a warning if the user named it.
func (s *session) open(readOnly bool) (*catalog.Catalog, error) {
	if s.catalog != nil {
		return s.catalog, nil
	}
	noBuiltin := s.flags.Bool("no-builtin")
	if name := s.flags.Command.Name; readOnly && (!noBuiltin || name == "pipe") && name != "verify" {
		if err := s.openToRead(); err != nil {
			return nil, err
		}
		if s.missingCatalogue != nil && s.flags.Command.Name == "export" {
			return nil, s.missingCatalogue // an empty export would pass for a backup
		}
		s.warnOfMissingCatalogue()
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

func (s *session) openToRead() error {
	c, missing, err := s.openOrEmpty(s.Warn)
	if err == nil {
		s.catalog, s.missingCatalogue, s.cleanup = c, missing, append(s.cleanup, c.Close)
	}
	return err
}

// openWithBuiltins opens the catalogue for a question that the built-in lattices
// may answer without it. Whatever they do not answer must go through
// warnOfMissingCatalogue.
func (s *session) openWithBuiltins() (*catalog.Catalog, error) {
	if s.flags.Bool("no-builtin") {
		return s.open(true)
	}
	err := s.openToRead()
	if s.flags.IsSet("db") {
		s.warnOfMissingCatalogue()
	}
	return s.catalog, err
}

// warnOfMissingCatalogue says, once, if a catalogue that the user named is missing.
func (s *session) warnOfMissingCatalogue() {
	if s.missingCatalogue != nil && !s.warnedOfMissing {
		s.Warn(s.missingCatalogue.Error())
	}
	s.warnedOfMissing = true
}

// openExisting opens the catalogue for writing, but does not create it.
func (s *session) openExisting() (*catalog.Catalog, error) {
	path, err := s.databasePath()
	if err != nil {
		return nil, err
	}
	if _, err := os.Stat(filepath.Join(path, output.StoreName)); errors.Is(err, fs.ErrNotExist) {
		return nil, errNoCatalogue(path)
	}
	return s.open(false)
}
