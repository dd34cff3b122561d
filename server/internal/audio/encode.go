package audio

import (
	"context"
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"
	"sync"

	"github.com/caesura-tts/caesura/server/internal/child"
)

// Encoder stores blocks of one rate.
type Encoder interface {
	Write(Block) error
	// Close finishes the audio. Nothing is written after it returns.
	Close() error
}

// NewStream encodes to w, which gets nothing before the first block. To drop a
// stream unfinished, end ctx and then close it.
func NewStream(ctx context.Context, format Format, w io.Writer) (Encoder, error) {
	if format.codec == "" {
		return &plainStream{w: w, headerDue: format == WAV}, nil
	}
	return startFFmpeg(ctx, FixedRate, w, strings.Fields(format.codec+" "+format.streaming+" -flush_packets 1 pipe:1"))
}

type plainStream struct {
	w         io.Writer
	headerDue bool
	buffer    []byte
}

func (s *plainStream) Write(block Block) error {
	if s.buffer = s.buffer[:0]; s.headerDue {
		s.buffer, s.headerDue = WAVHeader(block.Rate, UnknownLength), false
	}
	s.buffer = AppendPCM(s.buffer, block.Samples)
	_, err := s.w.Write(s.buffer)
	return err
}

func (*plainStream) Close() error { return nil }

type ffmpeg struct {
	input plainStream
	close func() error
}

func startFFmpeg(ctx context.Context, rate int, w io.Writer, output []string) (Encoder, error) {
	// Without the first two limits, ffmpeg gathers seconds of input before it starts.
	input := strings.Fields("-probesize 32 -analyzeduration 0 -v error -nostdin -f s16le -ac 1 -ar " + strconv.Itoa(rate) + " -i pipe:0")
	process := child.New(ctx, "ffmpeg", slices.Concat(input, output)...)
	// A slow reader may take any time over the last of the output.
	process.Stdout, process.WaitDelay = w, 0
	pipe, err := process.StdinPipe()
	if err == nil {
		err = process.Start()
	}
	if err != nil {
		return nil, fmt.Errorf("ffmpeg: %w", err)
	}
	return &ffmpeg{plainStream{w: pipe}, sync.OnceValue(func() error {
		_ = pipe.Close() // Wait tells how it went.
		if err := process.Wait(); err != nil {
			return fmt.Errorf("ffmpeg: %w", err)
		}
		return nil
	})}, nil
}

func (f *ffmpeg) Write(block Block) error {
	err := f.input.Write(block)
	if err != nil && f.close() != nil {
		return f.close() // It says why the pipe broke.
	}
	return err
}

func (f *ffmpeg) Close() error { return f.close() }
