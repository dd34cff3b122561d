package wire

import (
	"fmt"

	"github.com/caesura-tts/caesura/engine"
	caesurav1 "github.com/caesura-tts/caesura/gen/go/caesura/v1"
)

// CheckConfig finds the faults that the engine cannot see. To the engine a zero
// means the default, but on the wire that is said by leaving the field unset.
func CheckConfig(c *caesurav1.Config) error {
	if c == nil {
		return nil
	}
	switch {
	case c.Rate != nil && c.GetRate() == 0:
		return explicitZero("rate")
	case c.GetLive().GetIdleFlushMs() < 0:
		return badField("live.idle_flush_ms", "%d is negative", c.GetLive().GetIdleFlushMs())
	case c.GetSpanUnit().Descriptor().Values().ByNumber(c.GetSpanUnit().Number()) == nil:
		return badField("span_unit", "%d is not a span unit", c.GetSpanUnit())
	case c.GetFormat().Descriptor().Values().ByNumber(c.GetFormat().Number()) == nil:
		return badField("format", "%d is not a format", c.GetFormat())
	case c.GetLive() != nil && c.GetWholeSentences():
		return badField("live", "it tunes live answers, which whole_sentences turns off: set only one")
	}
	live := c.GetLive()
	if live == nil {
		live = &caesurav1.Live{}
	}
	for _, count := range []struct {
		field string
		value *int32
	}{
		{"max_chars", c.MaxChars},
		{"n_best", c.NBest},
		{"syllable_threshold", c.SyllableThreshold},
		{"live.lookahead_words", live.LookaheadWords},
		{"live.min_chunk_words", live.MinChunkWords},
		{"live.first_chunk_words", live.FirstChunkWords},
		{"live.idle_flush_ms", live.IdleFlushMs},
		{"live.join_below_words", live.JoinBelowWords},
	} {
		if count.value != nil && *count.value == 0 {
			return explicitZero(count.field)
		}
	}
	return nil
}

func explicitZero(field string) error {
	return badField(field, "0 is out of range: leave it unset for the default")
}

func badField(field, format string, args ...any) error {
	return &engine.InputError{Field: field, Reason: fmt.Sprintf(format, args...)}
}
