package session

import (
	"context"
	"errors"
	"strings"

	"github.com/caesura-tts/caesura/engine"
	"github.com/caesura-tts/caesura/engine/wire"
	caesurav1 "github.com/caesura-tts/caesura/gen/go/caesura/v1"
	"github.com/caesura-tts/caesura/server/internal/fault"
)

// phraseSentence answers one sentence, in the engine's form and the wire's. A
// fault in the sentence is an *engine.InputError.
func (s *settings) phraseSentence(ctx context.Context, given *caesurav1.Sentence) (engine.Phrasing, *caesurav1.Phrasing, error) {
	sentence, err := wire.Sentence(given)
	if err != nil {
		return engine.Phrasing{}, nil, err
	}
	phrasing, err := s.phraser.Sentence(ctx, sentence)
	if err != nil {
		return engine.Phrasing{}, nil, err
	}
	spans := spanCounter{unit: s.unit}
	if s.unit != utf8Bytes {
		spans.add(writtenForm(sentence))
	}
	message, err := s.wirePhrasing(phrasing, &spans)
	message.Id = given.GetId()
	return phrasing, message, err
}

// sentenceError is the result for a sentence at fault, or nil if err is no
// fault of the sentence's.
func sentenceError(id string, err error) *caesurav1.SentenceError {
	bad, ok := errors.AsType[*engine.InputError](err)
	if !ok {
		return nil
	}
	return &caesurav1.SentenceError{Id: id, Field: bad.Field, Message: fault.Sendable(bad.Reason)}
}

// writtenForm is the text that a sentence's spans count in.
func writtenForm(sentence engine.Sentence) string {
	if len(sentence.Words) == 0 {
		return sentence.Text
	}
	texts := make([]string, len(sentence.Words))
	for i := range sentence.Words {
		texts[i] = sentence.Words[i].Text
	}
	return strings.Join(texts, " ")
}
