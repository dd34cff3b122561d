package segment

import (
	"encoding/binary"
	"maps"
	"slices"
	"sort"
	"unicode"
	"unicode/utf8"

	"github.com/caesura-tts/caesura/engine/internal/lang"
	"github.com/caesura-tts/caesura/engine/internal/learn/linear"
)

// Usage is how a word is written in running text. It is zero for a rare word.
type Usage uint8

// Counts are of one word, in any case.
type Counts struct {
	Lower int
	// Initial and Medial count it with a capital, after a sentence's closing mark
	// and after a bare word.
	Initial, Medial int
	// Dotted and Bare count it with and without a full stop.
	Dotted, Bare int
	// Tagged counts it in treebanks, and Verb as a finite verb or an infinitive there.
	Tagged, Verb int
}

// The fields of a Usage.
const (
	openingBits      = 0b111 // from 1, a name, to 5, a word whose capital opens a sentence
	lowerShift       = 3     // two bits, from 0, never in lower case, to 3, nearly always
	abbreviationFlag = 1 << 5
	verbFlag         = 1 << 6
	leadingFlag      = 1 << 7 // an abbreviation that hardly ever ends a sentence
)

// Values of the opening bits.
const (
	mayOpen     = 3
	alwaysOpens = 5
)

// Usage sums up the counts.
func (c Counts) Usage() Usage {
	const fewest = 3
	if c.Dotted+c.Bare < fewest {
		return 0
	}
	u := c.capitals()
	if c.Dotted >= 2*fewest && c.Dotted >= 6*c.Bare {
		u |= abbreviationFlag
	}
	if c.Verb > 0 && 4*c.Verb >= c.Tagged {
		u |= verbFlag
	}
	return u
}

// capitals is the part of a Usage that says where the word has a capital.
func (c Counts) capitals() Usage {
	// A word in lower case would have had its capital at the start of a sentence.
	initial := float64(c.Initial) + 0.5 + float64(c.Lower)/20
	u := Usage(1 + rank(initial/(initial+float64(c.Medial)+0.5), 0.25, 0.6, 0.9, 0.985))
	return u | Usage(rank(float64(c.Lower)/float64(c.Lower+c.Medial+1), 0.05, 0.5, 0.9))<<lowerShift
}

func (u Usage) opening() uint32 { return uint32(u & openingBits) }

func (u Usage) lowerShare() uint32 { return uint32(u >> lowerShift & 0b11) }

// common says that the word has a capital hardly anywhere but at a sentence's start.
func (u Usage) common() bool { return u.lowerShare() == 3 }

// rank counts the limits that a value reaches.
func rank[T int | float64](value T, limits ...T) (n uint32) {
	for _, limit := range limits {
		if value >= limit {
			n++
		}
	}
	return n
}

// Lexicon is the table that SegmenterParameters describes.
type Lexicon []byte

const entryBytes = 4

func key(word string) uint32 { return linear.Hash(word) &^ 0xFF }

// NewLexicon takes words as lang.Fold spells them. Of two with one hash, the
// commoner stays.
func NewLexicon(counts map[string]*Counts) Lexicon {
	var entries []Entry
	for _, word := range slices.Sorted(maps.Keys(counts)) {
		if c := counts[word]; c.Usage() != 0 {
			entries = append(entries, Entry{word, c.Usage(), c.Bare})
		}
	}
	return LexiconOf(entries)
}

// findWritten is find for a word in any case. It allocates nothing for ASCII.
func (l Lexicon) findWritten(word string) Usage {
	var space [32]byte
	folded := space[:0]
	for i := range len(word) {
		if word[i] >= utf8.RuneSelf || i == len(space) {
			return l.find(lang.Fold(word))
		}
		folded = append(folded, byte(unicode.ToLower(rune(word[i]))))
	}
	return l.find(string(folded))
}

func (l Lexicon) find(word string) Usage {
	entry := func(i int) uint32 { return binary.BigEndian.Uint32(l[i*entryBytes:]) }
	k, size := key(word), len(l)/entryBytes
	if i := sort.Search(size, func(i int) bool { return entry(i) >= k }); i < size && entry(i)&^0xFF == k {
		return Usage(entry(i))
	}
	return 0
}
