package neural

import (
	"math/bits"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/caesura-tts/caesura/engine/internal/prosody"
	"github.com/caesura-tts/caesura/engine/internal/syntax"
)

// A Feature is the hash of its kind and its value. Model files store features, so
// neither the kinds' numbers nor the hash may change.
type Feature = uint32

const (
	wordKind = iota + 1
	prefixKind
	suffixKind
	formKind
	tagKind
	afterKind
	beforeKind
	sincePunctuationKind
	toPunctuationKind
	toUnfinishedKind
	endKind
	capitalKind
	HintKind // and those after it
)

const hashPrime = 16777619

func ofNumber(kind, value int) Feature {
	return ((2166136261^Feature(kind))*hashPrime ^ Feature(value)) * hashPrime
}

func OfText(kind int, text string) Feature {
	hash := ofNumber(kind, 0)
	for i := range len(text) {
		hash = (hash ^ Feature(text[i])) * hashPrime
	}
	return hash
}

// UnknownDistance takes the place of the distance to the next punctuation in live
// text, so that a word's features do not change as more words come.
var UnknownDistance = ofNumber(toUnfinishedKind, 0)

// capitals is how a word uses case.
type capitals uint8

const (
	lowerCase capitals = iota
	initialCapital
	allCapitals
)

// token is all that the network may know of a word.
type token struct {
	// Name is the word in lower case or its language-neutral tag, and is empty
	// for a word that is hidden.
	Name          string
	Before, After prosody.Marks
	capitals      capitals
	class         uint8
	Syllables     int
	// shortAffixes is for a declared language, where one or two characters may be
	// a particle or an article.
	shortAffixes bool
	// Hints are for the ensemble alone.
	Hints []Feature
}

// Sequence is a sentence, or a part of one, as the network sees it.
type Sequence struct {
	Tokens []token
	// Tagged says that the names are tags.
	Tagged bool
	// open says that the sentence goes on, and live that the distance to the next
	// punctuation is hidden.
	open, Live bool
	// Caseless hides the capitals. It is set when no word is in lower case, so
	// that text in capitals gives the same breaks as text with none.
	Caseless bool
	// behind counts the syllables between the last punctuation and the first token.
	behind int
}

func newToken(s *prosody.Sentence, i int) token {
	w := &s.Words[i]
	t := token{Name: w.Lower, Before: w.Before, After: w.After, class: uint8(w.Class), Syllables: s.Syllables(i)}
	if t.shortAffixes = s.Language.Declared; w.Capitalized {
		if t.capitals = allCapitals; strings.ContainsFunc(w.Core, unicode.IsLower) {
			t.capitals = initialCapital
		}
	}
	return t
}

func hasLowerCase(w prosody.Word) bool { return strings.ContainsFunc(w.Core, unicode.IsLower) }

// NewSequence reuses the memory of spare.
func NewSequence(s *prosody.Sentence, tagged bool, spare []token) (Sequence, error) {
	p := Sequence{Tokens: append(spare[:0], make([]token, len(s.Words))...), Tagged: tagged, open: s.Open, Live: s.Open, Caseless: true}
	for i := range s.Words {
		p.Tokens[i], p.Caseless = newToken(s, i), p.Caseless && !hasLowerCase(s.Words[i])
	}
	if !tagged {
		return p, nil
	}
	tags, err := syntax.UniversalTags(s)
	for i, tag := range tags {
		p.Tokens[i].Name = tag
	}
	return p, err
}

func (p Sequence) Part(from, to int) Sequence {
	p.Tokens, p.open = p.Tokens[from:to], p.open || to < len(p.Tokens)
	return p
}

func (p Sequence) Punctuated(i int) bool {
	marks := p.Tokens[i].After
	if i+1 < len(p.Tokens) {
		marks |= p.Tokens[i+1].Before
	}
	return marks&prosody.Pausing != 0
}

// isBare knows a whole sentence with no case or punctuation, as a recognizer writes it.
func (p Sequence) isBare() bool {
	return !p.Live && !slices.ContainsFunc(p.Tokens, func(t token) bool {
		return t.Before|t.After != 0 || t.capitals != lowerCase && !p.Caseless
	})
}

// Describe calls visit with the features of each word in turn. The first feature
// of a word that is not hidden is its name. Without readsCapitals, the features are
// those of model format 1.
func (p Sequence) Describe(readsCapitals bool, visit func(word int, features []Feature)) {
	features := make([]Feature, 0, 32)
	for start, behind := 0, p.behind; start < len(p.Tokens); behind = 0 {
		end, ahead := start, p.Tokens[start].Syllables
		for ; end < len(p.Tokens)-1 && !p.Punctuated(end); end++ {
			ahead += p.Tokens[end+1].Syllables
		}
		unfinished := p.open && !p.Punctuated(end)
		for i := start; i <= end; i++ {
			t := &p.Tokens[i]
			behind, ahead = behind+t.Syllables, ahead-t.Syllables
			toPunctuation := ofNumber(toPunctuationKind, distance(ahead))
			if readsCapitals && (unfinished || p.Live) {
				toPunctuation = UnknownDistance
			} else if unfinished {
				toPunctuation = ofNumber(toUnfinishedKind, distance(ahead))
			}
			features = append(t.describe(features[:0], p.Tagged, readsCapitals),
				ofNumber(sincePunctuationKind, distance(behind)), toPunctuation)
			if readsCapitals && !p.Caseless && !p.Tagged && t.capitals != lowerCase {
				features = append(features, ofNumber(capitalKind, int(t.capitals)))
			}
			if i == len(p.Tokens)-1 && !p.open {
				features = append(features, ofNumber(endKind, 0))
			}
			visit(i, features)
		}
		start = end + 1
	}
}

func (t *token) describe(features []Feature, tagged, byCharacters bool) []Feature {
	const longWord = 6
	form := min(t.Syllables, longWord)
	switch name := t.Name; {
	case tagged:
		features = append(features, OfText(tagKind, name))
	case name != "":
		features = appendAffixes(append(features, OfText(wordKind, name)), name, byCharacters, t.shortAffixes)
		form |= int(t.class)<<3 | spelling(name)<<6
	}
	features = append(features, ofNumber(formKind, form))
	features = append(features, t.Hints...)
	for marks := uint(t.After); marks != 0; marks &= marks - 1 {
		features = append(features, ofNumber(afterKind, bits.TrailingZeros(marks)))
	}
	for marks := uint(t.Before); marks != 0; marks &= marks - 1 {
		features = append(features, ofNumber(beforeKind, bits.TrailingZeros(marks)))
	}
	return features
}

// appendAffixes adds the suffixes of 1 to 4 characters that leave two, and the
// prefixes of 1, 3 and 5 that leave one. Format 1 counts bytes instead. With
// short, suffixes need leave only one, and there is a prefix of 2.
func appendAffixes(features []Feature, name string, byCharacters, short bool) []Feature {
	starts := func(at int) bool { return !byCharacters || utf8.RuneStart(name[at]) }
	length := len(name)
	if byCharacters {
		length = utf8.RuneCountInString(name)
	}
	for at, size := len(name)-1, 1; at > 0 && size <= 4 && (short || size+1 < length); at-- {
		if starts(at) {
			features, size = append(features, OfText(suffixKind, name[at:])), size+1
		}
	}
	for at, size := 1, 1; at < len(name) && size <= 5; at++ {
		if starts(at) {
			if size%2 == 1 || short && size == 2 {
				features = append(features, OfText(prefixKind, name[:at]))
			}
			size++
		}
	}
	return features
}

// spelling tells numbers and compounds from other words.
func spelling(name string) int {
	switch last := name[len(name)-1]; {
	case '0' <= name[0] && name[0] <= '9', '0' <= last && last <= '9':
		return 1
	case strings.IndexByte(name, '-') > 0:
		return 2
	}
	return 0
}

// distance groups counts of syllables, more coarsely as they grow.
func distance(syllables int) int {
	if syllables < 8 {
		return syllables
	}
	return min(4+syllables/2, 9+syllables/4, 19)
}
