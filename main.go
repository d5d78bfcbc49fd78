// Latcat is a catalogue of lattices that holds each isometry class once.
// Run "latcat --help" for its commands.
package main

import (
	"os"

	"github.com/latcat/latcat/cli"
)

func main() { os.Exit(cli.Main()) }
