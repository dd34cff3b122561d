package session

import (
	"github.com/caesura-tts/caesura/engine"
	caesurav1 "github.com/caesura-tts/caesura/gen/go/caesura/v1"
)

type spanUnit caesurav1.SpanUnit

const (
	utf16Units = spanUnit(caesurav1.SpanUnit_SPAN_UNIT_UTF16)
	utf8Bytes  = spanUnit(caesurav1.SpanUnit_SPAN_UNIT_UTF8_BYTES)
)

// count measures valid UTF-8 in code points or UTF-16 units.
func (u spanUnit) count(text []byte) (units int64) {
	for _, b := range text {
		if b&0xC0 != 0x80 { // the first byte of a character
			units++
		}
		if b >= 0xF0 && u == utf16Units { // which needs a surrogate pair
			units++
		}
	}
	return units
}

// spanCounter turns the engine's byte offsets into the caller's unit. It keeps
// only the text that is not yet answered, and is quick for nearby offsets.
type spanCounter struct {
	unit spanUnit
	// text is the input from the byte offset start on.
	text  []byte
	start int
	// cursor is the last offset that was asked for, and units what it came to.
	cursor int
	units  int64
}

func (c *spanCounter) add(piece string) {
	if c.unit != utf8Bytes {
		c.text = append(c.text, piece...)
	}
}

func (c *spanCounter) offset(bytes int) int64 {
	if c.unit == utf8Bytes {
		return int64(bytes)
	}
	if from, to := c.cursor-c.start, bytes-c.start; from <= to {
		c.units += c.unit.count(c.text[from:to])
	} else {
		c.units -= c.unit.count(c.text[to:from])
	}
	c.cursor = bytes
	return c.units
}

func (c *spanCounter) convert(wire *caesurav1.Span, span engine.Span) *caesurav1.Span {
	wire.Start = c.offset(span.Start)
	wire.End = c.offset(span.End)
	return wire
}

// forget drops the text before a byte offset.
func (c *spanCounter) forget(before int) {
	if c.unit != utf8Bytes {
		c.offset(before)
		c.text = c.text[before-c.start:]
	}
	c.start = before
}
