package output

import (
	"context"
	"errors"
	"fmt"
	"math/big"
	"strconv"
	"strings"
	"syscall"
	"unicode/utf8"

	"github.com/latcat/latcat/catalog"
	"github.com/latcat/latcat/importers"
	"github.com/latcat/latcat/internal/advice"
	"github.com/latcat/latcat/iso"
	"github.com/latcat/latcat/lattice"
)

// Explain returns an error's message, and what to do about it.
func Explain(err error) string {
	if flags := budgetFlags(err); len(flags) > 0 {
		return err.Error() + "; raise " + strings.Join(flags, " and ")
	}
	for _, remedy := range []struct {
		cause error
		text  string
	}{
		{catalog.ErrBusy, "raise --wait, or try again later"},
		{catalog.ErrIncomplete, "--partial merges what there is"},
		{catalog.ErrNewer, "upgrade latcat"},
		{catalog.ErrDamaged, `"latcat verify --salvage NEW" copies what is sound to a new catalogue`},
		{syscall.ENOSPC, "free some space and run the command again"},
	} {
		if errors.Is(err, remedy.cause) {
			return err.Error() + "; " + remedy.text
		}
	}
	return advice.Message(err, flagOf)
}

// budgetFlags returns the flags whose limits an error has met. The deadline of a context,
// such as that of a page, is not set by any.
func budgetFlags(err error) (flags []string) {
	if errors.Is(err, lattice.ErrMemory) {
		flags = append(flags, "--memory")
	}
	if errors.Is(err, lattice.ErrTimeout) && !errors.Is(err, context.DeadlineExceeded) {
		flags = append(flags, "--timeout")
	}
	return flags
}

// flagOf returns the flag that sets a field of importers.Options.
func flagOf(option string) string {
	if option == "ExactDecimals" {
		return "--exact-decimals"
	}
	return "--" + strings.ToLower(option)
}

// Plural returns a count with its noun, such as "1 class" or "2 classes".
func Plural(count int, noun string) string {
	switch {
	case count == 1:
	case noun[len(noun)-1] == 's':
		noun += "es"
	default:
		noun += "s"
	}
	return fmt.Sprintf("%d %s", count, noun)
}

// Texts returns the text of each item.
func Texts[T any](items []T, text func(T) string) []string {
	all := make([]string, len(items))
	for i, item := range items {
		all[i] = text(item)
	}
	return all
}

// Title returns how an input is called in text for a person.
func Title(index int, record *importers.Record) string {
	if record.Name != "" {
		return "#" + strconv.Itoa(index) + " " + record.Name
	}
	return "#" + strconv.Itoa(index)
}

// Factored returns the order of a group, and its factors unless it is 1 or a prime.
func Factored(order *big.Int) string {
	if factors := (iso.Group{Order: order}).FactoredOrder(); factors != order.String() {
		return order.String() + " = " + factors
	}
	return order.String()
}

// PaddedTitle returns the Title padded as by a tab, so that what follows names of like length lines up.
func PaddedTitle(index int, record *importers.Record) string {
	title := Title(index, record)
	return title + strings.Repeat(" ", 8-utf8.RuneCountInString(title)%8)
}
