// Package clients holds the files through which GP and Python use latcat.
// "latcat client" prints them, and docs/clients.md is their manual.
package clients

import _ "embed" // for the two files

var (
	//go:embed latcat.gp
	gp string
	//go:embed latcat.py
	python string
)

// GP returns the text of latcat.gp.
func GP() string { return gp }

// Python returns the text of latcat.py.
func Python() string { return python }
