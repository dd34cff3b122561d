package sentences

import (
	"strings"

	"github.com/caesura-tts/caesura/engine/internal/lang"
	"github.com/caesura-tts/caesura/engine/internal/text/chars"
	"github.com/caesura-tts/caesura/engine/internal/text/reading"
	"github.com/caesura-tts/caesura/engine/internal/text/words"
)

// In `"Run!" Mr. Hale shouted.` only the verb shows that the sentence goes on. So
// the last word of such a quotation, and the words after it, wait in
// Stage.quotation for a verb of speech.

// followDialogue takes a sentence's first word. Many languages open speech with a
// dash, or a hyphen that looks like a bullet, and mark its end with nothing.
func (s *Stage) followDialogue(gap *words.Gap, first *words.Word) {
	goesOn := s.dialogue && !gap.NewLine && gap.Boundary != reading.Paragraph
	s.dialogue = s.byUnicode() && (goesOn || gap.Item || chars.IsDash(chars.First(first.Text)))
}

// maxSpeakerWords is the most words between a quotation and its verb.
const maxSpeakerWords = 4

// endsQuotedCry knows a question, a shout or a trailing off before a closing quote.
func endsQuotedCry(word string) bool {
	tail := chars.ShapeOf(word).Tail
	marks := strings.TrimRightFunc(tail, chars.IsCloser)
	return strings.ContainsAny(tail[len(marks):], chars.DoubleQuotes+"'’‘") &&
		(strings.ContainsRune("!?…", chars.Last(marks)) || strings.HasSuffix(marks, "..."))
}

func (s *Stage) send() {
	if len(s.quotation) > 0 {
		s.quotation = append(s.quotation, s.settled)
	} else {
		s.next.Settle(&s.settled)
	}
}

func (s *Stage) endQuotation() {
	for i := range s.quotation {
		s.next.Settle(&s.quotation[i])
	}
	s.quotation = s.quotation[:0]
}

// seekSpeaker takes each word after a quotation until it can tell.
func (s *Stage) seekSpeaker(next chars.Shape) {
	speaker := s.quotation[1:]
	class, role := next.Class(s.Language), s.Language.Writing.Role
	if len(speaker) == 0 {
		if next.Lead != "" || next.Tail != "" && next.Tail != "." || class == lang.Conjunction || class == lang.Preposition || class == lang.General {
			s.endQuotation()
		}
		return
	}
	first, last := chars.ShapeOf(speaker[0].Text), speaker[len(speaker)-1]
	firstClass := first.Class(s.Language)
	switch {
	case last.Boundary >= reading.Sentence || next.Lead != "" || strings.ContainsAny(chars.ShapeOf(last.Text).Tail, ",;:"):
	case role(next.Core)&lang.Reporting != 0 && class != lang.Pronoun:
		// "She" and "The" would be in lower case in a tag: `"Why?" She said nothing.`
		named := s.Language.Writing.IsAlwaysCapital(first.Core) || firstClass != lang.Pronoun && firstClass != lang.Determiner
		if named || next.Tail != "" {
			s.quotation[0].Boundary = reading.NoBoundary
		}
	case len(speaker) < maxSpeakerWords && (class == lang.Content && firstClass == lang.Determiner || s.precedesVerb(next)):
		return
	}
	s.endQuotation()
}

// precedesVerb knows the rest of a speaker's name, and an adverb.
func (s *Stage) precedesVerb(word chars.Shape) bool {
	w := s.Language.Writing
	return w.NameParticles[word.Core] || word.Initials() ||
		word.Class(s.Language) == lang.Content && (word.Capital() || w.AdverbEndings.End(word.Core))
}
