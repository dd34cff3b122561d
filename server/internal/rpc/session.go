package rpc

import (
	"context"
	"time"

	"google.golang.org/protobuf/proto"

	"github.com/caesura-tts/caesura/engine"
	caesurav1 "github.com/caesura-tts/caesura/gen/go/caesura/v1"
	"github.com/caesura-tts/caesura/server/internal/fault"
)

// session answers the requests of one stream. It knows nothing of time.
type session struct {
	engine           *engine.Engine // the one that the stream began with
	send             func(*caesurav1.PhraseStreamResponse) error
	maxResponseBytes int

	settings        *settings // nil until the first request
	wholeSentences  bool
	acknowledgeText bool
	idleFlush       time.Duration
	running         *runningText // nil until the first text
}

func (s *session) handle(ctx context.Context, request *caesurav1.PhraseStreamRequest) error {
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
		if err := s.text(ctx, r.Text); err != nil || !s.acknowledgeText {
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

func (s *session) configure(config *caesurav1.Config) (err error) {
	s.settings, err = newSettings(s.engine, config)
	s.wholeSentences, s.acknowledgeText = config.GetWholeSentences(), config.GetAcknowledgeText()
	s.idleFlush = time.Duration(config.GetLive().GetIdleFlushMs()) * time.Millisecond
	return err
}

func (s *session) sentence(ctx context.Context, sentence *caesurav1.Sentence) error {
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

func (s *session) text(ctx context.Context, piece string) error {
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
func (s *session) textPhraser() (*engine.Phraser, error) {
	config := s.settings.config
	if s.wholeSentences || config.Live != nil {
		return s.settings.phraser, nil
	}
	config.Live = &engine.Live{}
	return s.engine.Phraser(config)
}

func (s *session) sendRunning(_ engine.Phrasing, wire *caesurav1.Phrasing) error {
	response := phrasingResponse(wire)
	if !s.fits(response) {
		return fault.ResponseTooLarge(s.maxResponseBytes, "send shorter sentences")
	}
	return s.send(response)
}

func (s *session) flush(ctx context.Context, ack *caesurav1.Acknowledgement, idle bool) (err error) {
	if s.running == nil && s.settings.openTags != "" {
		if err := s.text(ctx, ""); err != nil {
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
		ack.OpenTags = s.running.stream.OpenTags()
	}
	return s.send(flushedResponse(ack))
}

func (s *session) cancel(id string) error {
	ack := &caesurav1.Acknowledgement{Id: id, Rest: &caesurav1.Span{}}
	if s.settings.openTags = ""; s.running != nil {
		ack.Rest = s.running.cancel()
	}
	return s.send(&caesurav1.PhraseStreamResponse{Response: &caesurav1.PhraseStreamResponse_Cancelled{Cancelled: ack}})
}

// finish answers the pending text when the sending side closes. It acknowledges
// only input that is left over.
func (s *session) finish(ctx context.Context) error {
	if !s.running.pending() {
		return nil
	}
	rest, err := s.running.flush(ctx)
	if err != nil || rest.GetStart() == rest.GetEnd() {
		return err
	}
	return s.send(flushedResponse(&caesurav1.Acknowledgement{Rest: rest, Automatic: true, OpenTags: s.running.stream.OpenTags()}))
}

// flushUnasked flushes, if text has come since the last flush or cancel.
func (s *session) flushUnasked(ctx context.Context) error {
	if !s.running.open() {
		return nil
	}
	return s.flush(ctx, &caesurav1.Acknowledgement{Automatic: true}, true)
}

func (s *session) fits(response *caesurav1.PhraseStreamResponse) bool {
	return proto.Size(response) <= s.maxResponseBytes
}

func phrasingResponse(wire *caesurav1.Phrasing) *caesurav1.PhraseStreamResponse {
	return &caesurav1.PhraseStreamResponse{Response: &caesurav1.PhraseStreamResponse_Phrasing{Phrasing: wire}}
}

func flushedResponse(ack *caesurav1.Acknowledgement) *caesurav1.PhraseStreamResponse {
	return &caesurav1.PhraseStreamResponse{Response: &caesurav1.PhraseStreamResponse_Flushed{Flushed: ack}}
}
