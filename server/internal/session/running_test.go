package session

import (
	"context"
	"strings"
	"testing"

	"google.golang.org/grpc/codes"

	caesurav1 "github.com/caesura-tts/caesura/gen/go/caesura/v1"
	"github.com/caesura-tts/caesura/server/internal/expect"
	"github.com/caesura-tts/caesura/server/internal/fault"
)

const maxResponseBytes = 16 << 20

func TestSpanCounterKeepsOnlyUnansweredText(t *testing.T) {
	s := NewStream(expect.Engine(t), maxResponseBytes, func(*caesurav1.PhraseStreamResponse) error { return nil })
	expect.NoError(t, s.Handle(t.Context(), expect.FromJSON[caesurav1.PhraseStreamRequest](t, expect.ByPunctuation)))
	for range 5000 {
		expect.NoError(t, s.Handle(t.Context(), expect.TextRequest("Im Café, da saß er. ")))
		if kept := cap(s.running.spans.text); kept > 1<<10 {
			t.Fatalf("%d bytes are kept after %d were written", kept, s.running.written)
		}
	}
}

func TestCancellationStopsTheWork(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	answers := 0
	s := NewStream(expect.Engine(t), maxResponseBytes, func(*caesurav1.PhraseStreamResponse) error {
		answers++
		cancel()
		return nil
	})
	expect.NoError(t, s.Handle(ctx, expect.FromJSON[caesurav1.PhraseStreamRequest](t, expect.ByPunctuation)))
	const sentence = "We stay in. "
	err := s.Handle(ctx, expect.TextRequest(strings.Repeat(sentence, 100_000)))
	expect.Refused(t, fault.Status(err), codes.Canceled, "")
	if answers > SliceBytes/len(sentence) {
		t.Errorf("%d answers came after the caller had gone", answers)
	}

	_, err = Phrase(ctx, expect.Engine(t), expect.FromJSON[caesurav1.PhraseRequest](t, expect.ShortText), &InMemory{})
	expect.Refused(t, fault.Status(err), codes.Canceled, "")
}
