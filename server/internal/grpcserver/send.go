package grpcserver

import (
	"context"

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

// transmit returns only when a large answer has left. SendMsg merely queues it,
// and its memory is in use for as long as the caller is slow to read.
func transmit(stream grpc.ServerStream, answer mem.BufferSlice) error {
	if answer.Len() <= admission.SmallAnswerBytes {
		return stream.SendMsg(answer)
	}
	left := make(freeSignal)
	if err := stream.SendMsg(append(answer, mem.NewBuffer(left.Get(0), left))); err != nil {
		return err
	}
	select {
	case <-left:
		return nil
	case <-stream.Context().Done():
		return fault.Status(stream.Context().Err())
	}
}

// freeSignal is a mem.BufferPool of one buffer, and closes when gRPC frees it.
type freeSignal chan struct{}

// Get gives a buffer with room enough for gRPC to think it worth returning.
func (freeSignal) Get(length int) *[]byte {
	return new(make([]byte, length, admission.SmallAnswerBytes))
}

// Put closes the signal.
func (s freeSignal) Put(*[]byte) { close(s) }

// outbox holds a step's answers, so that no step waits for a caller to read.
type outbox struct {
	stream  grpc.ServerStream
	account *admission.Account
	answers []mem.Buffer
	bytes   int
}

func newOutbox(stream grpc.ServerStream, a *admission.Account) *outbox {
	o := &outbox{stream: stream, account: a}
	a.Send = o.send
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
	for i := 0; i < len(o.answers) && err == nil; i++ {
		err = transmit(o.stream, mem.BufferSlice{o.answers[i]})
	}
	clear(o.answers)
	o.answers, o.bytes = o.answers[:0], 0
	return err
}
