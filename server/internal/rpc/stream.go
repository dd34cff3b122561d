package rpc

import (
	"cmp"
	"context"
	"errors"
	"io"
	"strings"
	"sync"
	"time"

	"google.golang.org/grpc/metadata"
	"google.golang.org/protobuf/proto"

	caesurav1 "github.com/caesura-tts/caesura/gen/go/caesura/v1"
	"github.com/caesura-tts/caesura/server/internal/admission"
	"github.com/caesura-tts/caesura/server/internal/background"
	"github.com/caesura-tts/caesura/server/internal/fault"
	"github.com/caesura-tts/caesura/server/internal/guard"
	"github.com/caesura-tts/caesura/server/internal/session"
)

const (
	// resumesHeader is sent by a client that replays pending text elsewhere. A
	// drain leaves that text alone, since a flush would end its sentence early.
	resumesHeader = "caesura-resumes"
	// wordWait is how long a drain waits for the rest of a word from any other
	// client. It outlasts a language model's usual gap between tokens.
	wordWait = 2 * time.Second
)

// PhraseStream answers requests in a goroutine of their own, since nothing can
// interrupt its wait for the next. This goroutine watches the clock and the drain.
func (s *Service) PhraseStream(wire caesurav1.CaesuraService_PhraseStreamServer) error {
	// The header tells a client that reconnects that it was let in.
	if err := wire.SendHeader(nil); err != nil {
		return err
	}
	stream := &timedStream{
		maxResponseBytes: s.maxResponseBytes,
		resumes:          len(metadata.ValueFromIncomingContext(wire.Context(), resumesHeader)) > 0,
		account:          admission.AccountOf(wire.Context()),
		idle:             time.NewTimer(time.Hour),
	}
	stream.session = session.NewStream(s.engine.Load(), s.maxResponseBytes, func(response *caesurav1.PhraseStreamResponse) error {
		stream.answered(response)
		return wire.Send(response)
	})
	stream.idle.Stop()
	defer stream.end()
	finished := background.Run(func() error { return stream.receive(wire) })
	return fault.Status(stream.watch(wire.Context(), finished, s.drain))
}

// timedStream adds to a session the things that happen when no request comes.
type timedStream struct {
	mu               sync.Mutex
	session          *session.Stream
	maxResponseBytes int
	resumes          bool
	account          *admission.Account
	ended            bool
	idle             *time.Timer
	lastRequest      time.Time
	lastText         time.Time
	// largeSentence is the request in hand, if it is one.
	largeSentence *caesurav1.Sentence
}

var errEnded = errors.New("the stream has ended")

// locked gives an action the session to itself. Nothing runs after one that fails.
func (t *timedStream) locked(action func() error) error {
	t.mu.Lock()
	defer t.mu.Unlock()
	if t.ended {
		return errEnded
	}
	t.ended = true // stays so after a panic
	err := action()
	t.ended = err != nil
	return err
}

func (t *timedStream) end() { _ = t.locked(func() error { return errEnded }) }

func (t *timedStream) receive(wire caesurav1.CaesuraService_PhraseStreamServer) error {
	ctx := wire.Context()
	defer t.account.EndRequest()
	for {
		request, err := wire.Recv()
		if errors.Is(err, io.EOF) {
			return t.locked(func() error { return t.phrasePending(ctx, t.session.Finish) })
		}
		if err == nil {
			err = t.locked(func() error { return t.handle(ctx, request) })
		}
		if err != nil {
			return err
		}
	}
}

func (t *timedStream) handle(ctx context.Context, request *caesurav1.PhraseStreamRequest) error {
	err := t.answer(ctx, request)
	t.lastRequest = time.Now()
	if t.session.IdleFlush() > 0 && request.GetText() != "" {
		t.lastText = t.lastRequest
		t.idle.Reset(t.session.IdleFlush())
	}
	return err
}

func (t *timedStream) answer(ctx context.Context, request *caesurav1.PhraseStreamRequest) error {
	text := request.GetText()
	if len(text) > session.SliceBytes {
		return t.answerInSlices(ctx, text)
	}
	cost := t.unanswered().PhrasingCost(len(text), t.session.NBest())
	if sentence := request.GetSentence(); sentence != nil {
		cost = admission.SentenceCost(sentence, t.session.NBest())
		if t.account.Arriving() {
			t.largeSentence = sentence
		}
	}
	return t.step(ctx, cost, false, func() error { return t.session.Handle(ctx, request) })
}

// answered lets go of a large sentence, which was claimed for at the largest
// answer that it could have had. The caller may be slow to read the real one.
func (t *timedStream) answered(response *caesurav1.PhraseStreamResponse) {
	if t.largeSentence != nil {
		t.largeSentence.Reset()
		t.largeSentence = nil
		t.account.ShrinkRequest(int64(proto.Size(response)))
	}
}

// answerInSlices makes a long piece many steps, and sends the answers between them.
func (t *timedStream) answerInSlices(ctx context.Context, text string) (err error) {
	t.account.ShrinkRequest(int64(len(text)) + admission.AnswerCost(session.SliceBytes, t.maxResponseBytes))
	for text != "" && err == nil {
		slice := strings.Clone(text[:min(len(text), session.SliceBytes)]) // A pending word must not keep the whole piece alive.
		text = text[len(slice):]
		err = t.step(ctx, t.unanswered().PhrasingCost(len(slice), t.session.NBest()), true, func() error {
			if text != "" {
				return t.session.Write(ctx, slice)
			}
			return t.session.Handle(ctx, &caesurav1.PhraseStreamRequest{Request: &caesurav1.PhraseStreamRequest_Text{Text: slice}})
		})
	}
	return err
}

func (t *timedStream) phrasePending(ctx context.Context, flush func(context.Context) error) error {
	return t.step(ctx, t.unanswered().PhrasingCost(0, t.session.NBest()), false, func() error { return flush(ctx) })
}

// step runs work within the budget, then sends what it answered, even if it failed.
func (t *timedStream) step(ctx context.Context, cost int64, large bool, work func() error) error {
	if err := t.account.Work(ctx, cost, large); err != nil {
		return err
	}
	if err := cmp.Or(work(), t.account.Deliver()); err != nil {
		return err
	}
	return t.account.Keep(ctx, t.unanswered().KeepingCost())
}

func (t *timedStream) unanswered() admission.Backlog {
	return admission.Backlog{Bytes: t.session.UnansweredBytes(), Live: t.session.Live()}
}

func (t *timedStream) watch(ctx context.Context, finished <-chan func() error, drain guard.Drain) error {
	var quiet <-chan time.Time
	for {
		var err error
		select {
		case outcome := <-finished:
			return outcome()
		case <-t.idle.C:
			err = t.locked(func() error { return t.flushIfIdle(ctx) })
		case <-drain.Begun:
			drain.Begun, quiet = nil, time.Tick(guard.DrainQuiet/4)
			_ = t.locked(func() error { t.lastRequest = time.Now(); return nil })
		case <-quiet:
			err = t.locked(func() error { return t.leaveIfQuiet(ctx) })
		case <-drain.Cutoff:
			err = t.locked(func() error { return t.leave(ctx) })
		}
		if errors.Is(err, errEnded) { // The receiver failed first, and knows why.
			return (<-finished)()
		}
		if err != nil {
			return err
		}
	}
}

func (t *timedStream) flushIfIdle(ctx context.Context) error {
	if guard.MessageHeld(ctx) || t.account.Arriving() {
		t.lastText = time.Now()
	}
	if left := t.session.IdleFlush() - time.Since(t.lastText); left > 0 {
		t.idle.Reset(left)
		return nil
	}
	return t.phrasePending(ctx, t.session.FlushUnasked)
}

func (t *timedStream) leaveIfQuiet(ctx context.Context) error {
	quiet := guard.DrainQuiet
	if !t.resumes && t.session.InsideWord() {
		quiet = wordWait
	}
	if time.Since(t.lastRequest) < quiet || t.account.Arriving() {
		return nil
	}
	return t.leave(ctx)
}

// leave ends the stream for a drain.
func (t *timedStream) leave(ctx context.Context) error {
	if !t.resumes {
		if err := t.phrasePending(ctx, t.session.Leave); err != nil {
			return err
		}
	}
	return guard.ErrDraining
}
