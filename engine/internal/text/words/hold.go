package words

import (
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/caesura-tts/caesura/engine/internal/lang"
	"github.com/caesura-tts/caesura/engine/internal/text/chars"
	"github.com/caesura-tts/caesura/engine/internal/text/construct"
	"github.com/caesura-tts/caesura/engine/internal/text/reading"
)

// add takes what may be punctuation alone.
func (s *Stage) add(w *Word) {
	s.withTags(w)
	text := w.Text
	if strings.TrimLeftFunc(text, chars.IsPunctuation) == "" || s.cites(text) {
		s.punctuation(w)
	} else {
		s.width -= len(text) - utf8.RuneCountInString(text)
		s.word(w)
		s.loose.followQuotes(text)
	}
	if s.loose.followParentheses(text); s.loose.waiting.Text == "" && !s.gap.Released {
		s.held.Enclosed = s.loose.encloses()
	}
}

// cites says whether text only cites a source for the sentence before it.
func (s *Stage) cites(text string) bool {
	return text[0] == '[' && (s.Plain || !s.Choices.Skips(reading.Citation)) && chars.WithoutCitations(text) == "" &&
		!s.gap.NewLine && s.loose.waiting.Text == "" && strings.ContainsAny(chars.ShapeOf(chars.WithoutCitations(s.held.Text)).Tail, ".!?")
}

// word takes the next word or, if it is that, the rest of the held one.
func (s *Stage) word(next *Word) {
	if !s.gap.OnlySpace() || s.loose.waiting.Text != "" || next.Text[0] >= utf8.RuneSelf {
		if s.rejoin(next) {
			return
		}
		s.attachWaiting(next)
	}
	if s.together.End > s.held.Start {
		s.held.Together = s.together.holds(&s.held)
		inside := s.together.holds(next)
		if s.gap.Together = s.held.Together && inside; s.together.apart && s.held.Together != inside {
			s.mark(reading.Major)
		}
	}
	if s.holding() {
		s.finishHeld(next.Text)
	}
	s.coming = *next
	s.coming.Subtitle, s.coming.Enclosed = s.subtitles, s.loose.encloses()
	s.withOpeningPause(&s.coming)
	s.next.Join(&s.held, &s.gap, &s.coming)
	s.width += len(next.Text) + 1
	s.held, s.gap, s.loose.trailing = s.coming, Gap{}, 0
}

// finishHeld makes the held word ready to go. Next is empty where nothing follows.
func (s *Stage) finishHeld(next string) {
	if w := &s.held; chars.IsDigit(rune(w.Text[len(w.Text)-1])) {
		s.dropLoweredNote(next)
	}
	if w := &s.held; w.tags != nil || w.Literal || s.document.recording || s.document.openTags != nil || s.skips.before(w.End) {
		w.Markup = s.markupOf(w, s.document.take(max(w.End, s.document.owned)))
	}
}

// dropLoweredNote takes the "14" from "in spring.14 Nobody".
func (s *Stage) dropLoweredNote(next string) {
	w := &s.held
	if s.Plain || !s.Choices.Skips(reading.Citation) || w.tags != nil || w.Fenced || next == "" && !s.ForVoice || next != "" && !chars.ShapeOf(next).Capital() {
		return
	}
	if n := construct.LoweredNote(s.Language, w.Text); n > 0 && n <= w.verbatim {
		s.skips.add(reading.Span{Start: w.End - n, End: w.End}, reading.Citation)
		w.Text, w.End = w.Text[:len(w.Text)-n], w.End-n
	}
}

// A word is usually settled by the next. Live text cannot wait for that, so there a
// sentence that has plainly ended is released at once. What decides is a character
// after it, or its own last one, never the end of a piece.

// holding says that there is a word which has not been sent.
func (s *Stage) holding() bool { return s.held.Text != "" && !s.gap.Released }

// mayRelease is false where more that belongs to the word may follow.
func (s *Stage) mayRelease() bool {
	return s.Previews && !s.Lines && !s.OneSentence && s.holding() && s.loose.waiting.Text == "" && !s.document.recording && s.tags.depth == 0
}

func (s *Stage) releaseBefore(next rune) {
	if s.mayRelease() && s.next.EndsBefore(&s.held, next) {
		s.release()
	}
}

func (s *Stage) releaseParagraph() {
	if s.gap.Boundary == reading.Paragraph && s.mayRelease() {
		s.release()
	}
}

// release sends the held word as the last of its sentence. It stays held, as context.
func (s *Stage) release() {
	s.finishHeld("")
	s.next.End(&s.held, &s.gap)
	s.gap.Released, s.gap.Request = true, reading.Request{}
}

// rejoin adds to the held word the rest of it, which a tag or a line end cut off.
func (s *Stage) rejoin(next *Word) bool {
	g := &s.gap
	if !s.holding() || s.loose.waiting.Text != "" || g.parted() || len(s.held.Text)+len(next.Text) > reading.MaxWordBytes {
		return false
	}
	switch {
	case g.Tagged && !g.Space && continuesWord(s.held.Text, next.Text):
	case g.NewLine && g.hyphenated && unicode.IsLetter(chars.First(next.Text)):
	case g.NewLine && s.wrapsAtHyphen(chars.ShapeOf(next.Text)):
		if s.onlyWrapped(chars.ShapeOf(next.Text)) {
			s.held.trimEnd(utf8.RuneLen(chars.Last(s.held.Text)))
		}
	default:
		return false
	}
	if g.NewLine {
		s.held.Wrapped = g.Width
	}
	next.spaced = false
	s.held.join(next)
	s.gap = Gap{}
	s.width += len(next.Text)
	return true
}

// continuesWord knows the halves of "un<emphasis>fair</emphasis>" and "<spell>AB</spell>'s".
func continuesWord(held, next string) bool {
	first := chars.First(next)
	if chars.IsUnspaced(first) || chars.IsUnspaced(chars.Last(held)) {
		return false
	}
	word := chars.ShapeOf(held)
	return !strings.ContainsAny(word.Tail, chars.Pauses) || len(word.Tail) == 1 && chars.IsDigit(chars.Last(word.Core)) && chars.IsDigit(first)
}

func (s *Stage) wrapsAtHyphen(next chars.Shape) bool {
	const narrowestColumn = 20
	last := chars.Last(s.held.Text)
	if last != '-' && last != '‐' || s.Plain || s.Format == reading.Chat || s.held.Fenced || next.Lead != "" {
		return false
	}
	return chars.IsAlphanumeric(chars.Last(strings.TrimSuffix(s.held.Text, string(last)))) && chars.IsAlphanumeric(chars.First(next.Core)) &&
		s.Language.Writing.Role(next.Core)&lang.Coordinator == 0 &&
		(next.Lower() || !s.gap.Blank && (s.gap.Width >= narrowestColumn || len(s.held.Text) == len("E-")) || !next.HasLower())
}

// onlyWrapped tells "regu-lation" from "well-known", "state-of-the-art" and "anti-Soviet".
func (s *Stage) onlyWrapped(next chars.Shape) bool {
	head, w := chars.ShapeOf(strings.TrimSuffix(s.held.Text, "‐")), s.Language.Writing
	sameCase := next.Lower() || !head.HasLower() && !next.HasLower() && !strings.ContainsAny(next.Core, chars.Digits)
	return sameCase && unicode.IsLetter(chars.Last(head.Core)) && len(head.Core) > 1 && !strings.Contains(head.Core+next.Core, "-") &&
		w.Role(head.Core)&lang.Hyphenated == 0 && !w.CompoundEnds[next.Core]
}
