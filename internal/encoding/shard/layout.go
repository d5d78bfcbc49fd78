package shard

import (
	"encoding/hex"
	"encoding/json"
	"errors"
	"hash/crc32"
)

// Max is the most shards in a split. Each is an open file while it is written.
const Max = 4096

// HeaderStart begins the first line, and GramKey the last field of any other.
const (
	HeaderStart = `{"shard":`
	GramKey     = `,"gram":`
)

// A Header is the first line.
type Header struct {
	Number   int    `json:"shard"`
	Of       int    `json:"shards"`
	Split    string `json:"split"`
	Count    int    `json:"count"`
	Checksum uint32 `json:"crc32"`
}

// Add counts a line, without its end.
func (h *Header) Add(line []byte) {
	h.Count, h.Checksum = h.Count+1, crc32.Update(h.Checksum, crc32.IEEETable, line)
}

// ParseHeader reads and checks a first line.
func ParseHeader(line []byte) (h Header, err error) {
	err = json.Unmarshal(line, &h)
	if _, notHex := hex.DecodeString(h.Split); err != nil || notHex != nil || h.Split == "" || h.Number < 1 || h.Number > h.Of || h.Of > Max {
		return h, errors.New("the header of the shard is damaged; split again")
	}
	return h, nil
}

// An Origin is the fields of a line that come before its Gram matrix.
type Origin struct {
	File   string `json:"file"`
	Line   int    `json:"line"`
	Record int    `json:"record"`
	Name   string `json:"name"`
	// Data and History are JSON objects, or empty.
	Data    json.RawMessage `json:"data"`
	History json.RawMessage `json:"history"`
	// Preserve is the lattice's structure, which a Writer takes from the lattice.
	Preserve json.RawMessage `json:"preserve"`
}
