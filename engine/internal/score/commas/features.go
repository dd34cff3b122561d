package commas

import (
	"cmp"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/caesura-tts/caesura/engine/internal/lang"
	"github.com/caesura-tts/caesura/engine/internal/learn/linear"
	"github.com/caesura-tts/caesura/engine/internal/prosody"
)

// word is what the features ask of one. Model files depend on these hashes.
type word struct {
	self, stem, ending, lastLetter uint32
	// kind stands in for a part of speech, which most languages here have no tagger for.
	kind uint32
	// marks follow the word.
	marks prosody.Marks
	class lang.Class
	// isCommon is true of function words, and of words short enough to be such.
	isCommon bool
	// toMark and fromMark count the words up to the next pausing mark and since the
	// last, this one included. The sentence's edges count as marks.
	toMark, fromMark uint8
}

// Sentence is one that is ready for its features.
type Sentence []word

// reach is the furthest that the features look for a mark.
const reach = 40

// NewSentence summarizes the words and their punctuation.
func NewSentence(s *prosody.Sentence) Sentence {
	words := make(Sentence, len(s.Words))
	for i := range words {
		words[i] = summarize(&s.Words[i], i == 0)
		words[i].marks, words[i].fromMark, words[i].toMark = s.MarksAt(i), 1, 1
		if i > 0 && !words.punctuated(i-1) {
			words[i].fromMark = min(words[i-1].fromMark+1, reach)
		}
	}
	for i := len(words) - 2; i >= 0; i-- {
		if !words.punctuated(i) {
			words[i].toMark = min(words[i+1].toMark+1, reach)
		}
	}
	return words
}

func (s Sentence) punctuated(i int) bool { return s[i].marks&prosody.Pausing != 0 }

// Marks is the punctuation between word i and the next.
func (s Sentence) Marks(i int) prosody.Marks { return s[i].marks }

func summarize(w *prosody.Word, first bool) word {
	const shortLetters, stemLetters = 3, 4
	text := w.Lower
	if strings.ContainsFunc(text, unicode.IsDigit) {
		text = strings.Map(func(r rune) rune {
			if unicode.IsDigit(r) {
				return '0'
			}
			return r
		}, text)
	}
	// A character of Chinese, Japanese or Korean says as much as three letters.
	letters, worth := []rune(text), 1
	if r, _ := utf8.DecodeRuneInString(text); unicode.In(r, unicode.Han, unicode.Hiragana, unicode.Katakana, unicode.Hangul) {
		worth = 3
	}
	ending := func(size int) uint32 { return linear.Hash(string(letters[max(len(letters)-(size+worth-1)/worth, 0):])) }
	summary := word{
		self: linear.Hash(text), stem: linear.Hash(string(letters[:min(len(letters), stemLetters/worth)])),
		ending: ending(4), lastLetter: ending(1),
		class: w.Class, isCommon: w.Class != lang.Content || len(letters)*worth <= shortLetters,
	}
	switch {
	case w.Capitalized && !first && w.Class == lang.Content:
		summary.kind = 1
	case summary.isCommon:
		summary.kind = summary.self
	default:
		summary.kind = ending(2)
	}
	return summary
}

func (s Sentence) at(i int) *word {
	if i < 0 || i >= len(s) {
		return &word{class: lang.Class(lang.NumClasses)}
	}
	return &s[i]
}

// lengths sorts a count of words into a few sizes.
var lengths = [reach + 1]uint32{0, 1, 2, 3, 4, 5, 5, 6, 6, 7, 7, 7, 8, 8, 8, 8, 9, 9, 9, 9, 9, 9}

func sizeOf(words uint8) uint32 { return cmp.Or(lengths[words], 10) }

// Features describes the juncture after word i, which is not the last. They see the
// sentence's other punctuation, and no pausing mark of the juncture's own.
func (s Sentence) Features(dst []linear.Feature, i int) []linear.Feature {
	join, join3, join4 := linear.Join, linear.Join3, linear.Join4
	l3, l2, l, r, r2, r3 := s.at(i-2), s.at(i-1), &s[i], &s[i+1], s.at(i+2), s.at(i+3)
	// The stretches between the juncture and the nearest marks on its two sides.
	start, end := i+1-int(l.fromMark), i+int(r.toMark)
	opener, second, closer, beyond := &s[start], s.at(start+1), &s[end], s.at(end+1)
	before, after := sizeOf(l.fromMark), sizeOf(r.toMark)
	opened, closed := uint32(s.at(start-1).marks&prosody.Pausing), uint32(closer.marks&prosody.Pausing)
	if end == len(s)-1 {
		closed = 0
	}
	var previousOpener uint32
	if start > 0 {
		previousOpener = s[start-int(s[start-1].fromMark)].kind
	}
	classes := func(a, b, c *word) uint32 { return join3(uint32(a.class), uint32(b.class), uint32(c.class)) }
	dst = linear.Features(dst, 0,
		l.self, r.self, l2.self, r2.self, l.ending, r.ending, l.stem, r.stem, l.lastLetter, r.lastLetter,
		join(l.self, r.kind), join(l.kind, r.self), join(l.kind, r.kind), join(r.self, r2.self), join(l2.self, l.self),
		join(r.kind, r2.kind), join(l2.kind, l.kind), join(l.lastLetter, r.stem), join(r.kind, r2.ending),
		join3(r.kind, r2.kind, uint32(r3.class)), join(r.kind, r3.kind), join(l2.kind, r.kind),
		join(classes(l3, l2, l), r.kind), join(classes(r, r2, r3), l.kind), join(classes(l3, l2, l), classes(r, r2, r3)),
		join3(r.kind, linear.Bit(l.kind == r2.kind), linear.Bit(l2.kind == r2.kind)),
		join(uint32(l.marks&prosody.Quote), uint32(r.class)),
		join(before, opened), join(after, closed), join4(before, after, opened, closed),
		join3(before, opened, r.kind), join3(after, closed, r.kind), join3(min(before, 4), opened, l.kind), join3(min(after, 4), closed, r2.kind),
		join3(opener.kind, opened, before), join3(opener.kind, opened, r.kind), join3(opener.kind, second.kind, opened),
		join4(opener.kind, opened, uint32(l.class), uint32(r.class)), join(opener.ending, opened),
		join(previousOpener, r.kind), join(beyond.kind, r.kind), join(beyond.kind, min(after, 5)), join(closer.kind, min(after, 4)),
		join(linear.Bit(opener.kind == r.kind), linear.Bit(beyond.kind == r.kind)),
	)
	// Whether each side holds a clause shows in its function words.
	const window = 8
	template := uint32(len(dst))
	for side, words := range [...]Sentence{s[max(start, i-window):i], s[i+2 : max(min(end+1, i+2+window), i+2)]} {
		var present uint32
		for _, w := range words {
			if present |= 1 << w.class; w.isCommon {
				dst = append(dst, linear.Feature(join4(template, uint32(side), w.self, uint32(r.class))))
			}
		}
		dst = append(dst, linear.Feature(join4(template+1, uint32(side), present, r.kind)))
	}
	return dst
}
