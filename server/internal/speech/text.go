package speech

import (
	"context"
	"errors"
	"fmt"
	"io"
	"strings"
	"time"

	"github.com/caesura-tts/caesura/engine"
	"github.com/caesura-tts/caesura/server/internal/pacing"
)

const (
	// sliceBytes is how much is phrased at a time, so a long text starts at once.
	sliceBytes = 256
	// chunksAhead bounds the text that is phrased and not yet spoken.
	chunksAhead = 32
	// maxPendingBytes bounds text that never comes to a word, such as markup.
	maxPendingBytes = 16 << 20
)

// Text waits for the next piece, and gives io.EOF after the last. One call may still
// be waiting when Speak returns.
type Text func() (Piece, error)

// Whole is a text that is all there.
func Whole(text string) Text {
	return func() (piece Piece, err error) {
		if text == "" {
			return piece, io.EOF
		}
		piece.Text, text = text, ""
		return piece, nil
	}
}

// cutter turns text into chunks.
type cutter struct {
	Request
	stream            *engine.Stream
	chunks            chan<- pacing.Chunk
	written, answered int
}

func cut(ctx context.Context, request Request, text Text, chunks chan<- pacing.Chunk) error {
	c := &cutter{Request: request, chunks: chunks}
	if c.Phraser != nil {
		c.stream = c.Phraser.Stream()
	}
	for {
		piece, err := c.await(ctx, text)
		ended := errors.Is(err, io.EOF)
		if err == nil {
			err = c.write(ctx, piece.Text)
		}
		if ended || err == nil && piece.Flush {
			err = c.flush(ctx, piece.Idle)
		}
		if ended || err != nil {
			return err
		}
	}
}

// await waits in the background, since only the call's end interrupts a read.
func (c *cutter) await(ctx context.Context, text Text) (Piece, error) {
	var piece Piece
	arrived := inBackground(func() (err error) {
		piece, err = text()
		return err
	})
	var idle <-chan time.Time
	if c.IdleFlush > 0 && c.written > c.answered {
		idle = time.After(c.IdleFlush)
	}
	for {
		select {
		case err := <-arrived:
			c.Moved()
			return piece, err
		case <-idle:
			if err := c.flush(ctx, true); err != nil {
				return Piece{}, err
			}
		case <-ctx.Done():
			return Piece{}, context.Cause(ctx)
		}
	}
}

func (c *cutter) write(ctx context.Context, text string) error {
	if c.stream == nil {
		c.written += len(text)
		return c.send(ctx, pacing.Verbatim(text, engine.Span{Start: c.written - len(text), End: c.written}))
	}
	for text != "" {
		slice := strings.Clone(text[:min(len(text), sliceBytes)]) // A pending word must not keep the whole piece alive.
		text, c.written = text[len(slice):], c.written+len(slice)
		if err := c.step(ctx, len(slice), func() ([]engine.Phrasing, error) { return c.stream.Write(ctx, slice) }); err != nil {
			return err
		}
		if c.written-c.answered > maxPendingBytes {
			return &engine.InputError{Field: "text", Reason: fmt.Sprintf("more than the limit of %d MiB with no phrase to speak", maxPendingBytes>>20)}
		}
	}
	return nil
}

func (c *cutter) flush(ctx context.Context, idle bool) error {
	if c.stream == nil {
		return nil
	}
	flush := c.stream.Flush
	if idle {
		flush = c.stream.FlushIdle
	}
	err := c.step(ctx, 0, func() ([]engine.Phrasing, error) {
		phrasings, _, err := flush(ctx)
		return phrasings, err
	})
	c.answered = c.written
	return err
}

// step phrases, and only then waits for the voice to take the chunks.
func (c *cutter) step(ctx context.Context, fresh int, phrase func() ([]engine.Phrasing, error)) (err error) {
	var phrasings []engine.Phrasing
	work := func() (err error) {
		phrasings, err = phrase()
		return err
	}
	if c.Meter == nil {
		err = work()
	} else {
		err = c.Meter(ctx, fresh, c.written-fresh-c.answered, work)
	}
	for i := 0; i < len(phrasings) && err == nil; i++ {
		c.answered = phrasings[i].Span.End
		err = c.send(ctx, pacing.Chunks(phrasings[i], c.WholeSentences)...)
	}
	return err
}

func (c *cutter) send(ctx context.Context, chunks ...pacing.Chunk) error {
	for _, chunk := range chunks {
		select {
		case c.chunks <- chunk:
		case <-ctx.Done():
			return context.Cause(ctx)
		}
	}
	return nil
}
