package rpc

import (
	"context"
	"strings"
	"testing"

	"google.golang.org/grpc/codes"

	caesurav1 "github.com/caesura-tts/caesura/gen/go/caesura/v1"
	"github.com/caesura-tts/caesura/server/internal/expect"
	"github.com/caesura-tts/caesura/server/internal/fault"
	"github.com/caesura-tts/caesura/server/internal/guard"
)

const maxResponseBytes = 16 << 20

func TestSpanCounterKeepsOnlyUnansweredText(t *testing.T) {
	s := session{engine: expect.Engine(t), maxResponseBytes: maxResponseBytes, send: func(*caesurav1.PhraseStreamResponse) error { return nil }}
	expect.NoError(t, s.handle(t.Context(), expect.FromJSON[caesurav1.PhraseStreamRequest](t, expect.ByPunctuation)))
	for range 5000 {
		expect.NoError(t, s.handle(t.Context(), expect.TextRequest("Im Café, da saß er. ")))
		if kept := cap(s.running.spans.text); kept > 1<<10 {
			t.Fatalf("%d bytes are kept after %d were written", kept, s.running.written)
		}
	}
}

func TestCancellationStopsTheWork(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	answers := 0
	s := session{engine: expect.Engine(t), maxResponseBytes: maxResponseBytes, send: func(*caesurav1.PhraseStreamResponse) error {
		answers++
		cancel()
		return nil
	}}
	expect.NoError(t, s.handle(ctx, expect.FromJSON[caesurav1.PhraseStreamRequest](t, expect.ByPunctuation)))
	const sentence = "We stay in. "
	err := s.handle(ctx, expect.TextRequest(strings.Repeat(sentence, 100_000)))
	expect.Refused(t, fault.Status(err), codes.Canceled, "")
	if answers > sliceBytes/len(sentence) {
		t.Errorf("%d answers came after the caller had gone", answers)
	}

	_, err = New(expect.Engine(t), maxResponseBytes, guard.Drain{}).Phrase(ctx, expect.FromJSON[caesurav1.PhraseRequest](t, expect.ShortText))
	expect.Refused(t, err, codes.Canceled, "")
}
