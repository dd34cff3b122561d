package words

import (
	"bytes"
	"strings"

	"github.com/caesura-tts/caesura/engine/internal/text/chars"
	"github.com/caesura-tts/caesura/engine/internal/text/construct"
	"github.com/caesura-tts/caesura/engine/internal/text/lex"
	"github.com/caesura-tts/caesura/engine/internal/text/markdown"
	"github.com/caesura-tts/caesura/engine/internal/text/reading"
)

// Stage is a markdown.Sink. It holds each word until the next has begun.
type Stage struct {
	reading.Options
	next Sink

	run    run
	spaced bool // A space has come since the last text.
	width  int  // of the line so far, in characters

	held, coming Word
	gap          Gap
	loose        looseMarks
	together     stretch

	subtitles bool
	tags      looseTags
	document  document
	skips     skips
}

// stretch is a part of the input whose words belong in one phrase.
type stretch struct {
	reading.Span
	apart bool // from the words around it
}

func (s stretch) holds(w *Word) bool { return w.End > s.Start && w.Start < s.End }

// Start begins a turn.
func (s *Stage) Start(options reading.Options, next Sink) {
	*s = Stage{Options: options, next: next, spaced: true, subtitles: options.Format == reading.Subtitles}
}

// Finish gives out all that is left of the input, which ends at offset end. It
// returns what was skipped after the last word.
func (s *Stage) Finish(end int) []reading.Skip {
	s.endRun()
	s.placeWaiting()
	s.gap.Boundary = reading.NoBoundary
	s.giveRest(end)
	return s.skips.take(end)
}

// Behind is the text that has come last.
func (s *Stage) Behind() construct.Behind {
	const recent = 64
	text, g := s.run.text, &s.gap
	return construct.Behind{
		Run: string(text[max(len(text)-recent, 0):]), Word: s.held.Text[max(len(s.held.Text)-recent, 0):],
		Address: bytes.Contains(text[:min(len(text), recent)], []byte("://")),
		Spaced:  g.Space, NewLine: g.NewLine, Blank: g.Blank, Item: g.Item, Boundary: g.Boundary,
	}
}

// Space ends the word at hand.
func (s *Stage) Space(setting markdown.Setting) {
	s.endRun()
	s.spaced, s.gap.Space = true, true
	if setting&markdown.Indent != 0 {
		s.gap.Indented = true
	}
	if setting&markdown.Enclosed == 0 {
		s.releaseBefore(' ')
	}
}

// LineEnd does so too.
func (s *Stage) LineEnd(blank bool) {
	s.endRun()
	if blank {
		s.blankLine()
	}
	if blank || s.gap.Boundary == reading.Paragraph {
		s.loose.quoted, s.loose.parentheses = false, 0
	}
	if !s.gap.NewLine {
		s.gap.Width = s.width
		s.adoptSounds()
	}
	if s.spaced, s.width = true, 0; s.Lines && !s.OneSentence {
		s.finishLine()
		return
	}
	s.gap.Space, s.gap.NewLine, s.gap.Indented = true, true, false
	s.releaseParagraph()
	s.releaseBefore(' ')
}

// blankLine ends the paragraph, unless the sentence may go on, as it does over
// the end of a page or of a subtitle. Then the next word decides.
func (s *Stage) blankLine() {
	tail := chars.ShapeOf(s.held.Text).Tail
	unfinished := tail == "" || tail == "," || tail == "-" || s.subtitles && (tail == "..." || tail == "…")
	if unfinished && s.ForVoice && s.holding() && !s.held.Literal && s.Format != reading.Chat {
		s.gap.Blank = true
	} else {
		s.mark(reading.Paragraph)
	}
}

// finishLine ends the sentence with what there is. Markup goes on.
func (s *Stage) finishLine() {
	s.placeWaiting()
	if s.gap.Boundary = reading.NoBoundary; s.holding() {
		s.release()
	}
	s.held, s.gap, s.loose, s.together, s.width = Word{}, Gap{}, looseMarks{}, stretch{}, 0
	s.next.Restart()
}

func (s *Stage) mark(b reading.Boundary) {
	s.gap.Boundary = max(s.gap.Boundary, b)
	s.gap.Space = s.gap.Space || b != reading.NoBoundary
}

func (s *Stage) beginItem() {
	s.mark(reading.Sentence)
	s.gap.Item = true
}

// Mark notes structure after the text that has come.
func (s *Stage) Mark(b reading.Boundary, effects construct.Effect) {
	s.endRun()
	s.mark(b)
	g := &s.gap
	if effects&construct.StartsItem != 0 {
		s.beginItem()
	}
	g.opensHeading = g.opensHeading || effects&construct.StartsHeading != 0
	g.Heading = g.Heading || effects&construct.EndsHeading != 0 && !g.opensHeading
	s.releaseParagraph()
}

// Construct acts on one.
func (s *Stage) Construct(x *lex.Lexeme) error {
	switch x.Kind {
	case construct.Unit:
		s.unit(x)
	case construct.Tag:
		s.carry(x)
	case construct.Pause:
		s.pause(x)
	case construct.SoftHyphen:
		s.skips.add(x.Span, reading.Markup)
		s.run.hyphenAt = s.run.end()
	case construct.Keycap:
		s.skips.add(x.Span, reading.Markup)
		if s.width == 0 { // "1️⃣" at the start of a line numbers an item.
			s.beginItem()
		}
		s.Mark(reading.Minor, 0)
	case construct.DocumentStart:
		s.startDocument(x)
	case construct.DocumentEnd:
		s.endDocument(x.Span)
	default:
		s.skip(x)
	}
	if x.Together > 0 {
		s.together = stretch{reading.Span{Start: x.Start, End: x.Start + x.Together}, x.Effects&construct.Apart != 0}
	} else if x.Effects&construct.Loosens != 0 {
		s.together.End = min(s.together.End, x.Start)
	}
	return s.checkTags(x.Start)
}

func (s *Stage) skip(x *lex.Lexeme) {
	has := func(effects construct.Effect) bool { return x.Effects&effects != 0 }
	last := s.run.last()
	// Two letters of a script with no spaces are not parted by what stood between them.
	parts := has(construct.Parts) && !chars.IsUnspaced(last) && !chars.IsForeignPause(last) && (s.spaced || !s.afterWideStop())
	cuts := has(construct.Cuts) || has(construct.Seam) && strings.ContainsRune(chars.Pauses, last)
	if parts || cuts || has(construct.Pictures|construct.Captions|construct.SpaceAfter) || x.Boundary != reading.NoBoundary {
		s.endRun()
	}
	s.skips.add(x.Span, x.Reason)
	s.subtitles = s.subtitles || x.Reason == reading.Cue

	g := &s.gap
	g.Tagged, g.Emoji, g.Caption = g.Tagged || cuts, g.Emoji || has(construct.Pictures), g.Caption || has(construct.Captions)
	if parts || has(construct.Pictures) {
		g.Space, s.spaced = true, false
	}
	if has(construct.SpaceAfter) {
		g.Space, s.spaced = true, s.spaced || !cuts
	}
	if has(construct.Styled) {
		s.run.styledAt, g.Styled = s.run.end(), true
	}
	if has(construct.Owned) {
		s.own(x.End)
	}
	if has(construct.EndsScene) {
		s.endScene(x.Span)
	}
	if x.Boundary != reading.NoBoundary || has(construct.StartsItem) {
		s.Mark(x.Boundary, x.Effects)
	}
}

// endScene sends the news alone if the scene's last word has gone.
func (s *Stage) endScene(separator reading.Span) {
	if s.gap.Released && !s.gap.Scene && !s.document.recording && s.tags.waiting == nil && s.loose.waiting.Text == "" {
		w := Word{Span: separator}
		w.Markup = s.markupOf(&w, "")
		s.next.Alone(&w, &Gap{Boundary: reading.Paragraph, Scene: true})
	}
	s.gap.Scene = true
}

func (s *Stage) afterWideStop() bool {
	return s.run.empty() && chars.IsWideStop(chars.Last(s.held.Text))
}

// unit takes a word that may hold spaces, and touch text on either side.
func (s *Stage) unit(x *lex.Lexeme) {
	s.endRun()
	apart := x.Effects&construct.Apart != 0
	if apart {
		s.mark(reading.Major)
	}
	w := Word{Text: x.Text, Span: x.Span, Literal: x.Effects&construct.Literal != 0, spaced: s.spaced}
	if x.Carried.Written != "" {
		w.tags = []carriedTag{{Carried: x.Carried, covers: len(w.Text)}}
	}
	s.gap.Tagged, s.gap.Space = true, s.gap.Space || x.Effects&construct.SpaceBefore != 0
	s.skips.spoke, s.spaced = x.End, false
	s.withTags(&w)
	s.word(&w)
	s.gap.Tagged, s.gap.Space = true, x.Effects&construct.SpaceAfter != 0
	if apart {
		s.mark(reading.Major)
		s.gap.Styled = true
	}
}

// pause takes a <break>, which belongs to the word before it.
func (s *Stage) pause(x *lex.Lexeme) {
	s.endRun()
	s.skips.add(x.Span, reading.Markup)
	if s.spaced = false; s.gap.Released {
		s.placeWaiting()
	}
	if s.held.Text == "" && !s.document.recording {
		s.tags.openingMS = min(s.tags.openingMS+x.Request.PauseMS, reading.MaxPauseMS)
	}
	s.mark(x.Boundary)
	s.own(x.End)
	if x.Request.Made {
		s.gap.Request, s.gap.Space = s.gap.Request.And(x.Request), true
	}
	if s.gap.Released && x.Request.PauseMS > 0 && !s.document.recording {
		s.sendAlone(x.Span, "") // The word has gone, and the pause must not be lost.
	}
}
