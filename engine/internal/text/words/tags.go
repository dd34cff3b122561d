package words

import (
	"fmt"
	"slices"
	"strings"

	"github.com/caesura-tts/caesura/engine/internal/text/construct"
	"github.com/caesura-tts/caesura/engine/internal/text/lex"
	"github.com/caesura-tts/caesura/engine/internal/text/reading"
	"github.com/caesura-tts/caesura/engine/internal/text/ssml"
)

// A word owns the inline tags around it: end tags go to the word before them, and
// all others to the word after, on which they act. The rules that find sentences
// and the models see only the words.

// maxWordTags bounds the tags that one word carries.
const maxWordTags = 1000

// carriedTag is markup at a place in a word's text.
type carriedTag struct {
	construct.Carried
	// It stands in for Text[at:at+covers].
	at, covers                int
	spacedBefore, spacedAfter bool
}

// looseTags is the state of the inline tags that no word has yet.
type looseTags struct {
	waiting []carriedTag
	span    reading.Span
	depth   int // of elements that await their end tags
	// openingMS is a pause that came before any word.
	openingMS int
}

func (s *Stage) carry(x *lex.Lexeme) {
	s.endRun()
	t, tag := &s.tags, x.Carried
	if len(t.waiting) == 0 {
		t.span = x.Span
	}
	t.waiting, t.span.End = append(t.waiting, carriedTag{Carried: tag, spacedBefore: s.spaced && s.width > 0}), x.End
	s.spaced, s.skips.spoke = false, x.End
	s.gap.Tagged, s.gap.Space = true, s.gap.Space || tag.Kind == ssml.Empty
	if tag.Kind == ssml.End && len(t.waiting) == 1 {
		s.adoptTags()
	}
	if tag.Nests && tag.Kind == ssml.Start {
		t.depth++
	} else if tag.Nests && tag.Kind == ssml.End && t.depth > 0 {
		t.depth--
	}
	s.mark(x.Boundary)
}

func (s *Stage) checkTags(at int) error {
	if len(s.held.tags)+len(s.loose.waiting.tags)+len(s.tags.waiting) > maxWordTags {
		return fmt.Errorf("more than %d tags stand around one word, at byte %d", maxWordTags, at)
	}
	return nil
}

// adoptTags gives the waiting tags to the held word, if it can take them.
func (s *Stage) adoptTags() {
	if len(s.tags.waiting) > 0 && s.holding() && s.loose.waiting.Text == "" {
		tags := Word{Span: s.tags.span}
		s.withTags(&tags)
		s.held.join(&tags)
	}
}

// adoptSounds keeps a "[laughs]" at the end of a line with that line.
func (s *Stage) adoptSounds() {
	if !slices.ContainsFunc(s.tags.waiting, func(t carriedTag) bool { return !t.Sound }) {
		s.adoptTags()
	}
}

// withTags puts the waiting tags before a word.
func (s *Stage) withTags(w *Word) {
	if t := &s.tags; len(t.waiting) > 0 {
		t.waiting[len(t.waiting)-1].spacedAfter = w.spaced
		w.tags, w.Start, t.waiting = append(t.waiting, w.tags...), t.span.Start, nil
	}
}

// withOpeningPause gives the first word a <break> that came before it. Only SSML
// has a place for that.
func (s *Stage) withOpeningPause(w *Word) {
	if pauseMS := s.tags.openingMS; pauseMS > 0 {
		w.tags = append([]carriedTag{{Carried: construct.Carried{SSML: fmt.Sprintf(`<break time="%dms"/>`, pauseMS)}}}, w.tags...)
		s.tags.openingMS = 0
	}
}

// join adds what follows the word.
func (w *Word) join(next *Word) {
	if w.Text == "" && w.tags == nil {
		*w = *next
		return
	}
	if next.spaced && w.Text != "" {
		w.Text += " "
	}
	for _, tag := range next.tags {
		tag.at += len(w.Text)
		w.tags = append(w.tags, tag)
	}
	w.Text, w.End, w.verbatim = w.Text+next.Text, next.End, next.verbatim
	w.Literal = next.Literal || w.Literal && next.Text == ""
}

// trimStart drops the first n bytes of the text, and keeps the tags.
func (w *Word) trimStart(n int) {
	for i := range w.tags {
		tag := &w.tags[i]
		tag.at, tag.covers = max(tag.at-n, 0), max(tag.at+tag.covers-n, 0)-max(tag.at-n, 0)
	}
	w.Text = w.Text[n:]
}

// trimEnd drops the last n bytes of the text, and keeps the tags.
func (w *Word) trimEnd(n int) {
	w.Text = w.Text[:len(w.Text)-n]
	for i := range w.tags {
		tag := &w.tags[i]
		tag.at = min(tag.at, len(w.Text))
		tag.covers = min(tag.covers, len(w.Text)-tag.at)
	}
}

// tagged writes the text with its tags, as they were written or as SSML.
func (w *Word) tagged(asSSML bool) string {
	var out strings.Builder
	space := func(wanted bool) {
		if wanted && out.Len() > 0 && !strings.HasSuffix(out.String(), " ") {
			out.WriteByte(' ')
		}
	}
	text := func(text string) {
		if asSSML {
			text = ssml.Escape(text)
		}
		out.WriteString(text)
	}
	done := 0
	for _, tag := range w.tags {
		text(w.Text[done:max(done, tag.at)])
		space(tag.spacedBefore)
		if asSSML {
			out.WriteString(tag.SSML)
		} else {
			out.WriteString(tag.Written)
		}
		space(tag.spacedAfter)
		done = max(done, tag.at+tag.covers)
	}
	text(w.Text[done:])
	return out.String()
}

// markupOf takes the word's share of a document, if one is being recorded.
func (s *Stage) markupOf(w *Word, share string) *Markup {
	m := &Markup{Unpunctuated: w.Literal, Skipped: s.skips.take(w.End)}
	if w.tags != nil {
		if m.TaggedText, m.SSML = w.tagged(false), w.tagged(true); m.TaggedText == w.Text {
			m.TaggedText = ""
		}
	}
	if s.document.recording {
		m.SSML = share
	}
	m.OpenTags = s.document.follow(m.SSML)
	return m
}

// giveRest sends the held word with all the markup up to offset end or, if there
// is no such word, the markup alone.
func (s *Stage) giveRest(end int) {
	s.placeWaiting()
	s.adoptTags()
	switch d := &s.document; {
	case s.holding():
		s.own(end)
		s.release()
	case d.recording:
		at := reading.Span{Start: d.from, End: end}
		if share := d.take(end); len(s.tags.waiting) > 0 || audible(share) {
			s.sendAlone(at, share)
		} else {
			d.follow(share)
		}
	case len(s.tags.waiting) > 0:
		s.sendAlone(s.tags.span, "")
	}
}

// sendAlone sends the waiting tags and pause with no word.
func (s *Stage) sendAlone(at reading.Span, share string) {
	w, gap := Word{Span: at}, Gap{Boundary: reading.Sentence}
	s.withTags(&w)
	w.Markup = s.markupOf(&w, share)
	if s.gap.Released || s.document.recording {
		gap.Request = s.gap.Request
	}
	s.gap.Request = reading.Request{}
	s.next.Alone(&w, &gap)
}
