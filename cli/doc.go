// Package cli is the latcat command. It parses flags and prints; the other
// packages do the work. docs/commands.md is its manual.
package cli
