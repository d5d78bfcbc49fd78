package proof

import (
	"context"
	cryptorand "crypto/rand"
	"crypto/sha256"
	"encoding/binary"
	"encoding/hex"
	"errors"
	"fmt"
	"math/rand/v2"
	"slices"

	"github.com/latcat/latcat/internal/form"
	"github.com/latcat/latcat/iso"
	"github.com/latcat/latcat/lattice"
)

// MaxRounds is the most rounds in a challenge.
const MaxRounds = 10000

// The ways in which the other party's message can be at fault.
var (
	// ErrBadRound means that a round of a challenge is a lattice other than A and B.
	ErrBadRound = errors.New("it is isometric to neither lattice, so the verifier did not follow the protocol")
	// ErrOtherChallenge means that a response and a secret belong to different challenges.
	ErrOtherChallenge = errors.New("the response is to another challenge")
)

// A Challenge goes from the verifier to the prover.
type Challenge struct {
	// A and B are the Gram matrices that are claimed not to be isometric.
	A lattice.Matrix `json:"a"`
	B lattice.Matrix `json:"b"`
	// Rounds has one Gram matrix for each round: A or B, in a random basis.
	Rounds []lattice.Matrix `json:"rounds"`
}

// A Secret stays with the verifier. It must check one response only: each check
// would give the prover another try.
type Secret struct {
	// Digest ties it to its challenge.
	Digest string `json:"challenge"`
	// Choices has, for each round, 1 for A or 2 for B.
	Choices []int `json:"secret_choices"`
}

// A Response goes from the prover to the verifier.
type Response struct {
	// Digest is the SHA-256 hash of the challenge that was answered, in hexadecimal.
	Digest string `json:"challenge"`
	// Answers has, for each round, 1 for A or 2 for B.
	Answers []int `json:"answers"`
}

func (c *Challenge) digest() string {
	hash := sha256.New()
	fmt.Fprintln(hash, c.A, c.B, c.Rounds)
	return hex.EncodeToString(hash.Sum(nil))
}

// systemSource draws from crypto/rand.
type systemSource struct {
	buffer [512]byte
	left   []byte
}

func (s *systemSource) Uint64() uint64 {
	if len(s.left) == 0 {
		s.left = s.buffer[:]
		_, _ = cryptorand.Read(s.left) // it never fails
	}
	word := binary.LittleEndian.Uint64(s.left)
	s.left = s.left[8:]
	return word
}

// NewChallenge is the verifier's first step. The number of rounds must be from 1 to
// MaxRounds. The choices and bases come from crypto/rand.
func NewChallenge(ctx context.Context, a, b *lattice.Lattice, rounds int) (Challenge, Secret, error) {
	return newChallenge(ctx, a, b, rounds, new(systemSource))
}

func newChallenge(ctx context.Context, a, b *lattice.Lattice, rounds int, source rand.Source) (Challenge, Secret, error) {
	if rounds < 1 || rounds > MaxRounds {
		return Challenge{}, Secret{}, form.Errorf(lattice.ErrArgument, "the number of rounds must be from 1 to %d", MaxRounds)
	}
	if !(*form.Form)(a).IsPlain() || !(*form.Form)(b).IsPlain() {
		return Challenge{}, Secret{}, fmt.Errorf("%w: the proof is for plain lattices", lattice.ErrStructure)
	}
	d, err := newDisguiser(ctx, a, b)
	challenge, secret := Challenge{A: a.Gram(), B: b.Gram()}, Secret{}
	for ; err == nil && rounds > 0; rounds-- {
		choice := int(source.Uint64() & 1)
		var gram lattice.Matrix
		gram, err = d.disguise(ctx, choice, source)
		challenge.Rounds, secret.Choices = append(challenge.Rounds, gram), append(secret.Choices, choice+1)
	}
	if err != nil {
		return Challenge{}, Secret{}, err
	}
	secret.Digest = challenge.digest()
	return challenge, secret, nil
}

// Answer is the prover's step. If a round is undecided it fails rather than guess.
func Answer(ctx context.Context, c Challenge) (Response, error) {
	var classes [2]iso.Class
	for i, gram := range []lattice.Matrix{c.A, c.B} {
		l, err := lattice.New(ctx, gram)
		if err == nil {
			classes[i], _, err = iso.Classify(ctx, l)
		}
		if err != nil {
			return Response{}, fmt.Errorf("lattice %c: %w", 'A'+i, err)
		}
	}
	response := Response{Digest: c.digest()}
	for round, gram := range c.Rounds {
		answer, err := recognise(ctx, gram, classes)
		if err != nil {
			return Response{}, fmt.Errorf("round %d: %w", round+1, err)
		}
		response.Answers = append(response.Answers, answer)
	}
	return response, nil
}

// recognise returns 1 or 2, for the first of the classes that holds gram.
func recognise(ctx context.Context, gram lattice.Matrix, classes [2]iso.Class) (int, error) {
	l, err := lattice.New(ctx, gram)
	if err != nil {
		return 0, err
	}
	p, err := iso.Prepare(ctx, l)
	if err != nil {
		return 0, err
	}
	defer p.Close()
	for i, class := range classes {
		_, matches, err := p.Match(class)
		if matches || err != nil {
			return i + 1, err
		}
	}
	return 0, ErrBadRound
}

// Check is the verifier's last step. If it accepts, the lattices are not
// isometric, or the prover has won a chance of 2^-len(s.Choices).
func (s Secret) Check(r Response) (accepted bool, err error) {
	switch {
	case len(s.Choices) == 0:
		return false, form.Errorf(lattice.ErrArgument, "the secret has no choices")
	case r.Digest != s.Digest:
		return false, ErrOtherChallenge
	}
	return slices.Equal(r.Answers, s.Choices), nil
}

// Simulate is the paper's simulator. With no prover and no solver, it gives
// transcripts that are distributed as real ones are for lattices that are not
// isometric; so a transcript teaches nothing, and convinces no third party.
func Simulate(ctx context.Context, a, b *lattice.Lattice, rounds int) (Challenge, Response, error) {
	return simulate(ctx, a, b, rounds, new(systemSource))
}

func simulate(ctx context.Context, a, b *lattice.Lattice, rounds int, source rand.Source) (Challenge, Response, error) {
	challenge, secret, err := newChallenge(ctx, a, b, rounds, source)
	return challenge, Response{Digest: secret.Digest, Answers: secret.Choices}, err
}
