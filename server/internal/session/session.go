// Package session answers phrasing requests with the engine. It knows nothing of
// time, memory or transport, so the server and the WebAssembly build share it.
package session

import (
	"context"
	"time"

	"google.golang.org/protobuf/proto"

	"github.com/caesura-tts/caesura/engine"
	caesurav1 "github.com/caesura-tts/caesura/gen/go/caesura/v1"
	"github.com/caesura-tts/caesura/server/internal/fault"
)

// Stream answers the requests of one stream. It is not safe for concurrent use.
type Stream struct {
	engine           *engine.Engine // the one that the stream began with
	send             func(*caesurav1.PhraseStreamResponse) error
	maxResponseBytes int

	settings        *settings // nil until the first request
	wholeSentences  bool
	acknowledgeText bool
	idleFlush       time.Duration
	running         *runningText // nil until the first text
}

// NewStream returns a stream that gives each response to send.
func NewStream(e *engine.Engine, maxResponseBytes int, send func(*caesurav1.PhraseStreamResponse) error) *Stream {
	return &Stream{engine: e, send: send, maxResponseBytes: maxResponseBytes}
}

// IdleFlush is the silence after which the caller wants FlushUnasked, or zero.
func (s *Stream) IdleFlush() time.Duration { return s.idleFlush }

// Live says that running text is answered a phrase at a time.
func (s *Stream) Live() bool { return !s.wholeSentences }

// UnansweredBytes is how much of the running text is in no answer.
func (s *Stream) UnansweredBytes() int { return s.running.unanswered() }

// NBest is how many alternatives each answer lists.
func (s *Stream) NBest() int {
	if s.settings == nil {
		return 0
	}
	return s.settings.config.NBest
}

// Handle answers one request. An error ends the stream.
func (s *Stream) Handle(ctx context.Context, request *caesurav1.PhraseStreamRequest) error {
	_, isConfig := request.GetRequest().(*caesurav1.PhraseStreamRequest_Config)
	if s.settings == nil {
		if err := s.configure(request.GetConfig()); err != nil || isConfig {
			return err
		}
	}
	switch r := request.GetRequest().(type) {
	case *caesurav1.PhraseStreamRequest_Sentence:
		return s.sentence(ctx, r.Sentence)
	case *caesurav1.PhraseStreamRequest_Text:
		if err := s.Write(ctx, r.Text); err != nil || !s.acknowledgeText {
			return err
		}
		return s.send(&caesurav1.PhraseStreamResponse{Response: &caesurav1.PhraseStreamResponse_Received{Received: &caesurav1.Received{}}})
	case *caesurav1.PhraseStreamRequest_Flush:
		return s.flush(ctx, &caesurav1.Acknowledgement{Id: r.Flush.GetId()}, r.Flush.GetIdle())
	case *caesurav1.PhraseStreamRequest_Cancel:
		return s.cancel(r.Cancel.GetId())
	case *caesurav1.PhraseStreamRequest_Config:
		return fault.BadField("config", "it may only be the first message: open another stream to change it")
	}
	return fault.BadField("request", "the message is empty: set one of config, sentence, text, flush and cancel")
}

func (s *Stream) configure(config *caesurav1.Config) (err error) {
	s.settings, err = newSettings(s.engine, config)
	s.wholeSentences, s.acknowledgeText = config.GetWholeSentences(), config.GetAcknowledgeText()
	s.idleFlush = time.Duration(config.GetLive().GetIdleFlushMs()) * time.Millisecond
	return err
}

func (s *Stream) sentence(ctx context.Context, sentence *caesurav1.Sentence) error {
	_, wire, err := s.settings.phraseSentence(ctx, sentence)
	if err == nil {
		if response := phrasingResponse(wire); s.fits(response) {
			return s.send(response)
		}
		field := "text"
		if len(sentence.GetWords()) > 0 {
			field = "words"
		}
		err = fault.BadField(field, "the answer would be larger than the limit of %d bytes: send shorter sentences", s.maxResponseBytes)
	}
	if bad := sentenceError(sentence.GetId(), err); bad != nil {
		return s.send(&caesurav1.PhraseStreamResponse{Response: &caesurav1.PhraseStreamResponse_Error{Error: bad}})
	}
	return err
}

// Write takes running text and sends no receipt, as for the start of a long piece.
func (s *Stream) Write(ctx context.Context, piece string) error {
	if s.settings == nil {
		if err := s.configure(nil); err != nil {
			return err
		}
	}
	if s.running == nil {
		phraser, err := s.textPhraser()
		if err != nil {
			return fault.InConfig(err)
		}
		s.running = newRunningText(s.settings, phraser, s.sendRunning)
	}
	return s.running.write(ctx, piece)
}

// textPhraser waits for the first text, because a configuration that live text
// refuses, such as n_best, is good for a stream of sentences.
func (s *Stream) textPhraser() (*engine.Phraser, error) {
	config := s.settings.config
	if s.wholeSentences || config.Live != nil {
		return s.settings.phraser, nil
	}
	config.Live = &engine.Live{}
	return s.engine.Phraser(config)
}

func (s *Stream) sendRunning(_ engine.Phrasing, wire *caesurav1.Phrasing) error {
	response := phrasingResponse(wire)
	if !s.fits(response) {
		return fault.ResponseTooLarge(s.maxResponseBytes, "send shorter sentences")
	}
	return s.send(response)
}

func (s *Stream) flush(ctx context.Context, ack *caesurav1.Acknowledgement, idle bool) (err error) {
	if s.running == nil && s.settings.openTags != "" {
		if err := s.Write(ctx, ""); err != nil {
			return err
		}
	}
	ack.Rest = &caesurav1.Span{}
	if s.running != nil {
		flush := s.running.flush
		if idle {
			flush = s.running.flushIdle
		}
		if ack.Rest, err = flush(ctx); err != nil {
			return err
		}
		ack.OpenTags, ack.Skipped = s.running.stream.OpenTags(), s.running.skipped
	}
	return s.send(flushedResponse(ack))
}

func (s *Stream) cancel(id string) error {
	ack := &caesurav1.Acknowledgement{Id: id, Rest: &caesurav1.Span{}}
	if s.settings.openTags = ""; s.running != nil {
		ack.Rest = s.running.cancel()
	}
	return s.send(&caesurav1.PhraseStreamResponse{Response: &caesurav1.PhraseStreamResponse_Cancelled{Cancelled: ack}})
}

// Finish answers the pending text when the sending side closes. It acknowledges
// only input that is left over.
func (s *Stream) Finish(ctx context.Context) error {
	if s.UnansweredBytes() == 0 {
		return nil
	}
	rest, err := s.running.flush(ctx)
	if err != nil || rest.GetStart() == rest.GetEnd() {
		return err
	}
	return s.send(flushedResponse(&caesurav1.Acknowledgement{
		Rest: rest, Automatic: true, OpenTags: s.running.stream.OpenTags(), Skipped: s.running.skipped,
	}))
}

// FlushUnasked flushes, if text has come since the last flush or cancel.
func (s *Stream) FlushUnasked(ctx context.Context) error {
	if !s.running.open() {
		return nil
	}
	return s.flush(ctx, &caesurav1.Acknowledgement{Automatic: true}, true)
}

func (s *Stream) fits(response *caesurav1.PhraseStreamResponse) bool {
	return proto.Size(response) <= s.maxResponseBytes
}

func phrasingResponse(wire *caesurav1.Phrasing) *caesurav1.PhraseStreamResponse {
	return &caesurav1.PhraseStreamResponse{Response: &caesurav1.PhraseStreamResponse_Phrasing{Phrasing: wire}}
}

func flushedResponse(ack *caesurav1.Acknowledgement) *caesurav1.PhraseStreamResponse {
	return &caesurav1.PhraseStreamResponse{Response: &caesurav1.PhraseStreamResponse_Flushed{Flushed: ack}}
}
