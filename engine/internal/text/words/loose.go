package words

import (
	"strings"
	"unicode"

	"github.com/caesura-tts/caesura/engine/internal/text/chars"
	"github.com/caesura-tts/caesura/engine/internal/text/reading"
)

// maxLooseBytes bounds the lone punctuation on either side of a word. More
// makes a word of its own.
const maxLooseBytes = 64

// looseMarks is the state of punctuation that stands alone.
type looseMarks struct {
	waiting  Word // for the next word
	dots     bool // waiting is dots after a full stop, which may go either way
	trailing int  // bytes added to the held word
	quoted   bool // A double quote is open.
	// parentheses counts those that are open in the paragraph, and the wide brackets
	// in which Chinese and Japanese quote.
	parentheses int
}

func (l *looseMarks) encloses() bool { return l.quoted || l.parentheses > 0 }

func (l *looseMarks) followQuotes(text string) {
	if i := strings.LastIndexFunc(text, chars.IsDoubleQuote); i >= 0 {
		l.quoted = !strings.ContainsFunc(text[:i], chars.IsAlphanumeric) ||
			strings.HasPrefix(text[i:], `"`) && !l.quoted && chars.IsUnspaced(chars.Last(text[:i]))
	}
}

func (l *looseMarks) followParentheses(text string) {
	for _, r := range text {
		switch r {
		case '(', '（', '「', '『', '【', '《':
			l.parentheses++
		case ')', '）', '」', '』', '】', '》':
			l.parentheses = max(l.parentheses-1, 0)
		}
	}
}

// punctuation gives marks that stand alone to the held word or keeps them for the next.
func (s *Stage) punctuation(marks *Word) {
	l, r := &s.loose, chars.First(marks.Text)
	if s.repeatsStop(marks) {
		s.skips.add(marks.Span, reading.Markup)
		return
	}
	lineStart := s.width == 0
	s.width += 2
	if s.gap.Blank {
		s.mark(reading.Paragraph)
	}
	if chars.IsBullet(r) && (r != '·' || lineStart) || marks.Text == "-" && lineStart {
		s.beginItem()
	}
	dot := marks.Text == "." && marks.spaced && (l.dots || l.waiting.Text == "" && strings.HasSuffix(s.held.Text, ".") && l.trailing == 0)
	if l.dots && !dot || len(l.waiting.Text)+len(marks.Text) > maxLooseBytes {
		s.placeWaiting()
	}
	forward := dot || l.waiting.Text != "" || s.looksForward(marks.Text)
	if strings.ContainsFunc(marks.Text, chars.IsDoubleQuote) {
		l.quoted = forward
	}
	if l.waiting.join(marks); forward {
		l.dots = dot
	} else {
		s.placeWaiting()
	}
}

// repeatsStop knows the rest of "？！" in live text, where the word went at the first mark.
func (s *Stage) repeatsStop(marks *Word) bool {
	return s.gap.Released && !s.gap.Space && marks.tags == nil && s.loose.waiting.Text == "" && chars.Only(marks.Text, chars.WideStops+"”」』）")
}

func (s *Stage) looksForward(marks string) bool {
	r := chars.First(marks)
	switch {
	case !s.holding() || s.gap.Boundary >= reading.Sentence:
		return true
	case s.gap.Space && !s.Lines && !s.OneSentence && s.next.EndsBefore(&s.held, ' '):
		return true
	case chars.IsDash(r) && (s.Language.Declared || s.Language.Fallback): // It opens speech, or says who spoke.
		return strings.ContainsRune(".!?…؟", chars.Last(strings.TrimRightFunc(s.held.Text, chars.IsCloser)))
	case chars.IsDash(r):
		return strings.ContainsRune(".!?", chars.Last(s.held.Text)) && s.gap.NewLine
	case marks == ",,": // a typewriter's „
		return true
	case chars.IsDoubleQuote(r):
		return r == '„' || r != '”' && !s.loose.quoted && len(marks) <= len("“")
	}
	return (chars.IsOpening(r) || r == '‘') && !strings.ContainsFunc(marks, chars.IsClosing)
}

// placeWaiting gives the waiting marks to the held word or, failing that, makes them a word.
func (s *Stage) placeWaiting() {
	l := &s.loose
	if l.waiting.Text == "" {
		return
	}
	marks := l.waiting
	l.waiting, l.dots = Word{}, false
	if size := len(marks.Text) + 1; s.holding() && l.trailing+size <= maxLooseBytes && len(s.held.Text)+size <= reading.MaxWordBytes {
		s.held.join(&marks)
		l.trailing += size
		s.gap.Space, s.gap.Emoji = s.gap.parted(), false
	} else {
		s.word(&marks)
		s.gap.Space = true
	}
}

// attachWaiting puts the waiting marks before the next word. A bullet goes unspoken.
func (s *Stage) attachWaiting(next *Word) {
	l := &s.loose
	if r := chars.First(next.Text); chars.IsBullet(r) && r != '·' {
		s.beginItem()
	}
	// A full stop and three spaced dots: the next sentence starts with an omission.
	omission := l.waiting.Text == ". . ." && unicode.IsUpper(chars.First(next.Text)) && s.gap.Boundary == reading.NoBoundary
	if l.dots && !omission || len(l.waiting.Text)+1+len(next.Text) > reading.MaxWordBytes {
		s.placeWaiting()
		s.gap.Space = true
	}
	marks := l.waiting
	l.waiting, l.dots = Word{}, false
	if s.gap.Item && !s.Plain {
		if chars.Only(marks.Text, chars.Bullets+" ") {
			s.dropStart(&marks, len(marks.Text))
		}
		if rest := strings.TrimLeft(next.Text, chars.Bullets+" "); rest != "" && rest != next.Text {
			s.dropStart(next, len(next.Text)-len(rest))
		}
	}
	if marks.Text == "" && marks.tags == nil {
		return
	}
	if marks.Text != "" && marks.Start == s.held.End {
		s.gap.Space = false
	}
	marks.join(next)
	marks.Marks, marks.Fenced = len(marks.Text)-len(next.Text), next.Fenced
	*next = marks
}

// dropStart takes n bytes of bullets from a word. Where it cannot tell what they
// were written as, they stay in its span.
func (s *Stage) dropStart(w *Word, n int) {
	switch {
	case w.tags != nil:
	case n == len(w.Text):
		s.skips.add(w.Span, reading.Markup)
	case len(w.Text) == w.End-w.Start:
		s.skips.add(reading.Span{Start: w.Start, End: w.Start + n}, reading.Markup)
		w.Start += n
	}
	w.trimStart(n)
}
