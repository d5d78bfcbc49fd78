package cli

import (
	"cmp"
	"errors"
	"os"
	"path/filepath"
	"runtime"

	"github.com/latcat/latcat/catalog"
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
	c, err := catalog.Open(s.ctx, path, catalog.Options{ReadOnly: readOnly, NoBuiltin: s.flags.Bool("no-builtin"), Notify: s.warn})
	if err == nil {
		s.catalog, s.cleanup = c, append(s.cleanup, c.Close)
	}
	return c, err
}
