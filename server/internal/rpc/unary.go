package rpc

import (
	"context"

	"google.golang.org/protobuf/encoding/protowire"
	"google.golang.org/protobuf/proto"

	"github.com/caesura-tts/caesura/engine"
	caesurav1 "github.com/caesura-tts/caesura/gen/go/caesura/v1"
	"github.com/caesura-tts/caesura/server/internal/admission"
	"github.com/caesura-tts/caesura/server/internal/fault"
)

// Phrase answers a text or a batch of sentences.
func (s *Service) Phrase(ctx context.Context, request *caesurav1.PhraseRequest) (*caesurav1.PhraseResponse, error) {
	response, err := s.phrase(ctx, request)
	return response, fault.Status(err)
}

func (s *Service) phrase(ctx context.Context, request *caesurav1.PhraseRequest) (*caesurav1.PhraseResponse, error) {
	switch {
	case request.GetConfig().GetLive() != nil:
		return nil, fault.BadField("config.live", "only PhraseStream answers live")
	case request.GetText() != "" && len(request.GetSentences()) > 0:
		return nil, fault.BadField("sentences", "give text or sentences, not both")
	}
	if err := admission.CheckBatch(len(request.GetSentences())); err != nil {
		return nil, err
	}
	settings, err := newSettings(s.engine.Load(), request.GetConfig())
	if err != nil {
		return nil, err
	}
	b := &batch{settings: settings, limit: s.maxResponseBytes, account: admission.AccountOf(ctx)}
	if err := b.begin(ctx, proto.Size(request)); err != nil {
		return nil, err
	}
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
	return b.response(ctx)
}

// batch gathers a unary response, and gives up as soon as it is too large.
type batch struct {
	settings *settings
	account  *admission.Account
	// The results of a large request go to the spool, and others to results.
	spool       *admission.Spool
	results     []*caesurav1.SentenceResult
	document    *document
	size, limit int
	// estimate is the memory that was claimed for the answer.
	estimate int64
	// answered is where the last phrasing ends.
	answered int64
}

// begin makes a small request a single step. It has claimed nothing for its
// results, so it must not wait between steps with them in hand.
func (b *batch) begin(ctx context.Context, requestBytes int) error {
	if b.account.Arriving() {
		b.spool, b.estimate = &b.account.Results, admission.AnswerCost(requestBytes, b.limit)
		return nil
	}
	b.estimate = admission.Backlog{}.PhrasingCost(requestBytes, b.settings.config.NBest)
	return b.account.Work(ctx, b.estimate, false)
}

// step starts the next step of a large request, which keeps so much between steps.
func (b *batch) step(ctx context.Context, cost, kept int64) error {
	if b.spool == nil {
		return nil
	}
	if err := b.account.Keep(ctx, kept); err != nil {
		return err
	}
	return b.account.Work(ctx, cost, true)
}

func (b *batch) phraseText(ctx context.Context, text string) error {
	running := newRunningText(b.settings, b.settings.phraser, b.addPhrasing)
	nBest := b.settings.config.NBest
	for text != "" {
		slice := text[:min(len(text), sliceBytes)]
		text = text[len(slice):]
		pending := backlogOf(running, false)
		if err := b.step(ctx, pending.PhrasingCost(len(slice), nBest), pending.KeepingCost()); err != nil {
			return err
		}
		if err := running.write(ctx, slice); err != nil {
			return err
		}
	}
	rest, err := running.flush(ctx) // The last step's cost covers it.
	if err != nil || b.size == 0 || b.answered == rest.GetEnd() {
		return err
	}
	return b.extendLast(ctx, rest.GetEnd())
}

// extendLast has the last phrasing cover the rest, with no acknowledgement to hold it.
func (b *batch) extendLast(ctx context.Context, end int64) error {
	if b.spool == nil {
		b.results[len(b.results)-1].GetPhrasing().Span.End = end
		return nil
	}
	if err := b.step(ctx, admission.ConversionCost(b.spool.LastSize()), 0); err != nil {
		return err
	}
	last, err := b.spool.Pop()
	if err != nil {
		return err
	}
	last.GetPhrasing().Span.End = end
	return b.spool.Add(last, proto.Size(last))
}

func (b *batch) phraseSentences(ctx context.Context, sentences []*caesurav1.Sentence) error {
	for _, sentence := range sentences {
		if err := b.step(ctx, admission.SentenceCost(sentence, b.settings.config.NBest), 0); err != nil {
			return err
		}
		phrasing, wire, err := b.settings.phraseSentence(ctx, sentence)
		if err == nil {
			err = b.addPhrasing(phrasing, wire)
		} else if bad := sentenceError(sentence.GetId(), err); bad != nil {
			err = b.add(&caesurav1.SentenceResult{Result: &caesurav1.SentenceResult_Error{Error: bad}})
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
	b.answered = wire.GetSpan().GetEnd()
	return b.add(&caesurav1.SentenceResult{Result: &caesurav1.SentenceResult_Phrasing{Phrasing: wire}})
}

func (b *batch) add(result *caesurav1.SentenceResult) error {
	size := proto.Size(result)
	if err := b.grow(size); err != nil {
		return err
	}
	if b.spool != nil {
		return b.spool.Add(result, size)
	}
	b.results = append(b.results, result)
	return nil
}

// grow counts one more field of the response, with its tag and length.
func (b *batch) grow(bytes int) error {
	if b.size += 1 + protowire.SizeBytes(bytes); b.size > b.limit {
		return fault.ResponseTooLarge(b.limit, "send less at a time, or use PhraseStream")
	}
	held := admission.SpooledCost(b.size)
	if b.spool == nil {
		held = admission.ConversionCost(b.size)
	}
	return b.account.Exceed(held - b.estimate)
}

func (b *batch) response(ctx context.Context) (*caesurav1.PhraseResponse, error) {
	rendered, err := b.document.finish()
	if err != nil {
		return nil, err
	}
	if err := b.grow(len(rendered)); err != nil {
		return nil, err
	}
	if err := b.step(ctx, admission.ConversionCost(len(rendered)), 0); err != nil {
		return nil, err
	}
	return &caesurav1.PhraseResponse{Results: b.results, Rendered: rendered}, nil
}
