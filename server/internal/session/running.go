package session

import (
	"context"
	"unicode/utf8"

	"github.com/caesura-tts/caesura/engine"
	"github.com/caesura-tts/caesura/engine/wire"
	caesurav1 "github.com/caesura-tts/caesura/gen/go/caesura/v1"
	"github.com/caesura-tts/caesura/server/internal/fault"
)

const (
	// SliceBytes is how much of a piece is phrased before its answers are handed
	// on, so that a caller who stops reading leaves few of them waiting.
	SliceBytes = 4 << 10
	// maxUnansweredBytes bounds text that never comes to a word, such as markup.
	maxUnansweredBytes = 16 << 20
)

// runningText phrases text that arrives in pieces.
type runningText struct {
	settings *settings
	stream   *engine.Stream
	spans    spanCounter
	answer   func(engine.Phrasing, *caesurav1.Phrasing) error
	// written, answered and acknowledged are byte offsets in all the text.
	written, answered, acknowledged int
	// last is the last character of the text.
	last rune
	// skipped is what is not spoken in the span that the last flush left over.
	skipped *caesurav1.Skipped
}

func newRunningText(s *settings, phraser *engine.Phraser, answer func(engine.Phrasing, *caesurav1.Phrasing) error) *runningText {
	stream := phraser.Stream()
	_ = stream.Resume(s.openTags) // newSettings has checked them.
	return &runningText{settings: s, stream: stream, spans: spanCounter{unit: s.unit}, answer: answer}
}

// open says that text has come since the last flush or cancel.
func (r *runningText) open() bool { return r != nil && r.written > r.acknowledged }

// unanswered counts the bytes that are in no answer.
func (r *runningText) unanswered() int {
	if r == nil {
		return 0
	}
	return r.written - r.answered
}

func (r *runningText) write(ctx context.Context, piece string) error {
	if piece != "" {
		r.last, _ = utf8.DecodeLastRuneInString(piece)
	}
	for piece != "" {
		slice := piece[:min(len(piece), SliceBytes)]
		piece = piece[len(slice):]
		r.written += len(slice)
		r.spans.add(slice)
		if err := r.deliver(r.stream.Write(ctx, slice)); err != nil {
			return err
		}
		if r.unanswered() > maxUnansweredBytes {
			return fault.BadField("text", "more than the limit of %d MiB with no phrase to answer: flush or cancel sooner", maxUnansweredBytes>>20)
		}
	}
	return nil
}

// flush answers the pending text and returns the span of what is left over.
func (r *runningText) flush(ctx context.Context) (*caesurav1.Span, error) {
	return r.flushed(r.stream.Flush(ctx))
}

// flushIdle is flush for text that may only have paused.
func (r *runningText) flushIdle(ctx context.Context) (*caesurav1.Span, error) {
	return r.flushed(r.stream.FlushIdle(ctx))
}

func (r *runningText) flushed(phrasings []engine.Phrasing, rest engine.Span, err error) (*caesurav1.Span, error) {
	if err := r.deliver(phrasings, err); err != nil {
		return nil, err
	}
	r.skipped = wire.SkippedMessage(r.stream.Skipped(), r.spans.offset)
	return r.acknowledge(rest), nil
}

func (r *runningText) cancel() *caesurav1.Span { return r.acknowledge(r.stream.Cancel()) }

func (r *runningText) acknowledge(rest engine.Span) *caesurav1.Span {
	wire := r.spans.convert(&caesurav1.Span{}, rest)
	r.spans.forget(rest.End)
	r.answered, r.acknowledged = rest.End, rest.End
	return wire
}

// deliver hands on the phrasings that came before a fault, then returns it.
func (r *runningText) deliver(phrasings []engine.Phrasing, failure error) error {
	for _, phrasing := range phrasings {
		wire, err := r.settings.wirePhrasing(phrasing, &r.spans)
		if err != nil {
			return err
		}
		r.answered = phrasing.Span.End
		r.spans.forget(r.answered)
		if err := r.answer(phrasing, wire); err != nil {
			return err
		}
	}
	return failure
}
