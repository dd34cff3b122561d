package questions

import (
	"github.com/caesura-tts/caesura/engine/internal/lang"
	"github.com/caesura-tts/caesura/engine/internal/phrase/hierarchy"
	"github.com/caesura-tts/caesura/engine/internal/prosody"
)

// The answers to question 6. The paper's text had no marks but commas.
const (
	unpunctuated = iota
	comma
	strongMark
	quotationMark

	numPunctuations
)

const maxContentRun = 7

// Context packs the answers to questions 2 to 7, which need only the words.
type Context uint16

// NumContexts is above every Context.
const NumContexts = 1 << 13

func newContext(functionAfterContent, name bool, right lang.Class, run, marks, eighth int) Context {
	c := Context(right) | Context(run)<<3 | Context(marks)<<6 | Context(eighth)<<8
	if functionAfterContent {
		c |= 1 << 11
	}
	if name {
		c |= 1 << 12
	}
	return c
}

// Answers unpacks the context.
func (c Context) Answers() Answers {
	return Answers{
		functionWordType:    float32(c & 7),
		contentRun:          float32(c >> 3 & 7),
		Punctuation:         float32(c >> 6 & 3),
		sentenceEighth:      float32(c >> 8 & 7),
		contentThenFunction: float32(c >> 11 & 1),
		properName:          float32(c >> 12 & 1),
	}
}

// AppendContexts appends the context of each juncture inside the sentence.
func AppendContexts(contexts []Context, s *prosody.Sentence) []Context {
	run, leftName := 0, s.Words[0].Tag != "" && isName(&s.Words[0]) // any first word has a capital
	for i := range len(s.Words) - 1 {
		left, right := &s.Words[i], &s.Words[i+1]
		if run = min(run+1, maxContentRun); left.Class != lang.Content {
			run = 0
		}
		rightName := isName(right)
		contexts = append(contexts, newContext(
			run > 0 && right.Class != lang.Content, leftName || rightName, right.Class,
			run, punctuationOf(s.MarksAt(i)), hierarchy.Eighth(i+1, len(s.Words))))
		leftName = rightName
	}
	return contexts
}

func isName(w *prosody.Word) bool {
	if w.Tag != "" {
		return contentLabel(w.Tag) == name
	}
	return w.Capitalized && w.Class == lang.Content
}

func punctuationOf(marks prosody.Marks) int {
	switch {
	case marks == 0:
		return unpunctuated
	case marks&prosody.Pausing == 0:
		return quotationMark
	case marks&prosody.Pausing == prosody.Comma:
		return comma
	}
	return strongMark
}
