package grpcserver

import (
	"testing"

	"google.golang.org/grpc"
	"google.golang.org/protobuf/proto"

	"github.com/caesura-tts/caesura/server/internal/admission"
	"github.com/caesura-tts/caesura/server/internal/expect"
)

// meteredStream notes the most that waited in an outbox.
type meteredStream struct {
	grpc.ServerStream
	outbox     *outbox
	sent, most int
}

func (m *meteredStream) SendMsg(any) error {
	m.sent, m.most = m.sent+1, max(m.most, m.outbox.bytes)
	return nil
}

func TestAFullOutboxIsSentInTheMiddleOfAStep(t *testing.T) {
	b, stream := admission.NewBudget(384<<20, 2, 16<<20), &meteredStream{}
	_, a := b.Open(t.Context())
	stream.outbox = newOutbox(sender{stream: stream, account: a})
	answer := expect.TextRequest(expect.RepeatedTags)
	expect.NoError(t, a.Work(t.Context(), 1000, false))
	for range 200 {
		expect.NoError(t, stream.outbox.post(t.Context(), answer))
		expect.Equal(t, "the step's claim", b.Claimed(), 1000)
	}
	expect.NoError(t, a.Deliver())
	expect.Equal(t, "answers sent", stream.sent, 200)
	expect.Equal(t, "the outbox stayed small", stream.most <= outboxBytes+proto.Size(answer), true)
}
