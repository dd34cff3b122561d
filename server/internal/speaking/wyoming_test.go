package speaking_test

import (
	"encoding/json"
	"fmt"
	"io"
	"net"
	"slices"
	"strings"
	"testing"

	"github.com/caesura-tts/caesura/server"
	"github.com/caesura-tts/caesura/server/internal/expect"
	"github.com/caesura-tts/caesura/server/internal/servertest"
	"github.com/caesura-tts/caesura/server/internal/voicetest"
	"github.com/caesura-tts/caesura/server/internal/wyoming"
)

type assistant struct {
	*net.TCPConn
	t       *testing.T
	events  *wyoming.Reader
	samples []int16
	last    json.RawMessage
}

func dial(t *testing.T, s *servertest.Server) *assistant {
	address, _ := s.WyomingAddr().(*net.TCPAddr)
	conn, err := net.DialTCP("tcp", nil, address)
	expect.NoError(t, err)
	t.Cleanup(func() { _ = conn.Close() })
	return &assistant{TCPConn: conn, t: t, events: wyoming.NewReader(conn, 1<<20)}
}

func (a *assistant) send(eventType, data string) {
	expect.NoError(a.t, wyoming.Write(a, eventType, json.RawMessage(data), nil))
}

// until gives the types of the events up to one, or up to a hang-up, with no repeats.
func (a *assistant) until(last string) string {
	var types []string
	for event, err := a.events.Next(); err == nil; event, err = a.events.Next() {
		if event.Type == wyoming.TypePing {
			continue
		}
		payload, _ := io.ReadAll(event.Payload)
		a.samples, types = append(a.samples, voicetest.Samples(payload)...), append(types, event.Type)
		if expect.NoError(a.t, event.Decode(&a.last)); event.Type == last {
			break
		}
	}
	return strings.Join(slices.Compact(types), " ")
}

func TestHomeAssistantsOrder(t *testing.T) {
	voice := voicetest.Wyoming(t, nil)
	s := servertest.Start(t, server.Options{Speech: speaking(voice.Address), Tokens: []string{"secret"}})
	expect.Contains(t, s.Log.String(), "Wyoming has no tokens")
	a := dial(t, s)
	a.send("describe", "{}")
	a.until("info")
	for _, want := range []string{`"supports_synthesize_streaming":true`, `"languages":["de_DE"],"speakers":[{"name":"calm"}]`} {
		expect.Contains(t, string(a.last), want)
	}

	a.send("synthesize-start", `{"voice":{"name":"en_US-john-medium","speaker":"calm"}}`)
	a.send("synthesize-chunk", `{"text":"`+ferry[:35]+`"}`)
	expect.Equal(t, "before the text has ended", a.until("audio-start"), "audio-start")
	s.BeginDrain() // A turn in progress is finished.
	a.send("synthesize-chunk", `{"text":"`+ferry[35:]+`"}`)
	a.send("synthesize", `{"text":"`+ferry+`"}`)
	a.send("synthesize-stop", "{}")
	expect.Equal(t, "the rest", a.until(""), "audio-chunk audio-stop synthesize-stopped")
	voicetest.Hears(t, a.samples, voicetest.Rate, 300, 700, 40)
	wasAsked(t, voice, ferryCalls)
	expect.Equal(t, "the voice", fmt.Sprint(voice.Calls()[0]["voice"]), "map[name:en_US-john-medium speaker:calm]")
}

func TestWholeTextsShareAConnectionThatIsHalfClosed(t *testing.T) {
	a := dial(t, start(t, voicetest.OpenAI(t, nil).Address))
	a.send("synthesize", `{"text":"Go."}`)
	a.send("unknown", "{}")
	a.send("synthesize", `{"text":"","voice":null}`)
	expect.NoError(t, a.CloseWrite())
	expect.Equal(t, "the events", a.until(""), "audio-start audio-chunk audio-stop audio-start audio-chunk audio-stop")
}

func TestWyomingEndsAFailureWithAnErrorAlone(t *testing.T) {
	s := start(t, voicetest.OpenAI(t, failsAfterTheFirst).Address)
	a := dial(t, s)
	a.send("synthesize", `{"text":"`+ferry+`"}`)
	expect.Equal(t, "the events", a.until(""), "audio-start audio-chunk error")
	expect.Contains(t, string(a.last), "synthesizer http://")

	a = dial(t, s)
	_, _ = io.WriteString(a, "GET / HTTP/1.1\r\n")
	expect.Equal(t, "another protocol", a.until(""), "error")
}

func TestHangingUpOnWyomingStopsTheSynthesizer(t *testing.T) {
	voice, held, left := hangs(t)
	a := dial(t, start(t, voice.Address))
	a.send("synthesize", `{"text":"Wait."}`)
	<-held
	expect.NoError(t, a.Close())
	<-left
}
