package sentences

import (
	"strings"
	"unicode"

	"github.com/caesura-tts/caesura/engine/internal/lang"
	"github.com/caesura-tts/caesura/engine/internal/prosody"
	"github.com/caesura-tts/caesura/engine/internal/text/chars"
	"github.com/caesura-tts/caesura/engine/internal/text/reading"
	"github.com/caesura-tts/caesura/engine/internal/text/segment"
	"github.com/caesura-tts/caesura/engine/internal/text/words"
)

// place is what is known when a word's successor has come.
type place struct {
	*lang.Language
	before, word, next chars.Shape
	first              string // the sentence's first word
	allCapitals        bool
	segmenter          *segment.Model
}

func (c *place) opener() bool {
	if c.Declared { // It has no word classes.
		return c.next.Capital() && c.next.HasLower() && c.segmenter.Opens(c.next.Core)
	}
	return c.next.Opens(c.Language, c.allCapitals)
}

// byUnicode says that the language's segmenter, if any, judges only bare full stops.
func (s *Stage) byUnicode() bool { return segment.Unlisted(s.Language) || s.segmenter == segment.Rules }

// freshCapital says that the next word has a capital that its being a noun, a
// shout or "I" does not explain.
func (c *place) freshCapital() bool {
	if c.allCapitals || c.Writing.CapitalNouns {
		return c.opener()
	}
	return c.next.Capital() && !c.nextIsI()
}

func (c *place) nextIsI() bool { return c.Writing.IsAlwaysCapital(c.next.Core) }

// judge says what the words on both sides make of the juncture.
func (s *Stage) judge(held *words.Word, gap *words.Gap, next string, numbered bool) reading.Boundary {
	if held.Fenced || gap.Boundary >= reading.Sentence || s.numberBefore(held.Text, next) {
		return reading.NoBoundary
	}
	if last := chars.Last(held.Text); *gap == (words.Gap{}) && !numbered && chars.IsUnspaced(last) && unicode.IsLetter(last) {
		return reading.NoBoundary // between two words of a script with no spaces
	}
	word := withoutOmission(chars.WithoutCitations(held.Text))
	if held.Literal { // Of "<spell>K. L. M.</spell>" the last part counts.
		word = withoutFinalDelimiter(held.Text)
		word = word[strings.LastIndexByte(word, ' ')+1:]
	}
	c := place{Language: s.Language, before: chars.ShapeOf(s.before), word: chars.ShapeOf(word), next: chars.ShapeOf(next), first: s.opening[0], segmenter: s.segmenter}
	c.allCapitals = !c.word.HasLower() && !c.next.HasLower() && !c.before.HasLower()
	switch {
	case numbered || s.plainlyEnds(held, gap, next) || s.endsSentence(&c, held, gap, word, next):
		return reading.Sentence
	case gap.NewLine && s.Format == reading.Chat:
		return c.atChatLineEnd()
	case c.word.Tail != "" && isForeign(s.Language, c.word):
		return reading.Major
	case gap.Caption && c.word.Tail == "" && c.next.Capital():
		return reading.Sentence
	case gap.NewLine && held.Subtitle:
		return c.atCueEnd()
	case gap.NewLine && gap.Indented && s.list.inItem && c.next.Lower(): // An item goes on.
	case gap.NewLine && !gap.Blank:
		apart := gap.Emoji || gap.Styled || s.list.inItem && !gap.Indented
		if c.word.Tail == "" && (c.next.Numeric() || c.next.Tail == ":") || !s.next.Bound(held.Text, next) || apart && c.word.Numeric() {
			return c.atLineEnd(s.layout, apart)
		}
	case gap.Emoji:
		return c.atEmoji()
	case c.word.Tail == ":" && s.ForVoice && gap.Space && (s.list.inItem || gap.Styled) && !held.Together:
		return reading.Major // after an item's label
	}
	return reading.NoBoundary
}

// plainlyEnds makes whole sentences end where live ones are released.
func (s *Stage) plainlyEnds(held *words.Word, gap *words.Gap, next string) bool {
	return s.EndsBefore(held, 0) || gap.Space && (s.EndsBefore(held, ' ') || s.EndsBefore(held, chars.First(next)))
}

// EndsBefore says whether a word ends its sentence whatever comes after next.
func (s *Stage) EndsBefore(held *words.Word, next rune) bool {
	last := chars.Last(held.Text)
	switch {
	case !s.ForVoice || held.Fenced || held.Literal:
		return false
	case last == '.':
		return unicode.IsUpper(next) && s.endsBeforeCapital(held.Text) || !held.Enclosed && s.endsFirstOfChat(held.Text, next)
	case held.Enclosed:
		return false
	case chars.IsWideStop(last):
		return true
	case chars.IsUnspaced(next):
		return s.byUnicode() && !s.dialogue && !s.numberBefore(held.Text, "") && endsBeforeUnspaced(held.Text, next)
	case s.dialogue: // Who spoke may follow.
		return false
	case next != ' ' || last != '?' && last != '!' && last != '؟':
		return false
	}
	word := chars.ShapeOf(held.Text)
	if strings.Contains(word.Core, "://") || strings.HasPrefix(word.Tail, " ") && !s.byUnicode() {
		return false
	}
	factorial := word.Numeric() && s.count == 1 || len(word.Core) == 1 && word.Lower()
	name := word.Capital() && s.Language.Writing.Role(word.Core)&lang.Exclaimed != 0
	return word.Tail != "!" || !factorial && !name
}

// endsBeforeCapital leaves a short name to the next word, as in "77 Mass. Ave.".
func (s *Stage) endsBeforeCapital(held string) bool {
	word := chars.ShapeOf(held)
	if s.byUnicode() {
		return word.Tail == "." && word.Lower() && s.segmenter.IsPlainWord(s.Language, s.context(held, ""), true)
	}
	if s.numberBefore(held, "") || s.mayCredit(word) || inOtherScript(word) || s.count > 1 && word.Capital() && len(word.Core) <= len("Calif") {
		return false
	}
	return s.segmenter.EndsBeforeCapital(s.Language, held)
}

// endsSentence says whether the words on both sides show that a sentence ends.
// Word is the held word's text, as far as it counts.
func (s *Stage) endsSentence(c *place, held *words.Word, gap *words.Gap, word, next string) bool {
	marks := strings.TrimRightFunc(c.word.Tail, chars.IsCloser)
	switch {
	case s.byUnicode():
		return s.endsByUnicode(c, word, next)
	case strings.ContainsRune(chars.ForeignStops, chars.Last(marks)), chars.ReadOneByOne(word, next) && !s.Language.Writing.DottedOrdinals:
		return true
	case s.credits(c):
		return false
	case !strings.ContainsAny(marks, ".!?…"):
		return gap.OnlySpace() && s.endsUnmarked(held, next)
	case inOtherScript(c.word):
		return !c.next.Lower() && !c.word.Initials()
	}
	return s.segmenterEnds(word, next)
}

// mayCredit knows the "feat." of "Stay feat. Mikky Ekko" and "(dir. Agnès Varda)". That
// of "quite a feat." follows a word in lower case, and that of "20 ft." a number.
func (s *Stage) mayCredit(word chars.Shape) bool {
	if word.Tail != "." || s.Language.Writing.Role(word.Core)&lang.Credit == 0 {
		return false
	}
	before := chars.ShapeOf(s.before)
	if word.Lead != "" || before.Tail != "" {
		return true
	}
	role := s.Language.Writing.Role(word.Core)
	measures := role&lang.Unit != 0 && (before.Numeric() || s.Language.Writing.Role(before.Core)&(lang.Numeral|lang.Unit) != 0)
	named := word.Capital() && role&lang.Numbering != 0 // "Ed."
	return !measures && !named && (before.Capital() && s.count > 2 || before.Class(s.Language) == lang.Content && !before.Lower() || s.Language.Writing.Works[before.Core])
}

// credits wants a name after it. That of a band may start with an article, after a bracket.
func (s *Stage) credits(c *place) bool {
	return s.mayCredit(c.word) && (!c.opener() || c.word.Lead != "" || c.before.Capital() && c.next.Class(s.Language) == lang.Determiner)
}

// endsUnmarked finds a sentence whose writer left out its full stop.
func (s *Stage) endsUnmarked(held *words.Word, next string) bool {
	if unicode.IsLower(chars.First(next)) || strings.HasSuffix(held.Text, ",") ||
		!s.ForVoice || s.Lines || s.OneSentence || held.Fenced || held.Literal || held.Together {
		return false
	}
	return !s.byUnicode() && s.segmenterEnds(held.Text, next) && !s.next.Bound(held.Text, next)
}

func (s *Stage) segmenterEnds(word, next string) bool {
	context := s.context(word, next)
	return s.segmenter.Ends(s.Language, &context)
}

// withoutOmission takes an editor's "[…]" from the end of a word, since it hides the word's own mark.
func withoutOmission(word string) string {
	return strings.TrimSuffix(strings.TrimSuffix(word, " […]"), " [...]")
}

// withoutFinalDelimiter uncovers a full stop that a formula or a span for the
// voice holds, as in "$$x = 1.$$".
func withoutFinalDelimiter(unit string) string {
	for _, delimiter := range []string{"$$", "$", `\]`, `\)`, ">>"} {
		body, ok := strings.CutSuffix(unit, delimiter)
		if body = strings.TrimRight(body, " "); ok && strings.HasSuffix(body, ".") && !strings.HasSuffix(body, "..") {
			return body
		}
	}
	return unit
}

// isForeign knows a word in another script that ends in a pause. The models of
// English and German know no such words, so punctuation decides. A declared
// language's phraser reads any script, and every mark that package prosody knows.
func isForeign(language *lang.Language, s chars.Shape) bool {
	if language.Declared && prosody.MarksOf(s.Tail)&prosody.Pausing != 0 {
		return false
	}
	return strings.ContainsAny(s.Tail, chars.ForeignPauses) || inOtherScript(s) && strings.ContainsAny(s.Tail, ",;:!?—")
}

func inOtherScript(s chars.Shape) bool {
	r := chars.Last(s.Core)
	return r >= 0x0370 && chars.IsAlphanumeric(r) && !unicode.In(r, unicode.Latin, unicode.Inherited, unicode.Common)
}
