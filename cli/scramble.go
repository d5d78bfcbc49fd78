package cli

import (
	"context"
	cryptorand "crypto/rand"
	"crypto/sha256"
	"fmt"
	"math/rand/v2"

	urfave "github.com/urfave/cli/v2"

	"github.com/latcat/latcat/cli/internal/input"
	"github.com/latcat/latcat/cli/internal/output"
	"github.com/latcat/latcat/iso"
)

func scrambleCommand() command {
	return command{
		name: "scramble", arguments: "INPUT...", group: latticeGroup,
		summary: "draw a random basis that shows nothing but the class",
		about: `Draws vectors x with weight exp(-norm(x)/(2 width)), exactly, and makes a basis of
them. Its distribution depends only on the class and the width, which by default
is the greatest Gram-Schmidt norm of the canonical form.

Example:
  latcat scramble --seed 1 D4`,
		flags: inputFlags(textFlag("width", "the variance of the Gaussian is `NUMBER`"), seedFlag()),
		run:   runScramble,
	}
}

func seedFlag() urfave.Flag { return textFlag("seed", "make the run repeatable, from any `TEXT`") }

// sources returns a source of randomness for each input, so that none depends on
// the threads.
func (s *session) sources() func(index int) rand.Source {
	seed := s.flags.String("seed")
	if !s.flags.IsSet("seed") {
		seed = cryptorand.Text()
	}
	return func(index int) rand.Source { return rand.NewChaCha8(sha256.Sum256(fmt.Append(nil, index, " ", seed))) }
}

func runScramble(s *session) error {
	width, err := rational(s.flags, "width")
	if err != nil {
		return err
	}
	source := s.sources()
	return s.answerRebased(func(ctx context.Context, in input.Lattice, a *output.Answer) error {
		scrambled, u, err := iso.Scramble(ctx, in.Value, width, source(in.Index))
		if err == nil {
			addRebased(a, scrambled, u)
		}
		return err
	})
}
