package classid

import (
	"crypto/sha256"
	"encoding/base32"
	"encoding/binary"
	"strconv"
	"strings"

	"github.com/latcat/latcat/internal/form"
)

const fingerprintBytes, hashBytes = 5, 10

var alphabet = base32.NewEncoding("0123456789abcdefghjkmnpqrstvwxyz")

// Of returns the id of the class with this fingerprint and canonical form.
func Of(version int, fingerprint uint64, canonical *form.Form) string {
	var room [256]byte
	text, letter := canonical.Gram().Append(room[:0], &form.Lists), "c"
	if canonical.Structure() != nil {
		text, letter = canonical.AppendPreserved(text), "s"
	}
	if canonical.IsOriented() {
		letter = "p"
	}
	hash := sha256.Sum256(text)
	raw := binary.BigEndian.AppendUint64(room[:0], fingerprint)[:fingerprintBytes]
	raw = append(raw, hash[:hashBytes]...)
	return letter + strconv.Itoa(version) + "-" + alphabet.EncodeToString(raw)
}

// Parse returns the version of an id, and its fingerprint with the trailing bits zero.
func Parse(id string) (version int, fingerprint uint64, ok bool) {
	prefix, body, _ := strings.Cut(id, "-")
	version, versionErr := strconv.Atoi(prefix[min(1, len(prefix)):])
	raw, rawErr := alphabet.DecodeString(body)
	if versionErr != nil || strings.IndexAny(prefix, "csp") != 0 || rawErr != nil || len(raw) != fingerprintBytes+hashBytes {
		return 0, 0, false
	}
	return version, binary.BigEndian.Uint64(raw) &^ (1<<(64-8*fingerprintBytes) - 1), true
}
