package segment

import (
	"strings"

	"github.com/caesura-tts/caesura/engine/internal/lang"
	"github.com/caesura-tts/caesura/engine/internal/learn/linear"
	"github.com/caesura-tts/caesura/engine/internal/text/chars"
)

// Unlisted knows the languages that have no lists of words of their own. There only
// a bare full stop is in doubt, and a Stop judges it.
func Unlisted(language *lang.Language) bool { return language.Declared || language.Fallback }

// Rules judges a Stop in a language that has no segmenter. It knows no word.
var Rules = &Model{}

// Stop is a bare full stop in an Unlisted language.
type Stop struct {
	before, word, next chars.Shape
	usage, nextUsage   Usage
	role               lang.Role
	writing            *lang.Writing
	count              int
	// learned says that there is a lexicon, so that a word which it lacks is rare.
	learned bool
	// careless says that the sentence began in lower case.
	careless bool
}

// NewStop takes a place whose word ends in a full stop.
func NewStop(language *lang.Language, lexicon Lexicon, c *Context) Stop {
	s := Stop{
		before: chars.ShapeOf(c.Before), word: chars.ShapeOf(c.Word), next: chars.ShapeOf(c.Next),
		writing: language.Writing, count: c.Count, learned: len(lexicon) > 0, careless: chars.ShapeOf(c.Opening[0]).Lower(),
	}
	s.word.Core = WithoutElision(s.word.Core)
	s.role, s.usage, s.nextUsage = s.writing.Role(s.word.Core), lexicon.findWritten(s.word.Core), lexicon.findWritten(s.next.Core)
	return s
}

// WithoutElision takes the article from the likes of "l'avv".
func WithoutElision(word string) string {
	if i := strings.IndexAny(word, "'’"); i > 0 && strings.ContainsRune("lLdD", chars.Last(word[:i])) {
		return strings.TrimLeft(word[i:], "'’")
	}
	return word
}

// A stopKind says what the word before a Stop is.
type stopKind uint32

const (
	afterWord stopKind = iota
	afterRareShortWord
	afterNumber
	afterOrdinal
	afterInitial
	afterAbbreviation
	afterLeading // an abbreviation that was hardly ever seen to end a sentence
	afterTitle
	inDate
)

func (s *Stop) kind() stopKind {
	w, letters := s.word, chars.Letters(s.word.Core)
	ordinary := s.usage != 0 && s.usage&abbreviationFlag == 0
	listed := s.role&lang.Abbreviation != 0
	switch {
	case chars.InDottedDate(s.before, w, s.next):
		return inDate
	case s.writing.IsOrdinal(w.Core) || s.writing.DottedOrdinals && chars.IsRoman(w.Core):
		return afterOrdinal
	case w.Numeric():
		return afterNumber
	case s.role&lang.Title != 0 && (w.Capital() && w.HasLower() || listed && !w.Capital() || !w.Capital() && s.learned && !ordinary || listed && !ordinary),
		s.role&lang.Numbering != 0 && s.next.Numeric():
		return afterTitle
	case w.Capital() && (letters == 1 || chars.IsDoubledCapital(w.Core)):
		return afterInitial
	case s.usage&leadingFlag != 0:
		return afterLeading
	case listed || s.usage&abbreviationFlag != 0 || chars.IsDotted(w.Core),
		letters == 1 && (s.before.Tail == "." || s.next.Initials()),
		(!ordinary || letters == 1 && w.Lower()) && w.SpelledShort(s.writing):
		return afterAbbreviation
	case !ordinary && letters <= longestAbbreviation && w.HasLower():
		return afterRareShortWord
	}
	return afterWord
}

// opener grades the next word's capital: 0 if there is none or it may well be a
// name's, 1 if it more likely opens a sentence, and 2 if it always does.
func (s *Stop) opener() uint32 {
	if !s.next.Capital() || s.next.Tail == "." && chars.Letters(s.next.Core) <= 2 {
		return 0
	}
	if s.nextUsage.opening() == mayOpen && s.nextUsage.lowerShare() >= 2 {
		return 1
	}
	return rank(int(s.nextUsage.opening()), mayOpen+1, alwaysOpens)
}

// Settled says that no weight may overrule the conventions.
func (s *Stop) Settled() bool {
	kind := s.kind()
	return kind >= afterTitle || kind == afterWord && !s.next.Lower() && !s.next.Numeric()
}

// Prior is the log-odds of an end by the conventions alone.
func (s *Stop) Prior() int {
	const strength = 3
	return choose(s.ends(), strength, -strength)
}

func (s *Stop) ends() bool {
	const shortClause = 4 // words; "W 2020 r." is no sentence
	kind, short := s.kind(), chars.Letters(s.word.Core) < longestAbbreviation
	switch {
	case kind >= afterLeading:
		return false
	case s.next.Lower():
		return kind == afterWord && s.careless
	case kind == afterOrdinal:
		return s.opener() > 0
	case kind == afterInitial:
		return s.opener() == 2 || s.opener() == 1 && s.before.Tail == "." && chars.IsDoubledCapital(s.word.Core)
	case kind == afterAbbreviation && s.next.Numeric():
		return false
	case kind == afterAbbreviation:
		measures := s.before.Numeric() && s.next.Capital() && s.next.Tail != "." && (s.count > shortClause || s.role&lang.Unit != 0)
		return s.opener() > 0 || s.next.Capital() && s.role&lang.Closing != 0 || measures && s.nextUsage.opening() != 1
	case kind == afterRareShortWord && short && s.next.Numeric():
		return false
	case kind == afterRareShortWord: // "La Lic. Mora"
		return !s.learned || !short || s.count != 2 || !s.word.Capital() || s.opener() > 0 || chars.Letters(s.before.Core) > 2
	}
	return true
}

// Features appends at most maxFeatures. Shipped models depend on their order.
func (s *Stop) Features(dst []linear.Feature) []linear.Feature {
	var (
		join, join3, join4, bit, hash = linear.Join, linear.Join3, linear.Join4, linear.Bit, linear.Hash

		kind, own = uint32(s.kind()), uint32(spellingOf(s.word.Core))
		next      = join3(bit(s.next.Lower())+2*bit(s.next.Numeric())+4*bit(s.next.Capital()), s.opener(), bit(s.next.Initials()))
		base      = join(kind, next)
		word      = choose(s.usage == 0, 0, hash(lang.Fold(s.word.Core)))
	)
	return linear.Features(dst,
		base,
		join(base, bit(s.ends())),
		join3(base, s.nextUsage.opening(), s.nextUsage.lowerShare()),
		join3(base, own, uint32(min(chars.Letters(s.word.Core), longestAbbreviation))),
		join(base, rank(s.count, 2, 3, 5, 9)),
		join3(base, uint32(spellingOf(s.before.Core)), hash(s.before.Tail)),
		join(base, bit(s.careless)),
		join3(base, hash(s.word.Lead), hash(s.next.Lead)),
		join(kind, word),
		join(base, word),
		join3(kind, own, hash(lang.Fold(s.before.Core))),
		join4(kind, bit(s.next.Capital()), hash(lang.Fold(s.next.Core)), hash(s.next.Tail)),
	)
}

// Unmarked says that a sentence most likely ends here, although a text of a
// sentence a line may have gone on.
func (s *Stop) Unmarked() bool { return s.kind() <= afterOrdinal && s.opener() > 0 }

// ForgetWord makes a word look like one that no list or text has, and says whether
// it was an abbreviation that now looks like any rare word.
func (s *Stop) ForgetWord() bool {
	was := s.kind()
	s.role, s.usage = 0, 0
	return was >= afterAbbreviation && s.kind() == afterRareShortWord
}

// EndsAtStop says whether the sentence ends at the bare full stop of c.Word.
func (m *Model) EndsAtStop(language *lang.Language, c *Context) bool {
	s := NewStop(language, m.lexicon, c)
	if m.weights == nil || s.Settled() {
		return s.ends()
	}
	var space [maxFeatures]linear.Feature
	return s.Prior()*Unit+m.weigh(s.Features(space[:0])) > 0
}

// IsPlainWord says that c.Word is no number and no abbreviation, whatever follows.
// If a capital is known to follow, a word that only the rules judge may be short.
func (m *Model) IsPlainWord(language *lang.Language, c Context, capital bool) bool {
	c.Next = ""
	s := NewStop(language, m.lexicon, &c)
	kind := s.kind()
	return (kind == afterWord || kind == afterRareShortWord && capital && !s.learned) &&
		chars.Letters(s.word.Core) > 1 && (capital || s.role&lang.Numbering == 0)
}

// Opens says that the word has a capital nowhere but at the start of a sentence.
func (m *Model) Opens(word string) bool { return m.lexicon.findWritten(word).opening() == alwaysOpens }
