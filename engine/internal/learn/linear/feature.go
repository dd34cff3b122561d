package linear

import "slices"

// Feature is the hash of a template and its values. Trained models depend on
// these hashes, so changing one means training again.
type Feature uint32

// Hash is 32-bit FNV-1a.
func Hash(s string) uint32 {
	h := uint32(2166136261)
	for i := range len(s) {
		h = (h ^ uint32(s[i])) * 16777619
	}
	return h
}

// Join hashes two values into one.
func Join(a, b uint32) uint32 {
	h := (uint64(a)<<32 | uint64(b)) * 0x9E3779B97F4A7C15
	return uint32((h ^ h>>32) * 0xD6E8FEB86659FD93 >> 32)
}

// Join3 hashes three values into one.
func Join3(a, b, c uint32) uint32 { return Join(Join(a, b), c) }

// Join4 hashes four values into one.
func Join4(a, b, c, d uint32) uint32 { return Join(Join(a, b), Join(c, d)) }

// Features fills dst with one feature a value. A value's place in the list is
// its template.
func Features(dst []Feature, values ...uint32) []Feature {
	dst = dst[:0]
	for template, value := range values {
		dst = append(dst, Feature(Join(uint32(template+1), value)))
	}
	return dst
}

// Bit is a truth as a value.
func Bit(b bool) uint32 {
	if b {
		return 1
	}
	return 0
}

// Dropout removes about one feature in eight, in place, so that a model learns
// not to lean on any one of them. The same salt removes the same features.
func Dropout(features []Feature, salt uint32) []Feature {
	return slices.DeleteFunc(features, func(f Feature) bool { return Join(uint32(f), salt)%8 == 0 })
}
