package client

import (
	"context"
	"errors"
	"io"
	"iter"

	caesurav1 "github.com/caesura-tts/caesura/gen/go/caesura/v1"
)

type speakCall = caesurav1.SpeechService_SpeakClient

// Speak has the server's synthesizer speak one turn, and yields each chunk and
// then its paced audio. The start may be nil. It reads the pieces, which may be cut
// anywhere, in a goroutine of its own. Leaving the loop interrupts the speech.
//
// An error is the last thing yielded, and means that the audio is incomplete. The
// call is not resumed, since only the caller knows how much was played.
func (c *Client) Speak(ctx context.Context, start *caesurav1.SpeakStart, pieces iter.Seq[string]) iter.Seq2[*caesurav1.SpeakResponse, error] {
	return func(yield func(*caesurav1.SpeakResponse, error) bool) {
		ctx, cancel := context.WithCancelCause(ctx)
		defer cancel(nil)
		call, err := c.openSpeech(ctx)
		if err != nil {
			yield(nil, err)
			return
		}
		go func() {
			// io.EOF says that the call has ended, and Recv tells why.
			if err := sendSpeech(call, start, pieces); err != nil && !errors.Is(err, io.EOF) {
				cancel(inputError{err})
			}
		}()
		for {
			r, err := call.Recv()
			if errors.Is(err, io.EOF) {
				return
			}
			if bad, ok := errors.AsType[inputError](context.Cause(ctx)); ok && err != nil {
				err = bad.error
			}
			if !yield(r, err) || err != nil {
				return
			}
		}
	}
}

type inputError struct{ error }

func (c *Client) openSpeech(ctx context.Context) (speakCall, error) {
	retries := retries{client: c}
	for {
		call, err := caesurav1.NewSpeechServiceClient(c.conn).Speak(ctx)
		if err == nil {
			c.reached.Store(true)
			return call, nil
		}
		if err := retries.wait(ctx, err); err != nil {
			return nil, err
		}
	}
}

func sendSpeech(call speakCall, start *caesurav1.SpeakStart, pieces iter.Seq[string]) error {
	if start != nil {
		if err := call.Send(&caesurav1.SpeakRequest{Request: &caesurav1.SpeakRequest_Start{Start: start}}); err != nil {
			return err
		}
	}
	var cutter textCutter
	for piece := range pieces {
		parts, err := cutter.cut(piece)
		for i := 0; err == nil && i < len(parts); i++ {
			err = call.Send(&caesurav1.SpeakRequest{Request: &caesurav1.SpeakRequest_Text{Text: parts[i]}})
		}
		if err != nil {
			return err
		}
	}
	if err := cutter.end(); err != nil {
		return err
	}
	return call.CloseSend()
}
