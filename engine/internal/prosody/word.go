package prosody

import (
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/caesura-tts/caesura/engine/internal/lang"
)

// Marks is a set of kinds of punctuation.
type Marks uint16

// The kinds of punctuation.
const (
	Comma Marks = 1 << iota
	Semicolon
	Colon
	Dash
	Period
	Question
	Exclamation
	Ellipsis
	Bracket
	Quote

	NumMarks = 10

	// Pausing is the punctuation at which a rule would break.
	Pausing = Comma | Semicolon | Colon | Dash | Period | Question | Exclamation | Ellipsis | Bracket
)

// Word is a spoken word with its features.
type Word struct {
	Text  string // as written, with its punctuation
	Core  string // Text without the punctuation around it; Text itself if that is all it is
	Lower string // Core in lower case, with straight apostrophes
	// Tag is the caller's part of speech, or empty.
	Tag string
	// KnownSyllables is 0 until the caller or Sentence.Syllables sets it.
	KnownSyllables int

	// Before and After are the punctuation around Core. The full stop of an
	// abbreviation is not punctuation.
	Before, After Marks
	Class         lang.Class
	Capitalized   bool
	// Glued says that the next word follows with no space.
	Glued bool
	// Constraint applies to the juncture after the word.
	Constraint Constraint
}

// NewWord analyses a word that has its punctuation attached.
func NewWord(language *lang.Language, text string) Word {
	start, end := coreRange(text)
	w := Word{Text: text, Core: text[start:end], Before: MarksOf(text[:start]), After: MarksOf(text[end:])}
	if start == end {
		w.Core, w.Before, w.After = text, 0, MarksOf(text)
	}
	w.Lower = lang.Fold(w.Core)
	first, _ := utf8.DecodeRuneInString(w.Core)
	w.Capitalized = unicode.IsUpper(first)
	w.Class = language.Class(w.Lower)
	if w.After&Period != 0 && start != end && text[end] == '.' && language.Writing.IsAbbreviation(w.Lower) {
		w.After &^= Period
	}
	return w
}

// Repunctuate replaces the punctuation after the word.
func (w *Word) Repunctuate(punctuation string) {
	if start, end := coreRange(w.Text); start < end {
		if strings.HasPrefix(w.Text[end:], ".") && w.After&(Period|Ellipsis) == 0 && !strings.HasPrefix(punctuation, ".") {
			end++ // an abbreviation keeps its full stop
		}
		w.Text = w.Text[:end]
	}
	w.Text += punctuation
	w.After = MarksOf(punctuation)
}

// Chars counts the word's code points.
func (w *Word) Chars() int { return utf8.RuneCountInString(w.Text) }

// Gap counts the spaces between the word and the next.
func (w *Word) Gap() int {
	if w.Glued {
		return 0
	}
	return 1
}

// MarksAt is the punctuation between word i and the next.
func (s *Sentence) MarksAt(i int) Marks {
	marks := s.Words[i].After
	if i+1 < len(s.Words) {
		marks |= s.Words[i+1].Before
	}
	return marks
}

// Punctuated says whether pausing punctuation stands between word i and the next.
func (s *Sentence) Punctuated(i int) bool { return s.MarksAt(i)&Pausing != 0 }

// MarksOf classifies a run of punctuation.
func MarksOf(punctuation string) Marks {
	var marks Marks
	for _, r := range punctuation {
		marks |= markOf(r)
	}
	if marks&Period != 0 && strings.Count(punctuation, ".") > 1 {
		marks = marks&^Period | Ellipsis
	}
	return marks
}

func markOf(r rune) Marks {
	switch r {
	case ',', '，', '、', '،':
		return Comma
	case ';', '；', '؛':
		return Semicolon
	case ':', '：':
		return Colon
	case '-', '–', '—', '―':
		return Dash
	case '.', '。', '।', '॥', '۔', '．':
		return Period
	case '?', '？', '؟', '¿':
		return Question
	case '!', '！', '¡':
		return Exclamation
	case '…':
		return Ellipsis
	case '(', ')', '[', ']', '{', '}', '（', '）', '【', '】', '〔', '〕', '［', '］':
		return Bracket
	case '"', '\'', '`', '“', '”', '‘', '’', '„', '‚', '«', '»', '‹', '›', '「', '」', '『', '』', '《', '》', '〈', '〉':
		return Quote
	}
	return 0
}

func coreRange(text string) (start, end int) {
	end = len(text)
	for start < end {
		r, size := utf8.DecodeRuneInString(text[start:])
		if !surrounds(r) || r == '-' && start+1 < end && isDigit(text[start+1]) {
			break
		}
		start += size
	}
	for start < end {
		r, size := utf8.DecodeLastRuneInString(text[:end])
		if !surrounds(r) {
			break
		}
		end -= size
	}
	return start, end
}

func surrounds(r rune) bool {
	if 'a' <= r && r <= 'z' {
		return false
	}
	return markOf(r) != 0 || unicode.IsSpace(r)
}

func isDigit(b byte) bool { return '0' <= b && b <= '9' }
