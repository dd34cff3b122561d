package session

import (
	"github.com/caesura-tts/caesura/engine"
	caesurav1 "github.com/caesura-tts/caesura/gen/go/caesura/v1"
)

// Spans counts in a caller's unit for text that is phrased elsewhere.
type Spans struct{ counter spanCounter }

// NewSpans starts at the start of the text.
func NewSpans(unit caesurav1.SpanUnit) *Spans { return &Spans{spanCounter{unit: spanUnit(unit)}} }

// Add takes the next piece of the text.
func (s *Spans) Add(piece string) { s.counter.add(piece) }

// Take converts a span, and forgets the text up to its end.
func (s *Spans) Take(span engine.Span) *caesurav1.Span {
	defer s.counter.forget(span.End)
	return s.counter.convert(&caesurav1.Span{}, span)
}
