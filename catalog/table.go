package catalog

import (
	"bytes"
	"sync"
	"sync/atomic"

	"github.com/latcat/latcat/catalog/internal/solved"
	"github.com/latcat/latcat/catalog/internal/store"
	"github.com/latcat/latcat/internal/encoding/classid"
	"github.com/latcat/latcat/internal/encoding/wire"
	"github.com/latcat/latcat/internal/form"
	"github.com/latcat/latcat/iso"
	"github.com/latcat/latcat/lattice"
)

// A table holds classes in memory, by fingerprint, in a few bytes more than
// their Gram matrices. The zero value is empty and safe for concurrent use.
type table struct {
	shards [64]struct {
		sync.Mutex
		first map[uint64]*member
	}
}

// A member is a class in a table. Only its number ever changes.
type member struct {
	fingerprint       uint64
	data              []byte
	isPlain, oriented bool
	next              *member // with the same fingerprint
	// number is 0 until the in-order stage of a dedup or a preview has met the class.
	number atomic.Uint64
}

func pack(r *store.Record) *member {
	var room [128]byte
	data := wire.AppendCount(wire.AppendWords(wire.AppendForm(room[:0], r.Form), r.Route), r.IDVersion)
	data = wire.AppendCount(wire.AppendInt(wire.AppendInt(data, r.Minimum), r.Order), r.Kissing)
	return &member{fingerprint: r.Fingerprint, data: bytes.Clone(wire.AppendStructure(data, r.Form.Structure())), isPlain: r.Form.IsPlain(), oriented: r.Form.IsOriented()}
}

func (m *member) unpack() *store.Record {
	r := wire.Reader{Data: m.data}
	record := &store.Record{
		State: store.Class, Fingerprint: m.fingerprint,
		Form: r.Form(), Route: r.Words(nil), IDVersion: int(r.Uint()), Minimum: r.Int(), Order: r.Int(), Kissing: int(r.Uint()),
	}
	if !m.isPlain {
		record.Form = record.Form.Bearing(r.Structure(record.Form.Rank()), m.oriented)
	}
	return record
}

// A candidate is scratch memory in which to match against a member.
type candidate struct {
	form  form.Form
	route []uint64
}

var candidates = sync.Pool{New: func() any { return new(candidate) }}

func (m *member) match(p *iso.Prepared) (lattice.Matrix, bool, error) {
	if !m.isPlain {
		return p.Match(solved.Target(m.unpack()))
	}
	c, _ := candidates.Get().(*candidate)
	defer candidates.Put(c)
	r := wire.Reader{Data: m.data}
	r.FormInto(&c.form)
	c.route = r.Words(c.route[:0])
	return p.Match(iso.Restore(classid.Stored{Canonical: &c.form, Fingerprint: m.fingerprint, Version: int(r.Uint())}, c.route))
}

// get returns the first member with a fingerprint.
func (t *table) get(fingerprint uint64) *member {
	shard := &t.shards[fingerprint%uint64(len(t.shards))]
	shard.Lock()
	defer shard.Unlock()
	return shard.first[fingerprint]
}

// put returns the member for a class, which it adds unless another thread has.
// Both had the canonical form, so equal Gram matrices decide that.
func (t *table) put(r *store.Record) *member {
	shard := &t.shards[r.Fingerprint%uint64(len(t.shards))]
	added := pack(r)
	shard.Lock()
	defer shard.Unlock()
	added.next = shard.first[r.Fingerprint]
	for m := added.next; m != nil; m = m.next {
		if m.unpack().Form.Equal(r.Form) {
			return m
		}
	}
	if shard.first == nil {
		shard.first = map[uint64]*member{}
	}
	shard.first[r.Fingerprint] = added
	return added
}

func (t *table) clear() {
	for i := range t.shards {
		t.shards[i].Lock()
		t.shards[i].first = nil
		t.shards[i].Unlock()
	}
}
