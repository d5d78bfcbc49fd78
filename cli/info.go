package cli

import (
	"cmp"
	"context"
	"fmt"
	"math/big"
	"strconv"
	"strings"

	"github.com/latcat/latcat/cli/internal/input"
	"github.com/latcat/latcat/cli/internal/output"
	"github.com/latcat/latcat/invariants"
	"github.com/latcat/latcat/lattice"
)

func infoCommand() command {
	return command{
		name: "info", arguments: "INPUT...", group: latticeGroup,
		summary: "compute invariants",
		about: `Gives rank, determinant, minimum, kissing number, successive minima, parity,
level, discriminant group, Hermite invariant, root system and orthogonal summands.

Example:
  latcat info --theta 8 '[[2,-1],[-1,2]]'`,
		flags: inputFlags(textFlag("theta", "also count the vectors of each norm up to `NUMBER`")),
		run:   runInfo,
	}
}

func runInfo(s *session) error {
	bound, err := rational(s.flags, "theta")
	if err != nil {
		return err
	}
	return s.answerPlainInputs(func(ctx context.Context, in input.Lattice, a *output.Answer) error {
		profile, err := invariants.Describe(ctx, in.Value)
		var theta []invariants.Shell
		if err == nil && bound != nil {
			theta, err = invariants.Theta(ctx, in.Value, bound)
		}
		switch {
		case err != nil:
		case a.JSON:
			profileObject(a, &profile, theta, bound != nil)
		default:
			a.Line(output.Title(in.Index, in.Record))
			profileRows(a, &profile, theta, bound != nil)
		}
		return err
	})
}

func profileObject(a *output.Answer, p *invariants.Profile, theta []invariants.Shell, withTheta bool) {
	a.Number("rank", p.Rank)
	a.Rational("det", p.Det)
	if p.IsNegative {
		a.Boolean("negative_definite", true)
	}
	a.Rational("minimum", p.Minimum)
	a.Number("kissing", p.Kissing)
	a.Strs("successive_minima", output.Texts(p.SuccessiveMinima, (*big.Rat).RatString))
	a.Str("parity", string(p.Parity))
	if p.Level != nil {
		a.Integer("level", p.Level)
		a.Strs("discriminant_group", output.Texts(p.Discriminant, (*big.Int).String))
	}
	a.Key("hermite")
	a.Text = strconv.AppendFloat(a.Text, p.Hermite, 'g', 10, 64)
	a.Str("root_system", p.RootSystem)
	output.List(a, "summands", p.Summands, func(text []byte, l *lattice.Lattice) []byte { return output.AppendMatrix(text, l.Gram()) })
	if withTheta {
		output.List(a, "theta", theta, func(text []byte, shell invariants.Shell) []byte {
			return fmt.Appendf(text, `["%s",%d]`, shell.Norm.RatString(), shell.Count)
		})
	}
	a.Str("fingerprint", fmt.Sprintf("%d-%016x", p.Version, p.Fingerprint))
}

func profileRows(a *output.Answer, p *invariants.Profile, theta []invariants.Shell, withTheta bool) {
	a.Row("rank", strconv.Itoa(p.Rank))
	a.Row("determinant", p.Det.RatString())
	if p.IsNegative {
		a.Row("sign", "negative definite; norms and roots are those of -G")
	}
	a.Row("minimum", p.Minimum.RatString())
	a.Row("kissing number", strconv.Itoa(p.Kissing))
	a.Row("successive minima", output.SuccessiveMinima(p))
	a.Row("parity", string(p.Parity))
	if p.Level != nil {
		a.Row("level", p.Level.String())
		a.Row("discriminant group", output.DiscriminantGroup(p))
	}
	a.Row("Hermite invariant", strconv.FormatFloat(p.Hermite, 'g', 6, 64))
	a.Row("root system", cmp.Or(p.RootSystem, "none"))
	a.Row("summands", output.Summands(p))
	if withTheta {
		a.Row("theta series", strings.Join(append([]string{"1"}, output.Texts(theta, func(shell invariants.Shell) string {
			if shell.Norm.IsInt() {
				return fmt.Sprintf("%d q^%s", shell.Count, shell.Norm.RatString())
			}
			return fmt.Sprintf("%d q^(%s)", shell.Count, shell.Norm.RatString())
		})...), " + "))
	}
}
