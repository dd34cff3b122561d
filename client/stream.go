package client

import (
	"context"
	"errors"
	"fmt"
	"io"
	"iter"
	"sync"

	"google.golang.org/grpc/metadata"
	"google.golang.org/protobuf/proto"

	caesurav1 "github.com/caesura-tts/caesura/gen/go/caesura/v1"
)

// maxQueuedBytes is how much may wait to be sent before a sender has to.
const maxQueuedBytes = 256 << 10

// ErrClosed comes from sending on a stream after CloseSend or after its end.
// Recv tells why it ended.
var ErrClosed = errors.New("the stream is closed for sending")

// InterruptedError says that a stream with running text broke and could not be
// resumed exactly.
type InterruptedError struct {
	// Answered is how much of the running text the responses so far cover, in
	// the configuration's span unit. Send the rest on a new stream.
	Answered int64
	Err      error
}

func (e *InterruptedError) Error() string {
	return fmt.Sprintf("the text was answered up to offset %d: %v", e.Answered, e.Err)
}

func (e *InterruptedError) Unwrap() error { return e.Err }

// Stream is a PhraseStream that outlives its server: each request is answered
// once and in order, with spans that count from the start of the Stream.
//
// One goroutine may send while another receives. Sending blocks when the answers
// are not being read, and it is Recv that reconnects.
type Stream struct {
	client *Client
	ctx    context.Context
	cancel context.CancelFunc
	config *caesurav1.Config

	// The sender's own.
	cutter textCutter

	// The receiver's own.
	link    *link
	retries retries
	err     error

	mu         sync.Mutex
	changed    *sync.Cond
	log        replayLog
	queue      []*request
	queued     int // bytes
	sendClosed bool
}

// Stream opens a stream. The config may be nil; a bad one is reported by Recv.
// Read the stream to its end, Close it or cancel ctx.
func (c *Client) Stream(ctx context.Context, config *caesurav1.Config) (*Stream, error) {
	s := &Stream{client: c, config: proto.CloneOf(config), retries: retries{client: c}, log: newReplayLog(config)}
	// The header asks a server that shuts down not to flush text that we can replay.
	s.ctx, s.cancel = context.WithCancel(metadata.AppendToOutgoingContext(ctx, "caesura-resumes", "true"))
	s.changed = sync.NewCond(&s.mu)
	context.AfterFunc(s.ctx, s.wake)
	if err := s.connect(); err != nil {
		s.cancel()
		return nil, err
	}
	return s, nil
}

// Send asks for one sentence to be phrased.
func (s *Stream) Send(sentence *caesurav1.Sentence) error {
	if sentence == nil {
		sentence = &caesurav1.Sentence{}
	}
	return s.send(&request{Request: &caesurav1.PhraseStreamRequest_Sentence{Sentence: proto.CloneOf(sentence)}})
}

// SendText sends the next piece of running text. It may be of any size, and cut
// anywhere, even inside a character. With Config.acknowledge_text, each call gets
// exactly one `received`, after the phrasings that the piece decided.
func (s *Stream) SendText(piece string) error {
	parts, err := s.cutter.cut(piece)
	if err == nil && len(parts) == 0 && s.config.GetAcknowledgeText() {
		parts = []string{""}
	}
	for i := 0; err == nil && i < len(parts); i++ {
		err = s.enqueue(textRequest(parts[i]), func() { s.log.recordText(parts[i], i == len(parts)-1) })
	}
	return err
}

// Flush asks for all pending text to be answered as if it ended here, and then
// for an acknowledgement with the id.
func (s *Stream) Flush(id string) error { return s.flush(&caesurav1.Flush{Id: id}) }

// FlushIdle is Flush for text that has paused but may not have ended. A reasoning
// block stays open, so that the rest of it is not spoken.
func (s *Stream) FlushIdle(id string) error {
	return s.flush(&caesurav1.Flush{Id: id, Idle: new(true)})
}

func (s *Stream) flush(flush *caesurav1.Flush) error {
	if err := s.cutter.end(); err != nil {
		return err
	}
	return s.send(&request{Request: &caesurav1.PhraseStreamRequest_Flush{Flush: flush}})
}

// Cancel drops the pending text and asks for an acknowledgement with the id. The
// stream stays open.
func (s *Stream) Cancel(id string) error {
	s.cutter = textCutter{}
	return s.send(&request{Request: &caesurav1.PhraseStreamRequest_Cancel{Cancel: &caesurav1.Cancel{Id: id}}})
}

// CloseSend says that nothing more will be sent. Pending text is answered.
func (s *Stream) CloseSend() error {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.sendClosed = true
	s.changed.Broadcast()
	return s.cutter.end()
}

// Close abandons the stream. Any goroutine may call it, at any time.
func (s *Stream) Close() { s.cancel() }

func (s *Stream) send(r *request) error { return s.enqueue(r, func() { s.log.record(r) }) }

// enqueue calls record, under the lock, once the request is sure to be sent.
func (s *Stream) enqueue(r *request, record func()) error {
	// A message that cannot be encoded would break every server that it was sent to.
	encoded, err := proto.Marshal(r)
	if err != nil {
		return err
	}
	s.mu.Lock()
	defer s.mu.Unlock()
	for s.queued > maxQueuedBytes && s.ctx.Err() == nil {
		s.changed.Wait()
	}
	if s.sendClosed || s.ctx.Err() != nil {
		return ErrClosed
	}
	record()
	s.queue = append(s.queue, r)
	s.queued += len(encoded) + pieceOverhead
	s.changed.Broadcast()
	return nil
}

func (s *Stream) wake() {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.changed.Broadcast()
}

// Recv returns the next response, or io.EOF after CloseSend and the last answer.
func (s *Stream) Recv() (*caesurav1.PhraseStreamResponse, error) {
	if s.err != nil {
		return nil, s.err
	}
	r, err := s.receive()
	if s.err = err; err != nil {
		s.cancel()
	}
	return r, err
}

// Responses yields what Recv returns, but for io.EOF. Leaving the loop early
// keeps the stream open, so that each turn of a dialogue can have its own loop.
func (s *Stream) Responses() iter.Seq2[*caesurav1.PhraseStreamResponse, error] {
	return func(yield func(*caesurav1.PhraseStreamResponse, error) bool) {
		for {
			r, err := s.Recv()
			if errors.Is(err, io.EOF) || !yield(r, err) || err != nil {
				return
			}
		}
	}
}
