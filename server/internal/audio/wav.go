package audio

import (
	"bufio"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"math"
	"slices"
)

const (
	// UnknownLength is the length in the header of a WAV that is streamed.
	UnknownLength = math.MaxUint32
	// A streamed WAV claims no length, or one that no reply has.
	leastFalseLength = 1 << 28
	// maxMetadataBytes bounds all in a reply that is not audio.
	maxMetadataBytes = 1 << 20

	codecPCM, codecFloat, codecExtensible = 1, 3, 0xFFFE
)

var trailingChunks = []string{"LIST", "id3 ", "ID3 ", "cue ", "smpl", "fact", "JUNK", "PEAK", "bext", "iXML", "_PMX", "C2PA"}

// ReadWAV hands on a WAV's audio as it arrives. It reads to the end of the input,
// since a streamed WAV cannot know its length. Empty input gives no audio.
func ReadWAV(input io.Reader, emit func(Block) error) error {
	r := wavReader{input: bufio.NewReader(input), allowance: maxMetadataBytes}
	for {
		if _, err := r.input.Peek(1); err != nil {
			return unlessEOF(err)
		}
		length, err := r.header()
		if err == nil {
			err = r.data(length, emit)
		}
		if err != nil {
			return err
		}
	}
}

type wavReader struct {
	input     *bufio.Reader
	decoder   Decoder
	allowance int64
}

// header walks the chunks up to the audio, and gives the length that it claims.
func (r *wavReader) header() (int64, error) {
	start, err := r.input.Peek(12)
	if unlessEOF(err) != nil {
		return 0, err
	}
	if len(start) < 12 || string(start[:4]) != "RIFF" && string(start[:4]) != "RF64" || string(start[8:]) != "WAVE" {
		return 0, fmt.Errorf("the answer is not WAV: it starts with %q", start)
	}
	_, _ = r.input.Discard(len(start)) // They were peeked.
	r.decoder.Layout = Layout{}
	for {
		var head [8]byte
		if _, err := io.ReadFull(r.input, head[:]); err != nil {
			return 0, brokeOff(err)
		}
		length := int64(binary.LittleEndian.Uint32(head[4:]))
		if string(head[:4]) == "data" {
			if r.decoder.Layout == (Layout{}) {
				return 0, errors.New("the WAV has no format before its audio")
			}
			return length, nil
		}
		if r.allowance -= length + int64(len(head)); r.allowance < 0 {
			return 0, fmt.Errorf("the WAV has more than %d MiB that is not audio", maxMetadataBytes>>20)
		}
		if string(head[:4]) == "fmt " {
			format, err := r.input.Peek(int(min(length, 26)))
			if err != nil {
				return 0, brokeOff(err)
			}
			if r.decoder.Layout, err = layoutOf(format); err != nil {
				return 0, fmt.Errorf("the WAV cannot be read: %w", err)
			}
		}
		if _, err := r.input.Discard(int(length + length%2)); err != nil {
			return 0, brokeOff(err)
		}
	}
}

func layoutOf(format []byte) (Layout, error) {
	if len(format) < 16 {
		return Layout{}, errors.New("its format is too short")
	}
	short := func(at int) int { return int(binary.LittleEndian.Uint16(format[at:])) }
	codec := short(0)
	if codec == codecExtensible && len(format) >= 26 {
		codec = short(24)
	}
	if codec != codecPCM && codec != codecFloat {
		return Layout{}, fmt.Errorf("its codec is %#x, which is not PCM", codec)
	}
	layout := Layout{
		Rate: int(binary.LittleEndian.Uint32(format[4:])), Channels: short(2), Width: (short(14) + 7) / 8, Float: codec == codecFloat,
	}
	return layout, layout.Check()
}

// data reads up to the end of the input, or to another WAV.
func (r *wavReader) data(length int64, emit func(Block) error) error {
	if length < leastFalseLength {
		claimed := &io.LimitedReader{R: r.input, N: length}
		if err := r.copy(claimed, emit); err != nil {
			return err
		}
		if claimed.N > 0 {
			return ErrBrokeOff
		}
		_, _ = r.input.Discard(int(length % 2)) // Many writers leave this padding out.
		next, err := r.input.Peek(4)
		switch {
		case unlessEOF(err) != nil:
			return err
		case string(next) == "RIFF":
			return nil
		case slices.Contains(trailingChunks, string(next)):
			if _, err := r.input.Discard(maxMetadataBytes); err != nil {
				return unlessEOF(err)
			}
			return fmt.Errorf("the WAV has more than %d MiB after its audio", maxMetadataBytes>>20)
		}
	}
	return r.copy(r.input, emit)
}

func (r *wavReader) copy(from io.Reader, emit func(Block) error) error {
	for {
		block, err := r.decoder.Read(from)
		if len(block.Samples) > 0 {
			if err := emit(block); err != nil {
				return err
			}
		}
		switch {
		case errors.Is(err, io.EOF) && !r.decoder.MidFrame():
			return nil
		case err != nil:
			return brokeOff(err)
		}
	}
}

func unlessEOF(err error) error {
	if errors.Is(err, io.EOF) {
		return nil
	}
	return err
}

func brokeOff(err error) error {
	if errors.Is(err, io.EOF) || errors.Is(err, io.ErrUnexpectedEOF) {
		return ErrBrokeOff
	}
	return fmt.Errorf("%w: %w", ErrBrokeOff, err)
}

// WAVHeader goes before so many bytes of samples. Past what a header can count,
// it says UnknownLength, which players take for "to the end".
func WAVHeader(rate int, length int64) []byte {
	le := binary.LittleEndian
	header := le.AppendUint32([]byte("RIFF"), uint32(min(length+36, UnknownLength)))
	header = le.AppendUint32(append(header, "WAVEfmt "...), 16)
	header = le.AppendUint16(le.AppendUint16(header, codecPCM), 1)
	header = le.AppendUint32(le.AppendUint32(header, uint32(rate)), uint32(2*rate))
	header = le.AppendUint16(le.AppendUint16(header, 2), 16)
	return le.AppendUint32(append(header, "data"...), uint32(min(length, UnknownLength)))
}
