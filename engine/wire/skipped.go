package wire

import (
	"github.com/caesura-tts/caesura/engine"
	caesurav1 "github.com/caesura-tts/caesura/gen/go/caesura/v1"
)

// SkippedMessage is nil if nothing was skipped. Offset turns a byte offset into the caller's unit.
func SkippedMessage(skipped []engine.Skipped, offset func(bytes int) int64) *caesurav1.Skipped {
	if len(skipped) == 0 {
		return nil
	}
	m := &caesurav1.Skipped{Spans: block[caesurav1.SkippedSpan](len(skipped))}
	for i, s := range skipped {
		m.Spans[i].Span, m.Spans[i].Reason = &caesurav1.Span{Start: offset(s.Span.Start), End: offset(s.Span.End)}, s.Reason
	}
	return m
}

// Skipped undoes SkippedMessage. Spans stay in the message's unit.
func Skipped(m *caesurav1.Skipped) (skipped []engine.Skipped) {
	for _, s := range m.GetSpans() {
		skipped = append(skipped, engine.Skipped{Span: span(s.GetSpan()), Reason: s.GetReason()})
	}
	return skipped
}
