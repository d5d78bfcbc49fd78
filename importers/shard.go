package importers

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"strings"

	"github.com/latcat/latcat/importers/internal/entry"
	"github.com/latcat/latcat/importers/internal/syntax"
	"github.com/latcat/latcat/internal/encoding/exported"
	"github.com/latcat/latcat/internal/encoding/shard"
)

// A Shard is one part of a split collection.
type Shard struct {
	// Number is from 1 to Of.
	Number, Of int
	// Split is a hash of the content of all the parts.
	Split string
}

func isShardHeader(line string) bool {
	return strings.HasPrefix(line, shard.HeaderStart) && strings.Contains(line, `"split":`)
}

// readShard reads a shard, or several that were concatenated.
func readShard(r *reader) {
	var stated, found shard.Header
	finish := func() {
		switch {
		case r.stopped:
		case found.Count != stated.Count:
			r.fail(0, fmt.Errorf("the shard is cut off or damaged: it has %d of its %d lattices; split again", found.Count, stated.Count))
		case found.Checksum != stated.Checksum:
			r.fail(0, errors.New("the shard fails its checksum, so it was damaged or rewritten; split again"))
		}
	}
	r.mayBeEmpty = true
	for number, line := range r.lines() {
		if line = bytes.TrimSpace(line); len(line) == 0 || isComment(line) {
			continue
		} else if !bytes.HasPrefix(line, []byte(shard.HeaderStart)) {
			found.Add(line)
			r.shardLine(number, line)
			continue
		}
		finish()
		var err error
		found = shard.Header{}
		if stated, err = shard.ParseHeader(line); err == nil && r.onShard != nil {
			err = r.onShard(Shard{stated.Number, stated.Of, stated.Split})
		}
		if err != nil {
			r.fail(number, err)
			return
		}
	}
	finish()
}

func (r *reader) shardLine(number int, line []byte) {
	var origin shard.Origin
	at := bytes.LastIndex(line, []byte(shard.GramKey))
	if at < 0 || json.Unmarshal(append(line[:at:at], '}'), &origin) != nil {
		r.fail(number, errNoMatrix)
		return
	}
	send := func(record *Record) {
		record.take(&entry.Entry{Name: origin.Name, Data: origin.Data, History: exported.Parse(origin.History)})
		r.sendFrom(Source{origin.File, origin.Line, origin.Record}, record)
	}
	line[at] = '{'
	if gram, ok := plainGram(line[at:]); ok && origin.Preserve == nil {
		send(&Record{ints: gram})
		return
	}
	syntax.ParseRecord(line[at:], number, entry.Gram, func(e entry.Entry) {
		if origin.Preserve != nil {
			syntax.Preserve(&e, origin.Preserve)
		}
		if e.Kind = entry.Gram; e.Err != nil {
			r.emit(e)
		} else {
			send(&Record{entry: &e})
		}
	})
}
