package grpcserver

import (
	"context"
	"slices"

	"google.golang.org/grpc"
	"google.golang.org/grpc/encoding"
	protocodec "google.golang.org/grpc/encoding/proto"
	"google.golang.org/grpc/mem"
	"google.golang.org/protobuf/proto"

	"github.com/caesura-tts/caesura/server/internal/admission"
	"github.com/caesura-tts/caesura/server/internal/fault"
)

const (
	// outboxBytes is more than the answers to a slice of ordinary text.
	outboxBytes = 128 << 10
)

// sized saves walking a message again after proto.Size.
var sized = proto.MarshalOptions{UseCachedSize: true}

// answerCodec lets an answer be encoded in one step and sent after it.
type answerCodec struct{ encoding.CodecV2 }

func newAnswerCodec() answerCodec { return answerCodec{encoding.GetCodecV2(protocodec.Name)} }

// Marshal passes on what is already encoded.
func (c answerCodec) Marshal(message any) (mem.BufferSlice, error) {
	if encoded, ok := message.(mem.BufferSlice); ok {
		return encoded, nil
	}
	return c.CodecV2.Marshal(message)
}

// encode needs the size that the message last gave.
func encode(message proto.Message, size int) (mem.Buffer, error) {
	if size > admission.SmallAnswerBytes || mem.IsBelowBufferPoolingThreshold(size) {
		data, err := sized.MarshalAppend(make([]byte, 0, size), message)
		return mem.SliceBuffer(data), err
	}
	buffers := mem.DefaultBufferPool()
	data := buffers.Get(size)
	_, err := sized.MarshalAppend((*data)[:0], message)
	return mem.NewBuffer(data, buffers), err
}

// sender sends the answers of one call.
type sender struct {
	stream  grpc.ServerStream
	account *admission.Account
	hangUp  func()
}

func (s sender) answerUnary(response proto.Message) error {
	rest, err := encode(response, proto.Size(response))
	if err != nil {
		return fault.Status(err)
	}
	var answer mem.BufferSlice
	for _, chunk := range s.account.Results.Chunks {
		answer = append(answer, mem.SliceBuffer(chunk))
	}
	answer = append(answer, rest)
	s.account.EndSteps()
	s.account.ShrinkRequest(int64(answer.Len() + admission.SpoolChunkBytes))
	watch := s.account.WatchAnswer(s.hangUp)
	return watch.End(s.transmit(answer, watch))
}

// transmit returns only when a large answer has left. SendMsg merely queues it,
// and its memory is in use for as long as the caller is slow to read.
func (s sender) transmit(answer mem.BufferSlice, watch *admission.Watch) error {
	if answer.Len() <= admission.SmallAnswerBytes {
		return s.stream.SendMsg(answer)
	}
	var pieces mem.BufferSlice
	moved := onFree(watch.Moved)
	for _, buffer := range answer {
		for piece := range slices.Chunk(buffer.ReadOnlyData(), admission.PieceBytes) {
			pieces = append(pieces, mem.NewBuffer(&piece, moved))
		}
	}
	left := make(chan struct{})
	end := onFree(func() { close(left) })
	if err := s.stream.SendMsg(append(pieces, mem.NewBuffer(end.Get(0), end))); err != nil {
		return err
	}
	select {
	case <-left:
		return nil
	case <-s.stream.Context().Done():
		return fault.Status(s.stream.Context().Err())
	}
}

// onFree is a mem.BufferPool that tells when gRPC is done with a buffer.
type onFree func()

// Get gives a buffer with room enough for gRPC to think it worth returning.
func (onFree) Get(length int) *[]byte { return new(make([]byte, length, admission.SmallAnswerBytes)) }

// Put tells.
func (tell onFree) Put(*[]byte) { tell() }

// outbox holds a step's answers, so that no step waits for a caller to read.
type outbox struct {
	sender
	answers []mem.Buffer
	bytes   int
}

func newOutbox(s sender) *outbox {
	o := &outbox{sender: s}
	s.account.Send = o.send
	return o
}

// post adds an answer. Markup can make a step's answers many times its text, so
// a full outbox interrupts the step.
func (o *outbox) post(ctx context.Context, message proto.Message) error {
	if o.bytes > outboxBytes {
		if err := o.account.Interrupt(ctx); err != nil {
			return err
		}
	}
	answer, err := encode(message, sized.Size(message))
	if err == nil {
		o.answers, o.bytes = append(o.answers, answer), o.bytes+answer.Len()
	}
	return err
}

func (o *outbox) send() (err error) {
	if len(o.answers) == 0 {
		return nil
	}
	watch := o.account.WatchAnswer(o.hangUp)
	for i := 0; i < len(o.answers) && err == nil; i++ {
		err = o.transmit(mem.BufferSlice{o.answers[i]}, watch)
		watch.Moved()
	}
	clear(o.answers)
	o.answers, o.bytes = o.answers[:0], 0
	return watch.End(err)
}
