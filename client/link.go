package client

import (
	"context"
	"errors"
	"fmt"
	"io"
	"time"

	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"
	"google.golang.org/protobuf/proto"

	caesurav1 "github.com/caesura-tts/caesura/gen/go/caesura/v1"
)

// steadyLink is how long a link with no answers must last to count as progress.
const steadyLink = time.Second

var errCutShort = status.Error(codes.Unavailable, "the stream ended with requests unanswered")

// link is one gRPC stream to one server, which carries a Stream for a while.
type link struct {
	wire   caesurav1.CaesuraService_PhraseStreamClient
	ctx    context.Context
	cancel context.CancelFunc
	opened time.Time
}

// connect opens a new link and sends on it all that is unanswered.
func (s *Stream) connect() error {
	for {
		ctx, cancel := context.WithCancel(s.ctx)
		wire, err := s.client.rpc.PhraseStream(ctx)
		if err == nil {
			s.link = &link{wire: wire, ctx: ctx, cancel: cancel, opened: time.Now()}
			// The Stream's own waking may come before its cancellation has reached the link.
			context.AfterFunc(ctx, s.wake)
			return s.startSending()
		}
		cancel()
		if err := s.retries.wait(s.ctx, err); err != nil {
			return err
		}
	}
}

func (s *Stream) startSending() error {
	s.mu.Lock()
	defer s.mu.Unlock()
	if !s.log.resumable() {
		return fmt.Errorf("%w: %w", errCutShort, errForgotten)
	}
	config := &caesurav1.Config{}
	proto.Merge(config, s.config)
	config.OpenTags = new(s.log.openTags)
	first := []*request{{Request: &caesurav1.PhraseStreamRequest_Config{Config: config}}}
	s.queue, s.queued = nil, 0
	s.changed.Broadcast()
	// Apart from the receiver, or a long replay and its answers would block each other.
	go s.pump(s.link, append(first, s.log.replay()...))
	return nil
}

// pump sends on a link until it breaks. The receiver learns why.
func (s *Stream) pump(l *link, requests []*request) {
	for last := false; l.ctx.Err() == nil; requests, last = s.dequeue(l) {
		for _, r := range requests {
			if l.wire.Send(r) != nil {
				return
			}
		}
		if last {
			_ = l.wire.CloseSend() // It never fails.
			return
		}
	}
}

func (s *Stream) dequeue(l *link) (requests []*request, last bool) {
	s.mu.Lock()
	defer s.mu.Unlock()
	for len(s.queue) == 0 && !s.sendClosed && l.ctx.Err() == nil {
		s.changed.Wait()
	}
	if l.ctx.Err() != nil { // The queue is the next link's now.
		return nil, false
	}
	requests, s.queue, s.queued = s.queue, nil, 0
	s.changed.Broadcast()
	return requests, s.sendClosed
}

func (s *Stream) receive() (*response, error) {
	for {
		r, err := s.link.wire.Recv()
		if err != nil {
			if err := s.reconnect(err); err != nil {
				return nil, err
			}
			continue
		}
		s.mu.Lock()
		fresh, err := s.log.settle(r)
		s.mu.Unlock()
		if err != nil {
			return nil, s.interrupted(status.Error(codes.Aborted, err.Error()))
		}
		if fresh {
			s.client.reached.Store(true)
			s.retries.reset()
			return r, nil
		}
	}
}

// reconnect replaces a link that has ended, or returns the end of the Stream.
func (s *Stream) reconnect(failure error) error {
	header, _ := s.link.wire.Header() // Its error is the failure again.
	s.link.cancel()
	if errors.Is(failure, io.EOF) {
		if s.finished() {
			return io.EOF
		}
		failure = errCutShort
	}
	if admitted := header != nil; admitted {
		s.client.reached.Store(true)
		if status.Code(failure) == codes.Unavailable && s.finished() {
			return io.EOF
		}
		if time.Since(s.link.opened) > steadyLink {
			s.retries.reset()
		}
	}
	err := s.retries.wait(s.ctx, failure)
	if err == nil {
		err = s.connect()
	}
	if err != nil && interruption(err) && s.ctx.Err() == nil {
		return s.interrupted(err)
	}
	return err
}

// finished says that nothing more will be sent and nothing is owed.
func (s *Stream) finished() bool {
	s.mu.Lock()
	defer s.mu.Unlock()
	return s.sendClosed && s.log.settled()
}

func (s *Stream) interrupted(cause error) error {
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.log.written == 0 {
		return cause
	}
	return &InterruptedError{Answered: s.log.answered, Err: cause}
}
