package cli

import (
	"errors"
	"fmt"
	"math"
	"math/big"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"

	urfave "github.com/urfave/cli/v2"

	"github.com/latcat/latcat/importers"
	"github.com/latcat/latcat/lattice"
)

// Each flag is defined once, here or beside its only command, and so means the
// same everywhere.

const (
	defaultTimeout = "60s"
	defaultMemory  = "2GiB"
	defaultWait    = "60s"
)

func textFlag(name, usage string) urfave.Flag { return &urfave.StringFlag{Name: name, Usage: usage} }

func switchFlag(name, usage string) urfave.Flag {
	return &urfave.BoolFlag{Name: name, Usage: usage, DisableDefaultText: true}
}

func numberFlag(name, usage, byDefault string) urfave.Flag {
	return &urfave.GenericFlag{Name: name, Usage: usage, DefaultText: byDefault, Value: new(decimal)}
}

// A decimal is the value of a flag that takes an integer. Leading zeros, such as
// seq -w and job schedulers write, do not make it octal.
type decimal int

func (d *decimal) String() string { return strconv.Itoa(int(*d)) }

func (d *decimal) Set(text string) error {
	// Base 0 keeps the forms that cannot be mistaken, 0x10 and 1_000.
	value, err := strconv.ParseInt(withoutLeadingZeros(text), 0, strconv.IntSize)
	if errors.Is(err, strconv.ErrRange) {
		return errors.New("it is too large")
	} else if err != nil {
		return errors.New("it is not a whole number")
	}
	*d = decimal(value)
	return nil
}

// withoutLeadingZeros trims an integer, or both parts of a fraction.
func withoutLeadingZeros(number string) string {
	return regexp.MustCompile(`(^[-+]?|/)0[0_]*(\d)`).ReplaceAllString(number, "$1$2")
}

func under(category string, flags ...urfave.Flag) []urfave.Flag {
	for _, flag := range flags {
		switch flag := flag.(type) {
		case *urfave.StringFlag:
			flag.Category = category
		case *urfave.BoolFlag:
			flag.Category = category
		case *urfave.GenericFlag:
			flag.Category = category
		}
	}
	return flags
}

// commonFlags returns a command's own flags, and those that every command takes.
func commonFlags(own ...urfave.Flag) []urfave.Flag {
	return slices.Concat(own, []urfave.Flag{
		switchFlag("json", "print one JSON object a line"),
		textFlag("db", "the catalogue is the folder at `PATH` (default: $LATCAT_DB, else in your data directory)"),
		&urfave.StringFlag{Name: "wait", Usage: "queue up to `DURATION` for a catalogue that is in use", Value: defaultWait, DefaultText: defaultWait},
	}, under("Budgets",
		numberFlag("jobs", "use `N` threads", "all cores"),
		&urfave.StringFlag{Name: "timeout", Usage: "give each lattice `DURATION`, or no limit if 0", Value: defaultTimeout, DefaultText: defaultTimeout},
		&urfave.StringFlag{Name: "memory", Usage: "use at most `SIZE` of working memory in all", Value: defaultMemory, DefaultText: defaultMemory},
	))
}

// inputFlags is commonFlags for a command that reads lattices.
func inputFlags(own ...urfave.Flag) []urfave.Flag {
	return append(commonFlags(own...), under("Reading",
		textFlag("format", "read the syntax `NAME`, where detection is not enough"),
		textFlag("as", "the numbers are of this `KIND`: gram, basis, column-basis, generators, forms, flat, lower, upper, polynomial or ternary"),
		textFlag("columns", "the lattice is in the columns `A,B,C` of a table, by heading or number"),
		textFlag("ambient", "bases are given in the form `INPUT`"),
		textFlag("scale", "multiply each Gram matrix by `NUMBER`, such as 1/2"),
		switchFlag("rationalize", "recover fractions from rounded decimals"),
		switchFlag("exact-decimals", "take every decimal as written"),
	)...)
}

// outputFlags are those of a command that writes lattices.
func outputFlags(own ...urfave.Flag) []urfave.Flag {
	return append(own,
		textFlag("to", "write `FORMAT`: "+strings.Join(importers.WriteFormats(), ", ")),
		outputFlag(),
	)
}

func outputFlag() urfave.Flag {
	return &urfave.StringFlag{Name: "output", Aliases: []string{"o"}, Usage: "write to `FILE`, replacing it only when done; .gz, .xz and .zst compress"}
}

func removeFlag() urfave.Flag { return switchFlag("remove", "take these away instead") }

func upToScaleFlag() urfave.Flag {
	return switchFlag("up-to-scale", "take G and its multiples, positive or negative, as one class")
}

func properFlag() urfave.Flag { return switchFlag("proper", "allow only transforms of determinant +1") }

// maxJobs is far above any machine's cores, and keeps a typing error harmless.
const maxJobs = 4096

func parseBudget(flags *urfave.Context) (budget lattice.Budget, err error) {
	if budget.Jobs = flags.Int("jobs"); budget.Jobs < 0 || budget.Jobs > maxJobs {
		return budget, fmt.Errorf("--jobs must be from 1 to %d", maxJobs)
	}
	if budget.Timeout, err = duration(flags, "timeout"); err != nil {
		return budget, err
	}
	budget.Memory, err = parseSize(flags.String("memory"))
	return budget, err
}

// duration returns the value of a flag, in which a bare number is seconds.
func duration(flags *urfave.Context, name string) (time.Duration, error) {
	text := flags.String(name)
	if _, err := strconv.ParseFloat(text, 64); err == nil {
		text += "s"
	}
	value, err := time.ParseDuration(text)
	if err != nil || value < 0 {
		return 0, fmt.Errorf("--%s %q is not a duration such as 90s, 10m or 2h", name, flags.String(name))
	}
	return value, nil
}

// choice returns the value of a flag that takes one of some words, or "" if it was not given.
func (s *session) choice(name string, words ...string) (string, error) {
	value := strings.ToLower(s.flags.String(name))
	if s.flags.IsSet(name) && !slices.Contains(words, value) {
		return "", fmt.Errorf("--%s takes %s, and not %q", name, strings.Join(words, " or "), s.flags.String(name))
	}
	return value, nil
}

func parseSize(text string) (int64, error) {
	size := strings.TrimRight(strings.ToUpper(text), "IB")
	if unit := strings.IndexAny(size, "KMGT"); unit > 0 && unit == len(size)-1 {
		number, err := strconv.ParseFloat(strings.TrimSpace(size[:unit]), 64)
		bytes := math.Ldexp(number, 10*(1+strings.IndexByte("KMGT", size[unit])))
		if err == nil && 1 <= bytes && bytes < 1<<60 {
			return int64(bytes), nil
		}
	}
	return 0, fmt.Errorf("--memory %q is not a size such as 512MiB or 8GiB", text)
}

// rational returns the value of a flag, or nil if it was not given.
func rational(flags *urfave.Context, name string) (*big.Rat, error) {
	if !flags.IsSet(name) {
		return nil, nil
	}
	text := flags.String(name)
	if plain, _ := regexp.MatchString(`^[-+]?(\d+(\.\d*)?([eE][-+]?\d{1,4})?|\d+/0*[1-9]\d*)$`, text); plain {
		if value, ok := new(big.Rat).SetString(withoutLeadingZeros(text)); ok {
			return value, nil
		}
	}
	return nil, fmt.Errorf("--%s %q is not a number such as 2 or 1/2", name, text)
}
