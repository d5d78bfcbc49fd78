package catalog

import (
	"context"
	"errors"
	"fmt"

	"github.com/latcat/latcat/catalog/internal/index"
	"github.com/latcat/latcat/catalog/internal/store"
	"github.com/latcat/latcat/catalog/internal/upgrade"
)

// upToDate runs work, and if that finds the store outdated, upgrades it and runs work again.
// That happens at Open, and later if the state that was upgraded in memory is gone.
func (c *Catalog) upToDate(ctx context.Context, work func() error) error {
	err := work()
	for errors.Is(err, store.ErrOutdated) {
		if err = c.upgrade(ctx); err != nil {
			return fmt.Errorf("%w; the upgrade goes on when the catalogue is next used", err)
		}
		err = work()
	}
	return err
}

func (c *Catalog) upgrade(ctx context.Context) error {
	c.indexing.Lock()
	defer c.indexing.Unlock()
	if header, err := c.store.Header(ctx); err != nil || !header.IsOutdated() {
		return err
	}
	c.notify("upgrading " + c.path + ", which an earlier latcat wrote")
	c.wasUpgraded = true
	if !c.options.ReadOnly {
		return c.upgradeOnDisk(ctx, c.store)
	}
	if !c.options.Untouched {
		_ = c.store.Close() // which ends the reader's lease; the next transaction begins another
		writable := store.Open(c.path, c.storeOptions(true))
		err := errors.Join(c.upgradeOnDisk(ctx, writable), writable.Close())
		if err == nil || ctx.Err() != nil || errors.Is(err, ErrDamaged) || errors.Is(err, ErrNewer) {
			return err
		}
		c.notify(fmt.Sprintf("the upgrade cannot be saved: %v", err))
	}
	c.notify(c.path + " is upgraded in memory only")
	c.folder.LeaveUntouched()
	c.isUpgradedInMemory.Store(true)
	return upgrade.Run(ctx, c.store, c.notify)
}

func (c *Catalog) upgradeOnDisk(ctx context.Context, writable *store.Store) error {
	err := upgrade.Run(ctx, writable, c.notify)
	if err == nil {
		index.RemoveVersion1(c.path)
	}
	return err
}
