package catalog

import (
	"context"
	"iter"

	"github.com/latcat/latcat/importers"
	"github.com/latcat/latcat/internal/ordered"
)

// Preview gives the results that Import would give, and changes nothing. A class that
// is not stored has no label. It takes memory for each such class.
func (c *Catalog) Preview(ctx context.Context, records iter.Seq[*importers.Record], emit func([]Result) error) error {
	f := &finder{table: new(table), catalog: c}
	f.miss = f.classifyUnlessFormer
	var results []Result
	return ordered.Map(ctx, records, func(ctx context.Context, position int, record *importers.Record) finding {
		if err := c.followStore(ctx); err != nil {
			return finding{fatal: err}
		}
		return f.identify(ctx, position, record)
	}, func(findings []finding) error {
		if err := firstFatal(findings); err != nil {
			return err
		}
		for i := range findings {
			found := &findings[i]
			if found.Status != "" {
				continue
			}
			found.Status, found.Class = Duplicate, classOf(found.class())
			if found.member != nil && found.member.number.CompareAndSwap(0, 1) {
				found.Status = Added
			}
		}
		return deliver(findings, &results, emit)
	})
}
