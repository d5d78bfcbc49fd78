package index

import (
	"encoding/binary"
	"math"
	"math/big"
	"strings"
)

// FingerprintBits is how much of a fingerprint is indexed. A canonical ID
// carries these bits, and so can be looked up as well.
const FingerprintBits = 40

// FingerprintTerm returns the term for the leading bits of a fingerprint.
func FingerprintTerm(fingerprint uint64) string {
	return string(binary.BigEndian.AppendUint64(nil, fingerprint)[:FingerprintBits/8])
}

// numberBits is how much of a number its term has.
const numberBits = 24

// NumberTerm returns a term that never decreases as x grows: the sign, the
// exponent and the 24 leading bits. Close numbers may share a term, so a range
// of terms holds all the matches and the exact test removes the rest.
func NumberTerm(x *big.Rat) string {
	if x.Sign() == 0 {
		return "\x01"
	}
	var fraction float64
	var exponent int
	if x.IsInt() && x.Num().BitLen() <= numberBits {
		fraction, exponent = math.Frexp(float64(x.Num().Int64()))
	} else {
		rounded := new(big.Float).SetMode(big.ToZero).SetPrec(numberBits).SetRat(x)
		exponent = rounded.MantExp(rounded)
		fraction, _ = rounded.Float64()
	}
	size := uint64(uint32(int32(exponent))^1<<31)<<numberBits | uint64(math.Abs(fraction)*(1<<numberBits))
	if x.Sign() < 0 {
		return string(binary.BigEndian.AppendUint64(nil, 1<<56-1-size))
	}
	return string(binary.BigEndian.AppendUint64(nil, 2<<56|size))
}

// longestValue is the length of the longest value of the user's data that is indexed.
const longestValue = 100

// LongValue stands in a term for any longer one.
const LongValue = "\xff"

// DataTerm returns the term for a key and value of the user's data, both in lower case.
// The terms of one key are those from the value "" up to LongValue.
func DataTerm(key, value string) string {
	if len(value) > longestValue {
		value = LongValue
	}
	return strings.ReplaceAll(key[:min(len(key), longestValue)], "\x00", "") + "\x00" + value
}
