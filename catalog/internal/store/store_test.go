package store

import (
	"errors"
	"reflect"
	"strings"
	"testing"

	"github.com/latcat/latcat/internal/construct"
	"github.com/latcat/latcat/internal/form"
	"github.com/latcat/latcat/internal/testkit"
	"github.com/latcat/latcat/internal/wire"
	"github.com/latcat/latcat/internal/zz"
)

func TestEveryBitOfARecordIsChecked(t *testing.T) {
	record := &Record{
		ID: 300, State: Class, Generation: 2, Fingerprint: 1 << 63, Form: (*form.Form)(testkit.Lattice(t, construct.Root('A', 2))),
		Minimum: zz.Of(2), Order: zz.Factorial(30), Kissing: 6, Route: []uint64{1, 2},
		Names: []string{"A2"}, Notes: []string{"é"}, Sources: []Source{{"table.gp", 4, 3}},
	}
	data := record.encode()
	raw, err := check(300, data)
	testkit.Must(t, err)
	if back, err := raw.Decode(); err != nil || !reflect.DeepEqual(back, record) {
		t.Fatalf("got %+v, %v", back, err)
	}
	for bit := range 8 * len(data) {
		data[bit/8] ^= 1 << (bit % 8)
		if _, err := check(300, data); !errors.Is(err, ErrDamaged) {
			t.Errorf("bit %d: got %v", bit, err)
		}
		data[bit/8] ^= 1 << (bit % 8)
	}
}

func TestANewerFormatIsRefusedByName(t *testing.T) {
	_, err := parseHeader(endFrame(wire.AppendCount(beginFrame(headerMagic, 0), Format+1)))
	if !errors.Is(err, ErrNewer) || !strings.Contains(err.Error(), "format 2") {
		t.Errorf("got %v", err)
	}
}
