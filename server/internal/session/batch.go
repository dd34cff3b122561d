package session

import (
	"context"

	"github.com/caesura-tts/caesura/engine"
	caesurav1 "github.com/caesura-tts/caesura/gen/go/caesura/v1"
	"github.com/caesura-tts/caesura/server/internal/fault"
)

// Collector gathers the results of a Phrase call. It hears of each piece of work
// beforehand, and may wait or refuse.
type Collector interface {
	// Begin follows the check of the configuration.
	Begin(ctx context.Context) error
	BeforeText(ctx context.Context, unansweredBytes, newBytes int) error
	BeforeSentence(ctx context.Context, sentence *caesurav1.Sentence) error
	Add(result *caesurav1.SentenceResult) error
	// AmendLast changes the phrasing that was added last.
	AmendLast(ctx context.Context, amend func(*caesurav1.Phrasing)) error
	// Finish puts the results in a response that has all else.
	Finish(ctx context.Context, response *caesurav1.PhraseResponse) error
}

// Phrase answers a text or a batch of sentences.
func Phrase(ctx context.Context, e *engine.Engine, request *caesurav1.PhraseRequest, results Collector) (*caesurav1.PhraseResponse, error) {
	switch {
	case request.GetConfig().GetLive() != nil:
		return nil, fault.BadField("config.live", "only PhraseStream answers live")
	case request.GetText() != "" && len(request.GetSentences()) > 0:
		return nil, fault.BadField("sentences", "give text or sentences, not both")
	}
	settings, err := newSettings(e, request.GetConfig())
	if err != nil {
		return nil, err
	}
	if err := results.Begin(ctx); err != nil {
		return nil, err
	}
	b := &batch{settings: settings, results: results, response: &caesurav1.PhraseResponse{}}
	if b.document, err = settings.format.newDocument(); err != nil {
		return nil, err
	}
	if request.GetText() != "" {
		err = b.phraseText(ctx, request.GetText())
	} else {
		err = b.phraseSentences(ctx, request.GetSentences())
	}
	if err != nil {
		return nil, err
	}
	if b.response.Rendered, err = b.document.finish(); err != nil {
		return nil, err
	}
	if err := results.Finish(ctx, b.response); err != nil {
		return nil, err
	}
	return b.response, nil
}

type batch struct {
	settings  *settings
	results   Collector
	response  *caesurav1.PhraseResponse
	document  *document
	phrasings int
	// answered is where the last phrasing ends.
	answered int64
}

func (b *batch) phraseText(ctx context.Context, text string) error {
	running := newRunningText(b.settings, b.settings.phraser, b.addPhrasing)
	for text != "" {
		slice := text[:min(len(text), SliceBytes)]
		text = text[len(slice):]
		if err := b.results.BeforeText(ctx, running.unanswered(), len(slice)); err != nil {
			return err
		}
		if err := running.write(ctx, slice); err != nil {
			return err
		}
	}
	rest, err := running.flush(ctx) // It counts as part of the last slice's work.
	if b.phrasings == 0 {
		b.response.Skipped = running.skipped
	}
	if err != nil || b.phrasings == 0 || b.answered == rest.GetEnd() {
		return err
	}
	// The last phrasing covers the rest, with no acknowledgement to hold it.
	return b.results.AmendLast(ctx, func(last *caesurav1.Phrasing) {
		last.Span.End = rest.GetEnd()
		if running.skipped != nil {
			last.Skipped = &caesurav1.Skipped{Spans: append(last.GetSkipped().GetSpans(), running.skipped.GetSpans()...)}
		}
	})
}

func (b *batch) phraseSentences(ctx context.Context, sentences []*caesurav1.Sentence) error {
	for _, sentence := range sentences {
		if err := b.results.BeforeSentence(ctx, sentence); err != nil {
			return err
		}
		phrasing, wire, err := b.settings.phraseSentence(ctx, sentence)
		if err == nil {
			err = b.addPhrasing(phrasing, wire)
		} else if bad := sentenceError(sentence.GetId(), err); bad != nil {
			err = b.results.Add(&caesurav1.SentenceResult{Result: &caesurav1.SentenceResult_Error{Error: bad}})
		}
		if err != nil {
			return err
		}
		if err := ctx.Err(); err != nil {
			return err
		}
	}
	return nil
}

func (b *batch) addPhrasing(phrasing engine.Phrasing, wire *caesurav1.Phrasing) error {
	if err := b.document.add(phrasing); err != nil {
		return err
	}
	b.phrasings++
	b.answered = wire.GetSpan().GetEnd()
	return b.results.Add(&caesurav1.SentenceResult{Result: &caesurav1.SentenceResult_Phrasing{Phrasing: wire}})
}

// InMemory is the Collector that never waits or refuses.
type InMemory struct{ results []*caesurav1.SentenceResult }

func (*InMemory) Begin(context.Context) error                               { return nil }
func (*InMemory) BeforeText(context.Context, int, int) error                { return nil }
func (*InMemory) BeforeSentence(context.Context, *caesurav1.Sentence) error { return nil }

func (m *InMemory) Add(result *caesurav1.SentenceResult) error {
	m.results = append(m.results, result)
	return nil
}

func (m *InMemory) AmendLast(_ context.Context, amend func(*caesurav1.Phrasing)) error {
	amend(m.results[len(m.results)-1].GetPhrasing())
	return nil
}

func (m *InMemory) Finish(_ context.Context, response *caesurav1.PhraseResponse) error {
	response.Results = m.results
	return nil
}
