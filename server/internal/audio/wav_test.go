package audio

import (
	"bytes"
	"encoding/binary"
	"io"
	"math"
	"slices"
	"strings"
	"testing"
	"testing/iotest"
)

var sound = []int16{0, 256, -256, 32512, -32512}

func chunk(name string, length uint32, body string) string {
	return name + string(binary.LittleEndian.AppendUint32(nil, length)) + body
}

func riff(codec, channels, bits uint16, rate uint32, rest string) string {
	format, _ := binary.Append(nil, binary.LittleEndian, struct {
		Codec, Channels uint16
		Rate, Bytes     uint32
		Frame, Bits     uint16
	}{codec, channels, rate, 0, 0, bits})
	return chunk("RIFF", 0, "WAVE") + chunk("fmt ", 16, string(format)) + rest
}

func stored(store func([]byte, int16) []byte) string {
	var data []byte
	for _, sample := range sound {
		data = store(data, sample)
	}
	return chunk("data", uint32(len(data)), string(data))
}

func goodWAVs() map[string]string {
	pcm := string(AppendPCM(nil, sound))
	mono := func(rest string) string { return riff(1, 1, 16, 16000, rest) }
	return map[string]string{
		"our own":           string(WAVHeader(16000, 10)) + pcm,
		"streamed by us":    string(WAVHeader(16000, UnknownLength)) + pcm,
		"ffmpeg's":          mono(chunk("LIST", 5, "INFO.\x00") + chunk("data", math.MaxUint32, pcm)),
		"eSpeak's":          mono(chunk("data", 0x7FFFF000, pcm)),
		"no length":         mono(chunk("data", 0, pcm)),
		"a first length":    mono(chunk("data", 4, pcm)),
		"a chunk after":     mono(chunk("data", 10, pcm) + chunk("LIST", 4, "INFO")),
		"one after another": mono(chunk("data", 4, pcm[:4])) + mono(chunk("data", 6, pcm[4:])),
		"8 bits":            riff(1, 1, 8, 16000, stored(func(d []byte, s int16) []byte { return append(d, byte(s>>8+128)) })+"\x00"),
		"24 bits":           riff(1, 1, 24, 16000, stored(func(d []byte, s int16) []byte { return AppendPCM(append(d, 7), []int16{s}) })),
		"stereo":            riff(1, 2, 16, 16000, stored(func(d []byte, s int16) []byte { return AppendPCM(d, []int16{s - 9, s + 9}) })),
		"floats": riff(3, 1, 32, 16000, stored(func(d []byte, s int16) []byte {
			return binary.LittleEndian.AppendUint32(d, math.Float32bits(float32(s)/math.MaxInt16))
		})),
	}
}

func readAll(r io.Reader) (samples []int16, err error) {
	err = ReadWAV(r, func(block Block) error {
		samples = append(samples, block.Samples...)
		return Layout{Rate: block.Rate, Channels: 1, Width: 2}.Check()
	})
	return samples, err
}

func TestReadWAV(t *testing.T) {
	for name, wav := range goodWAVs() {
		if samples, err := readAll(iotest.OneByteReader(strings.NewReader(wav))); err != nil || !slices.Equal(samples, sound) {
			t.Errorf("%s: got %v and %v", name, samples, err)
		}
	}
}

type endless struct{}

func (endless) Read(p []byte) (int, error) { clear(p); return len(p), nil }

func TestReadWAVRefuses(t *testing.T) {
	text := strings.NewReader
	for want, input := range map[string]io.Reader{
		`not WAV: it starts with "<html>"`: text("<html>"),
		"broke off":                        text(riff(1, 1, 16, 16000, chunk("data", 100, "ab"))),
		"the audio broke":                  text(riff(1, 1, 16, 16000, chunk("data", math.MaxUint32, "abc"))),
		"broke off: timeout":               io.MultiReader(text(riff(1, 1, 16, 16000, chunk("data", 0, "abcd"))), iotest.ErrReader(iotest.ErrTimeout)),
		"no format":                        text(chunk("RIFF", 0, "WAVE") + chunk("data", 2, "ab")),
		"not PCM":                          text(riff(0x55, 1, 16, 16000, "")),
		"0 channels":                       text(riff(1, 0, 16, 16000, "")),
		"a rate of 1 Hz":                   text(riff(1, 1, 16, 1, "")),
		"that is not audio":                io.MultiReader(text(chunk("RIFF", 0, "WAVE")), endless{}),
		"after its audio":                  io.MultiReader(text(riff(1, 1, 16, 16000, chunk("data", 2, "abLIST"))), endless{}),
	} {
		if _, err := readAll(input); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func TestAWAVTooLongToCountSaysSo(t *testing.T) {
	if !bytes.Equal(WAVHeader(24000, 5<<30), WAVHeader(24000, UnknownLength)) {
		t.Error("its lengths wrapped around")
	}
}

func FuzzReadWAV(f *testing.F) {
	for _, wav := range goodWAVs() {
		f.Add([]byte(wav))
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		whole, err := readAll(bytes.NewReader(data))
		pieces, piecesErr := readAll(iotest.OneByteReader(bytes.NewReader(data)))
		if len(whole) > len(data) || !slices.Equal(whole, pieces) || (err == nil) != (piecesErr == nil) {
			t.Errorf("whole it gives %v and %v, and in pieces %v and %v", whole, err, pieces, piecesErr)
		}
	})
}
