package segment

import (
	"encoding/binary"
	"maps"
	"slices"
	"strings"
	"unicode"

	"github.com/caesura-tts/caesura/engine/internal/text/chars"
)

// Tally counts a word in text whose sentence ends are known. Dotted then counts only
// the full stops inside a sentence.
type Tally struct {
	Counts
	// Final counts the full stops that end a sentence, and GoesOn those of Dotted
	// before a comma, a number or lower case.
	Final, GoesOn int
}

// Entry is a word of a lexicon.
type Entry struct {
	Word  string
	Usage Usage
	// Worth orders the words of a lexicon that cannot hold them all.
	Worth int
}

// Entry sums up the counts. Its Usage is zero for a word that is not worth keeping.
func (t *Tally) Entry(word string) Entry {
	const (
		fewest = 3
		// A short word is kept before a long one, lest it be taken for an abbreviation.
		shortWorth = 8
	)
	letters, seen := chars.Letters(word), t.Bare+t.Dotted+t.Final
	cased, short := strings.ContainsFunc(word, unicode.IsLower), letters <= longestAbbreviation
	if seen == 0 || !cased && letters > 2 || !short && t.Initial == 0 && seen < fewest && t.GoesOn == 0 {
		return Entry{}
	}
	e := Entry{word, t.capitals(), choose(short, shortWorth*seen, seen+2*t.Initial)}
	inside := t.Dotted >= 2 && t.Dotted > 2*t.Final || t.GoesOn > 0 && 3*t.GoesOn >= t.Dotted+t.Final && (short || t.GoesOn > 1)
	if inside && letters <= longestAbbreviation+1 && 2*t.Dotted > t.Bare {
		e.Usage, e.Worth = e.Usage|abbreviationFlag, shortWorth*shortWorth*seen
		if t.Dotted >= 2*fewest && t.Dotted >= 20*t.Final && t.Dotted >= t.Bare && letters > 1 {
			e.Usage |= leadingFlag
		}
	}
	return e
}

// LexiconOf keeps, of two entries with one hash, that which is worth more.
func LexiconOf(entries []Entry) Lexicon {
	kept := map[uint32]Entry{}
	for _, e := range entries {
		if rival, ok := kept[key(e.Word)]; !ok || e.Worth > rival.Worth {
			kept[key(e.Word)] = e
		}
	}
	var lexicon Lexicon
	for _, k := range slices.Sorted(maps.Keys(kept)) {
		lexicon = binary.BigEndian.AppendUint32(lexicon, k|uint32(kept[k].Usage))
	}
	return lexicon
}
