package speaking_test

import (
	"net"
	"net/http"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/caesura-tts/caesura/server"
	"github.com/caesura-tts/caesura/server/internal/expect"
	"github.com/caesura-tts/caesura/server/internal/servertest"
	"github.com/caesura-tts/caesura/server/internal/voicetest"
	"github.com/caesura-tts/caesura/server/internal/wyoming"
)

func TestAFailingSynthesizerIsNamedBeforeAnyAudio(t *testing.T) {
	need(t, "sh")
	answers := func(code int, reply string) string {
		return voicetest.OpenAI(t, func(w http.ResponseWriter, _ *http.Request, _ voicetest.Call) bool {
			w.Header().Set("Location", "/v1/audio/speech")
			w.WriteHeader(code)
			_, _ = w.Write([]byte(reply))
			return true
		}).Address
	}
	sends := func(eventType string, data any) string {
		return voicetest.Wyoming(t, func(conn net.Conn, _ voicetest.Call) bool {
			_ = wyoming.Write(conn, eventType, data, []byte("ab"))
			return true
		}).Address
	}
	for _, c := range []struct {
		address string
		code    int
		want    string
	}{
		{answers(200, "<html>"), 502, "not WAV"},
		{answers(200, ""), 502, "no sound"},
		{answers(307, ""), 502, "307"},
		{answers(500, `{"error":{"message":"hunter2 cannot say Private."}}`), 502, "[key] cannot say Private."},
		{answers(401, "the key hun*** is wrong"), 502, "check CAESURA_SYNTHESIZER_KEY"},
		{answers(400, `{"detail":{"error":"e","message":"no such voice"}}`), 400, "Bad Request: no such voice"},
		{sends(wyoming.TypeError, wyoming.Error{Text: "Private.", Code: "VoiceNotFoundError"}), 400, "VoiceNotFoundError"},
		{sends(wyoming.TypeAudioStart, nil), 502, "hung up before audio-stop"},
		{sends(wyoming.TypeAudioChunk, wyoming.AudioFormat{Rate: 16000}), 502, "0 channels"},
		{"command:sh -c 'cat >&2; exit 3'", 502, "exit status 3: Private."},
		{"command:sh -c yes", 502, "not WAV"},
		{"command:sh -c 'sleep 600 | cat'", 504, "too slow"},
	} {
		t.Run(c.want, func(t *testing.T) {
			t.Parallel()
			options := speaking(c.address)
			if options.Key = "hunter2"; c.code == 504 {
				options.Timeout = 100 * time.Millisecond
			}
			s := servertest.Start(t, server.Options{Speech: options})
			code, refusal := s.Fetch(t, speechRoute, body("Private.", `"response_format":"wav"`))
			expect.Equal(t, refusal, code, c.code)
			expect.Contains(t, refusal, c.want)
			expect.Contains(t, refusal, "synthesizer "+strings.Fields(c.address)[0]+": ")
			if log := s.Log.String(); strings.Contains(log+refusal, "hunter2") || strings.Contains(log, "Private") {
				t.Error("the key or the text got out:", log, refusal)
			}
		})
	}
}

func TestACommandGetsTextOnlyOnItsInput(t *testing.T) {
	need(t, "sh")
	folder := t.TempDir()
	expect.NoError(t, os.WriteFile(filepath.Join(folder, "a.wav"), voicetest.WAV(voicetest.Speech("tone")), 0o600))
	s := start(t, `command:sh -c 'cd "$0"; echo "$@" >got; cat >>got; cat a.wav' "`+folder+`" {voice} -s{speed}`)
	pcm(t, s, "--help $(id) {voice}.", `"voice":"en-us","speed":1.5,"caesura":{"config":{"input":"literal","pauses":{"phrase_ms":0}}}`)
	got, err := os.ReadFile(filepath.Join(folder, "got"))
	expect.NoError(t, err)
	expect.Contains(t, string(got), "en-us -s1.5\n")
	expect.Contains(t, string(got), "{voice}.\n")
	for _, voice := range []string{"", "-w", "../x", "a b"} {
		code, _ := s.Fetch(t, speechRoute, body("Go.", `"voice":"`+voice+`"`))
		expect.Equal(t, "the voice "+voice, code, 400)
	}
}

func TestBadAddressesAreRefusedAndNotQuoted(t *testing.T) {
	for address, want := range map[string]string{
		"localhost:8880": "must be http://", "wyoming://localhost": "must be http://", "http://me:hunter2@localhost/v1": "no password",
		"command:": "empty", "command:sh 'x": "not closed", "command:no-such-voice": "not found",
	} {
		_, err := server.Listen(expect.Engine(t), server.Options{Address: "127.0.0.1:0", Speech: speaking(address)})
		if err == nil || !strings.Contains(err.Error(), want) || strings.Contains(err.Error(), "hunter2") {
			t.Errorf("%s: got %v, want %q", address, err, want)
		}
	}
}
