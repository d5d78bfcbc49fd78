package catalog

import (
	"context"
	"errors"
	"sync"
	"time"

	"github.com/latcat/latcat/catalog/internal/store"
	"github.com/latcat/latcat/iso/havivregev"
	"github.com/latcat/latcat/lattice"
)

// The second engine is not tried beyond this rank and order, nor for longer. Higher
// limits would check more classes twice, and make a deep check slower.
const (
	crossCheckRank  = 10
	crossCheckBits  = 20
	crossCheckLimit = 20 * time.Second
)

var errOutOfReach = errors.New("out of the second engine's reach")

// A crossChecker has the Haviv-Regev engine count each class's automorphisms, and
// look for an isometry to each earlier class that it cannot itself tell apart.
type crossChecker struct {
	catalog *Catalog
	mu      sync.Mutex
	alike   map[uint64][]*member // by that engine's signature
}

func (x *crossChecker) check(ctx context.Context, r *store.Record) error {
	if r.Form.Rank() > crossCheckRank || r.Order.BitLen() > crossCheckBits || !r.Form.IsPlain() {
		return errOutOfReach
	}
	ctx, cancel := context.WithTimeout(ctx, crossCheckLimit)
	defer cancel()
	if err := x.compare(ctx, r); !errors.Is(err, lattice.ErrUndecided) {
		return err
	}
	return errOutOfReach
}

func (x *crossChecker) compare(ctx context.Context, r *store.Record) error {
	l := (*lattice.Lattice)(r.Form)
	group, err := havivregev.Aut(ctx, l)
	if err != nil {
		return err
	}
	if group.Order.Cmp(r.Order.Big()) != 0 {
		return x.catalog.fault(r, "has "+group.Order.String()+" automorphisms by the Haviv-Regev engine, not "+r.Order.String())
	}
	signature, err := havivregev.Signature(ctx, l)
	if err != nil {
		return err
	}
	packed := pack(r)
	packed.number.Store(r.ID)
	x.mu.Lock()
	earlier := x.alike[signature]
	x.alike[signature] = append(earlier, packed)
	x.mu.Unlock()
	for _, m := range earlier {
		other := m.unpack()
		other.ID = m.number.Load()
		verdict, err := havivregev.Isometry(ctx, l, (*lattice.Lattice)(other.Form))
		if err != nil {
			return err
		}
		if verdict.Isometric {
			return x.catalog.fault(r, "is isometric to "+other.Label()+" by the Haviv-Regev engine")
		}
	}
	return nil
}
