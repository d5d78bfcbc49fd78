package cli

import (
	"bufio"
	"cmp"

	"github.com/latcat/latcat/catalog"
	"github.com/latcat/latcat/cli/internal/pipe"
	"github.com/latcat/latcat/clients"
)

const clientExample = `Example:
  latcat client gp
  latcat client python`

func clientCommand() command {
	printing := func(name, summary, text string) command {
		return command{name: name, summary: summary, about: clientExample, run: func(s *session) error {
			_, err := s.Out.WriteString(text)
			return cmp.Or(s.noArguments(), err)
		}}
	}
	return command{
		name: "client", group: mainGroup,
		summary: "print the file through which GP or Python uses latcat",
		about: `Save it as latcat.gp or latcat.py. It keeps one process open, and offers lookup, add,
aut, iso, canon and dedup on the system's own matrices. Its first lines say how.

` + clientExample,
		subcommands: []command{
			printing("gp", "print latcat.gp", clients.GP()),
			printing("python", "print latcat.py, which also serves NumPy and Sage", clients.Python()),
			{
				name: "pipe", summary: "answer the requests of a client, a line for a line",
				about: "This is the process that the clients keep open. docs/clients.md has its protocol.",
				flags: commonFlags(switchFlag("gp", "answer in the syntax of GP, and not in JSON"), switchFlag("no-builtin", "leave the built-in lattices out")),
				run:   runPipe,
			},
		},
	}
}

// mostRequest bounds a line from a client.
const mostRequest = 128 << 20

func runPipe(s *session) error {
	lines := bufio.NewScanner(s.arguments.Stdin)
	lines.Buffer(nil, mostRequest)
	requests := func(yield func(string) bool) {
		for lines.Scan() && yield(lines.Text()) { //nolint:revive // the condition does the work
		}
	}
	var writable *catalog.Catalog
	answerer := pipe.Answerer{InGP: s.flags.Bool("gp"), Open: func(toWrite bool) (*catalog.Catalog, error) {
		if !toWrite {
			return s.open(true)
		}
		path, err := s.databasePath()
		if writable == nil && err == nil {
			if writable, err = catalog.Open(s.ctx, path, s.catalogOptions(false)); err == nil {
				s.cleanup = append(s.cleanup, writable.Close)
			}
		}
		return writable, err
	}}
	for request := range interruptible(s, requests) {
		if _, err := s.Out.Write(answerer.Answer(s.ctx, request)); err != nil {
			return err
		}
		if err := s.Flush(0); err != nil {
			return err
		}
	}
	if s.ctx.Err() != nil {
		return nil // Ctrl-C was meant for the system that runs the client
	}
	return lines.Err()
}
