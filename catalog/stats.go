package catalog

import (
	"context"
	"math/big"

	"github.com/latcat/latcat/catalog/internal/store"
)

// Stats sum up a catalogue.
type Stats struct {
	Classes, Pending int
	// Ranks counts the classes of each rank.
	Ranks map[int]int
	// Sources counts the classes that each file held.
	Sources map[string]int
	// Mass is the sum of 1/|Aut| over the classes.
	Mass *big.Rat
}

// Stats returns counts that each commit keeps up, and so reads no class.
func (c *Catalog) Stats(ctx context.Context) (stats Stats, err error) {
	err = c.view(ctx, func(tx *store.Tx) error {
		summary, err := tx.Summary()
		if err != nil {
			return err
		}
		stats = Stats{Pending: len(summary.Pending), Ranks: summary.Ranks, Mass: summary.Mass}
		for _, classes := range summary.Ranks {
			stats.Classes += classes
		}
		stats.Sources, err = tx.Files()
		return err
	})
	return stats, err
}

// recount counts what Stats reports by reading every record, and every occurrence.
func (c *Catalog) recount(ctx context.Context) (*store.Count, error) {
	count := new(store.Count)
	return count, c.scan(ctx, func(r *store.Record) error {
		history, err := c.readHistory(ctx, r)
		if err == nil {
			count.Add(r, history.Sources, 1)
		}
		return err
	})
}
