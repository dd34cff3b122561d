package rpc

import (
	"context"

	"google.golang.org/protobuf/encoding/protowire"
	"google.golang.org/protobuf/proto"

	caesurav1 "github.com/caesura-tts/caesura/gen/go/caesura/v1"
	"github.com/caesura-tts/caesura/server/internal/admission"
	"github.com/caesura-tts/caesura/server/internal/fault"
	"github.com/caesura-tts/caesura/server/internal/session"
)

// Phrase answers a text or a batch of sentences.
func (s *Service) Phrase(ctx context.Context, request *caesurav1.PhraseRequest) (*caesurav1.PhraseResponse, error) {
	if err := admission.CheckBatch(len(request.GetSentences())); err != nil {
		return nil, fault.Status(err)
	}
	results := &budgetedResults{
		account: admission.AccountOf(ctx), limit: s.maxResponseBytes,
		requestBytes: proto.Size(request), nBest: int(request.GetConfig().GetNBest()),
	}
	response, err := session.Phrase(ctx, s.engine.Load(), request, results)
	return response, fault.Status(err)
}

// budgetedResults gathers a unary response within the memory budget, and gives
// up as soon as it is too large.
type budgetedResults struct {
	account             *admission.Account
	requestBytes, nBest int
	// The results of a large request go to the spool, and others stay in memory.
	spool       *admission.Spool
	memory      session.InMemory
	size, limit int
	// estimate is the memory that was claimed for the answer.
	estimate int64
}

// Begin makes a small request a single step. It has claimed nothing for its
// results, so it must not wait between steps with them in hand.
func (b *budgetedResults) Begin(ctx context.Context) error {
	if b.account.Arriving() {
		b.spool, b.estimate = &b.account.Results, admission.AnswerCost(b.requestBytes, b.limit)
		return nil
	}
	b.estimate = admission.Backlog{}.PhrasingCost(b.requestBytes, b.nBest)
	return b.account.Work(ctx, b.estimate, false)
}

// step starts the next step of a large request, which keeps so much between steps.
func (b *budgetedResults) step(ctx context.Context, cost, kept int64) error {
	if b.spool == nil {
		return nil
	}
	if err := b.account.Keep(ctx, kept); err != nil {
		return err
	}
	return b.account.Work(ctx, cost, true)
}

func (b *budgetedResults) BeforeText(ctx context.Context, unansweredBytes, newBytes int) error {
	pending := admission.Backlog{Bytes: unansweredBytes}
	return b.step(ctx, pending.PhrasingCost(newBytes, b.nBest), pending.KeepingCost())
}

func (b *budgetedResults) BeforeSentence(ctx context.Context, sentence *caesurav1.Sentence) error {
	return b.step(ctx, admission.SentenceCost(sentence, b.nBest), 0)
}

func (b *budgetedResults) Add(result *caesurav1.SentenceResult) error {
	size := proto.Size(result)
	if err := b.grow(size); err != nil {
		return err
	}
	if b.spool != nil {
		return b.spool.Add(result, size)
	}
	return b.memory.Add(result)
}

func (b *budgetedResults) AmendLast(ctx context.Context, amend func(*caesurav1.Phrasing)) error {
	if b.spool == nil {
		return b.memory.AmendLast(ctx, amend)
	}
	if err := b.step(ctx, admission.ConversionCost(b.spool.LastSize()), 0); err != nil {
		return err
	}
	last, err := b.spool.Pop()
	if err != nil {
		return err
	}
	amend(last.GetPhrasing())
	return b.spool.Add(last, proto.Size(last))
}

func (b *budgetedResults) Finish(ctx context.Context, response *caesurav1.PhraseResponse) error {
	rendered := len(response.GetRendered())
	if err := b.grow(rendered); err != nil {
		return err
	}
	if err := b.step(ctx, admission.ConversionCost(rendered), 0); err != nil {
		return err
	}
	return b.memory.Finish(ctx, response)
}

// grow counts one more field of the response, with its tag and length.
func (b *budgetedResults) grow(bytes int) error {
	if b.size += 1 + protowire.SizeBytes(bytes); b.size > b.limit {
		return fault.ResponseTooLarge(b.limit, "send less at a time, or use PhraseStream")
	}
	held := admission.SpooledCost(b.size)
	if b.spool == nil {
		held = admission.ConversionCost(b.size)
	}
	return b.account.Exceed(held - b.estimate)
}
