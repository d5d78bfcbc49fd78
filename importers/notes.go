package importers

// containerNotes tells the user of the parts of a container that give no record. Only a
// record can carry a note, so the latest is held back until the next, or the end.
type containerNotes struct {
	session *session
	yield   func(*Record) bool // the session's own
	held    *Record
	waiting []string
}

// beginNotes diverts the records of the session until end is called.
func (s *session) beginNotes() *containerNotes {
	n := &containerNotes{session: s, yield: s.yield}
	s.yield = n.hold
	return n
}

// add puts a note on the next record, or else on the last.
func (n *containerNotes) add(note string) { n.waiting = append(n.waiting, note) }

func (n *containerNotes) hold(record *Record) bool {
	previous := n.held
	n.held = record
	if record.entry == nil || record.entry.Err == nil {
		record.notes, n.waiting = append(record.notes, n.waiting...), nil
	}
	return previous == nil || n.yield(previous)
}

// end gives out the last record, and reports whether there was any.
func (n *containerNotes) end() bool {
	n.session.yield = n.yield
	if n.held == nil {
		return false
	}
	n.held.notes = append(n.held.notes, n.waiting...)
	n.session.give(n.held)
	return true
}
