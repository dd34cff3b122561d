// Package voicetest has stand-in synthesizers, whose speech is a plain tone.
package voicetest

import (
	"encoding/json"
	"math"
	"net"
	"net/http"
	"net/http/httptest"
	"slices"
	"sync"
	"testing"
	"unicode/utf8"

	"github.com/caesura-tts/caesura/server/internal/audio"
	"github.com/caesura-tts/caesura/server/internal/wyoming"
)

// Rate is Piper's, which is not OpenAI's.
const Rate = 22050

// Tone is so many milliseconds of 440 Hz.
func Tone(ms int) []int16 {
	samples := make([]int16, Rate*ms/1000)
	for i := range samples {
		samples[i] = int16(4000 * math.Sin(2*math.Pi*440*float64(i)/Rate))
	}
	return samples
}

// Speech is 10 ms of tone for each character, padded as a voice pads it.
func Speech(text string) []int16 {
	padding := make([]int16, Rate/5)
	return slices.Concat(padding, Tone(10*utf8.RuneCountInString(text)), padding)
}

// WAV is a whole file.
func WAV(samples []int16) []byte {
	return audio.AppendPCM(audio.WAVHeader(Rate, int64(2*len(samples))), samples)
}

// Silences gives the milliseconds of each silence of 20 or more after the first sound.
func Silences(samples []int16, rate int) (lengths []int) {
	last := -1
	for i, sample := range append(slices.Clip(samples), math.MaxInt16) {
		if sample > -200 && sample < 200 {
			continue
		}
		if ms := (i - last) * 1000 / rate; last >= 0 && ms >= 20 {
			lengths = append(lengths, ms)
		}
		last = i
	}
	return lengths
}

// Hears fails the test unless the silences are those, to a frame or two.
func Hears(t testing.TB, samples []int16, rate int, want ...int) {
	t.Helper()
	got := Silences(samples, rate)
	if !slices.EqualFunc(got, want, func(a, b int) bool { return max(a-b, b-a) <= 25 }) {
		t.Errorf("the silences are %v ms, want %v", got, want)
	}
}

// Samples reads 16-bit PCM.
func Samples[Bytes string | []byte](pcm Bytes) []int16 {
	samples := make([]int16, len(pcm)/2)
	for i := range samples {
		samples[i] = int16(pcm[2*i]) | int16(pcm[2*i+1])<<8
	}
	return samples
}

// Call is the body of a request.
type Call map[string]any

// Text is what it asked to have spoken.
func (c Call) Text() string {
	text, _ := c["input"].(string)
	if text == "" {
		text, _ = c["text"].(string)
	}
	return text
}

// Server is a synthesizer that lives until the test ends.
type Server struct {
	Address string
	mu      sync.Mutex
	calls   []Call
}

func (s *Server) note(call Call) {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.calls = append(s.calls, call)
}

// Calls are the requests for speech so far.
func (s *Server) Calls() []Call {
	s.mu.Lock()
	defer s.mu.Unlock()
	return slices.Clone(s.calls)
}

// Texts are those of the calls.
func (s *Server) Texts() (texts []string) {
	for _, call := range s.Calls() {
		texts = append(texts, call.Text())
	}
	return texts
}

// OpenAI lists what Kokoro-FastAPI might. Without answer, or when that returns false,
// it speaks.
func OpenAI(t testing.TB, answer func(http.ResponseWriter, *http.Request, Call) bool) *Server {
	s, routes := &Server{}, http.NewServeMux()
	routes.HandleFunc("GET /v1/audio/voices", func(w http.ResponseWriter, _ *http.Request) {
		_, _ = w.Write([]byte(`{"voices": ["af_heart", "jf_alpha", {"id": "greta", "language": "de"}]}`))
	})
	routes.HandleFunc("GET /v1/models", func(w http.ResponseWriter, _ *http.Request) {
		_, _ = w.Write([]byte(`{"object": "list", "data": [{"id": "kokoro", "created": 1}]}`))
	})
	routes.HandleFunc("POST /v1/audio/speech", func(w http.ResponseWriter, r *http.Request) {
		var call Call
		if err := json.NewDecoder(r.Body).Decode(&call); err != nil {
			return
		}
		if s.note(call); answer == nil || !answer(w, r, call) {
			_, _ = w.Write(WAV(Speech(call.Text())))
		}
	})
	server := httptest.NewServer(routes)
	t.Cleanup(server.Close)
	s.Address = server.URL + "/v1"
	return s
}

// Wyoming is OpenAI for a server such as wyoming-piper.
func Wyoming(t testing.TB, answer func(net.Conn, Call) bool) *Server {
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	if err != nil {
		t.Fatal(err)
	}
	s := &Server{Address: "wyoming://" + listener.Addr().String()}
	var running sync.WaitGroup
	t.Cleanup(func() { _ = listener.Close(); running.Wait() })
	running.Go(func() {
		for conn, err := listener.Accept(); err == nil; conn, err = listener.Accept() {
			running.Go(func() { s.answerWyoming(conn, answer) })
		}
	})
	return s
}

const piperInfo = `{"tts": [{"name": "piper", "installed": true, "voices": [
	{"name": "en_US-john-medium", "installed": true, "languages": ["en_US"], "attribution": {"name": "rhasspy", "url": ""}},
	{"name": "greta", "installed": true, "languages": ["de_DE"], "speakers": [{"name": "calm"}]}]}]}`

func (s *Server) answerWyoming(conn net.Conn, answer func(net.Conn, Call) bool) {
	defer conn.Close()
	event, err := wyoming.NewReader(conn, 1<<20).Next()
	var call Call
	if err != nil || event.Decode(&call) != nil {
		return
	}
	if event.Type == wyoming.TypeDescribe {
		_ = wyoming.Write(conn, wyoming.TypeInfo, json.RawMessage(piperInfo), nil)
		return
	}
	if s.note(call); answer != nil && answer(conn, call) {
		return
	}
	format := wyoming.AudioFormat{Rate: Rate, Width: 2, Channels: 1}
	_ = wyoming.Write(conn, wyoming.TypeAudioStart, format, nil)
	for samples := range slices.Chunk(Speech(call.Text()), 1024) {
		_ = wyoming.Write(conn, wyoming.TypeAudioChunk, format, audio.AppendPCM(nil, samples))
	}
	_ = wyoming.Write(conn, wyoming.TypeAudioStop, nil, nil)
}
