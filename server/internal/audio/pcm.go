// Package audio reads, resamples and encodes speech, as mono 16-bit samples.
package audio

import (
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"math"
	"slices"
	"time"
)

// The sample rates that are read and written.
const (
	MinRate = 8000
	MaxRate = 192000
)

const (
	maxChannels = 8
	blockBytes  = 16 << 10
)

// ErrBrokeOff says that audio ended before it was whole.
var ErrBrokeOff = errors.New("the audio broke off")

// Block is a stretch of sound.
type Block struct {
	Rate    int
	Samples []int16
}

// Duration is how long the block plays.
func (b Block) Duration() time.Duration { return Duration(len(b.Samples), b.Rate) }

// Duration is how long so many samples play.
func Duration(samples, rate int) time.Duration {
	return time.Duration(float64(samples) / float64(rate) * float64(time.Second))
}

// Layout says how little-endian PCM is stored.
type Layout struct {
	Rate, Channels int
	Width          int // bytes a sample
	Float          bool
}

// Check refuses a layout that no voice has.
func (l Layout) Check() error {
	switch {
	case l.Rate < MinRate || l.Rate > MaxRate:
		return fmt.Errorf("a rate of %d Hz is not between %d and %d", l.Rate, MinRate, MaxRate)
	case l.Channels < 1 || l.Channels > maxChannels:
		return fmt.Errorf("%d channels are not between 1 and %d", l.Channels, maxChannels)
	case l.Width < 1 || l.Width > 4 || l.Float && l.Width != 4:
		return fmt.Errorf("samples of %d bytes are not read", l.Width)
	}
	return nil
}

// Decoder turns PCM that is cut anywhere into blocks.
type Decoder struct {
	Layout Layout
	buffer []byte
	held   int // the bytes of a frame that is not yet whole
}

// Read reads once, and gives the whole frames so far with their channels mixed.
func (d *Decoder) Read(r io.Reader) (Block, error) {
	if d.buffer == nil {
		d.buffer = make([]byte, blockBytes)
	}
	n, err := r.Read(d.buffer[d.held:])
	data, frame := d.buffer[:d.held+n], d.Layout.Width*d.Layout.Channels
	samples := make([]int16, len(data)/frame)
	for i := range samples {
		sum := 0
		for at := i * frame; at < (i+1)*frame; at += d.Layout.Width {
			sum += int(d.Layout.sample(data[at:]))
		}
		samples[i] = int16(sum / d.Layout.Channels)
	}
	d.held = copy(d.buffer, data[len(samples)*frame:])
	return Block{d.Layout.Rate, samples}, err
}

// MidFrame says that the bytes so far end inside a frame.
func (d *Decoder) MidFrame() bool { return d.held > 0 }

func (l Layout) sample(data []byte) int16 {
	switch {
	case l.Float:
		return Clip(math.Float32frombits(binary.LittleEndian.Uint32(data)) * math.MaxInt16)
	case l.Width == 1:
		return (int16(data[0]) - 128) << 8
	}
	return int16(binary.LittleEndian.Uint16(data[l.Width-2:]))
}

// Clip rounds to the nearest sample that there is.
func Clip(value float32) int16 {
	switch {
	case value >= math.MaxInt16:
		return math.MaxInt16
	case value <= -math.MaxInt16:
		return -math.MaxInt16
	case value >= 0:
		return int16(value + 0.5)
	case value < 0:
		return int16(value - 0.5)
	}
	return 0 // NaN
}

// AppendPCM adds the samples as little-endian bytes.
func AppendPCM(data []byte, samples []int16) []byte {
	data = slices.Grow(data, 2*len(samples))
	for _, sample := range samples {
		data = binary.LittleEndian.AppendUint16(data, uint16(sample))
	}
	return data
}
