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
		stats, err = statsOf(tx)
		return err
	})
	return stats, err
}

func statsOf(tx *store.Tx) (Stats, error) {
	summary, err := tx.Summary()
	if err != nil {
		return Stats{}, err
	}
	stats := Stats{Pending: len(summary.Pending), Ranks: summary.Ranks, Mass: summary.Mass}
	for _, classes := range summary.Ranks {
		stats.Classes += classes
	}
	stats.Sources, err = tx.Files()
	return stats, err
}
