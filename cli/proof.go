package cli

import (
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os"

	"github.com/latcat/latcat/internal/atomicfile"
	"github.com/latcat/latcat/iso/proof"
)

const proofExample = `Example:
  latcat proof challenge --secret secret.json -o challenge.json '[[4,2],[2,63]]' '[[14,2],[2,18]]'
  latcat proof answer -o response.json challenge.json
  latcat proof check secret.json response.json`

const defaultRounds = 64

func proofCommand() command {
	return command{
		name: "proof", group: latticeGroup,
		summary: "prove in zero knowledge that two lattices are not isometric",
		about: `The verifier runs challenge and check, which solve nothing. The prover runs
answer. Only an honest verifier is sure to learn nothing more.

` + proofExample,
		subcommands: []command{{
			name: "challenge", arguments: "A B", summary: "verifier: write a challenge, and a secret to keep", about: proofExample,
			flags: inputFlags(
				numberFlag("rounds", "make `N` challenges, for an error of 2^-N", fmt.Sprint(defaultRounds)),
				textFlag("secret", "write the secret to `FILE`, and show it to nobody"), outputFlag()),
			run: runChallenge,
		}, {
			name: "answer", arguments: "CHALLENGE", summary: "prover: answer a challenge", about: proofExample,
			flags: commonFlags(outputFlag()), run: runAnswer,
		}, {
			name: "check", arguments: "SECRET RESPONSE", summary: "verifier: check the one response to a challenge", about: proofExample,
			flags: commonFlags(), run: runCheck,
		}},
	}
}

// A message is one of the files of the protocol.
type message interface {
	proof.Challenge | proof.Secret | proof.Response
}

// maxMessage bounds a file that comes from the other party.
const maxMessage = 256 << 20

func readMessage[M message](s *session, path, what string) (m M, err error) {
	in := s.stdin
	if path != "-" {
		file, err := os.Open(path)
		if err != nil {
			return m, err
		}
		defer file.Close()
		in = file
	}
	decoder := json.NewDecoder(io.LimitReader(in, maxMessage))
	decoder.DisallowUnknownFields()
	if err := decoder.Decode(&m); err != nil {
		return m, fmt.Errorf("%s is not a %s: %w", path, what, err)
	}
	return m, nil
}

// writeMessage writes to standard output if there is no path.
func writeMessage[M message](s *session, path string, m M, perm os.FileMode) error {
	text, err := json.Marshal(m)
	switch text = append(text, '\n'); {
	case err != nil:
	case path == "" || path == "-":
		_, err = s.out.Write(text)
	default:
		err = atomicfile.Write(path, text, perm)
	}
	return err
}

func runChallenge(s *session) error {
	first, second, err := s.twoArguments()
	if err != nil {
		return err
	}
	secretPath, rounds := s.flags.String("secret"), defaultRounds
	if secretPath == "" || secretPath == "-" || secretPath == s.flags.String("output") {
		return errors.New("name a file of its own for the secret, with --secret")
	}
	if s.flags.IsSet("rounds") {
		rounds = s.flags.Int("rounds")
	}
	options, err := s.readOptions()
	if err != nil {
		return err
	}
	a, errA := s.only(s.source(first, options), "A")
	b, errB := s.only(s.source(second, options), "B")
	if errA != nil || errB != nil {
		return errors.Join(errA, errB)
	}
	challenge, secret, err := proof.NewChallenge(s.ctx, a.lattice, b.lattice, rounds)
	if err == nil {
		err = writeMessage(s, secretPath, secret, 0o600)
	}
	if err != nil {
		return err
	}
	return writeMessage(s, s.flags.String("output"), challenge, 0o666)
}

func runAnswer(s *session) error {
	if s.flags.NArg() != 1 {
		return errors.New(`give the file with the challenge; see "latcat proof --help"`)
	}
	challenge, err := readMessage[proof.Challenge](s, s.flags.Args().First(), "challenge")
	if err != nil {
		return err
	}
	response, err := proof.Answer(s.ctx, challenge)
	if err != nil {
		return fmt.Errorf("%s: %w", s.flags.Args().First(), err)
	}
	return writeMessage(s, s.flags.String("output"), response, 0o666)
}

func runCheck(s *session) error {
	if s.flags.NArg() != 2 {
		return errors.New(`give the secret and the response; see "latcat proof --help"`)
	}
	secret, err := readMessage[proof.Secret](s, s.flags.Args().Get(0), "secret")
	if err != nil {
		return err
	}
	response, err := readMessage[proof.Response](s, s.flags.Args().Get(1), "response")
	if err != nil {
		return err
	}
	accepted, err := secret.Check(response)
	if err != nil {
		return err
	}
	a, bound := s.start(0, 0), fmt.Sprint("2^-", len(secret.Choices))
	switch {
	case a.json:
		a.boolean("accepted", accepted)
		a.number("rounds", len(secret.Choices))
		a.str("error_bound", bound)
	case accepted:
		a.line("accepted: the lattices are not isometric; a false proof passes with probability at most " + bound)
	default:
		a.line("rejected: an answer is wrong, so nothing is proved; any further try needs a new challenge")
	}
	if !accepted {
		a.outcome = no
	}
	return s.print(&a)
}
