package speaking_test

import (
	"encoding/json"
	"fmt"
	"io"
	"net/http"
	"os/exec"
	"slices"
	"strings"
	"testing"

	"github.com/caesura-tts/caesura/server"
	"github.com/caesura-tts/caesura/server/internal/expect"
	"github.com/caesura-tts/caesura/server/internal/servertest"
	"github.com/caesura-tts/caesura/server/internal/voicetest"
)

func TestPCMIsPacedAt24kHz(t *testing.T) {
	for _, voice := range []*voicetest.Server{voicetest.OpenAI(t, nil), voicetest.Wyoming(t, nil)} {
		s := start(t, voice.Address)
		voicetest.Hears(t, pcm(t, s, ferry, ""), 24000, 300, 700, 700)
		wasAsked(t, voice, ferryCalls)
		voicetest.Hears(t, pcm(t, s, ferry, `"caesura":{"config":{"pauses":{"phrase_ms":100}}}`), 24000, 100, 700, 700)
	}
}

func TestBypassChangesNothing(t *testing.T) {
	voice := voicetest.OpenAI(t, nil)
	_, wav := start(t, voice.Address).Fetch(t, speechRoute, body("**So**, go. Now.", `"response_format":"wav","caesura":{"bypass":true}`))
	wasAsked(t, voice, "**So**, go. Now.")
	expect.Equal(t, "the same audio", slices.Equal(voicetest.Samples(wav[44:]), voicetest.Speech("**So**, go. Now.")), true)
}

func TestCompressedFormats(t *testing.T) {
	need(t, "ffmpeg")
	s := start(t, voicetest.OpenAI(t, nil).Address)
	want := len(pcm(t, s, ferry, ""))
	for format, mediaType := range map[string]string{"": "audio/mpeg", "opus": "audio/ogg", "aac": "audio/aac", "flac": "audio/flac"} {
		reply := s.Do(t, speechRoute, strings.NewReader(body(ferry, `"response_format":"`+format+`"`)))
		expect.Equal(t, "the type", reply.Header.Get("Content-Type"), mediaType)
		decode := exec.CommandContext(t.Context(), "ffmpeg", strings.Fields("-v error -i - -f s16le -ar 24000 -")...)
		decode.Stdin = strings.NewReader(reply.Body)
		decoded, err := decode.Output()
		if got := len(decoded) / 2; err != nil || got < want || got > want+2400 {
			t.Errorf("%s has %d samples, want %d: %v", mediaType, got, want, err)
		}
	}
}

func TestWithoutFFmpeg(t *testing.T) {
	t.Setenv("PATH", t.TempDir())
	s := start(t, voicetest.OpenAI(t, nil).Address)
	reply := s.Do(t, speechRoute, strings.NewReader(body(ferry, "")))
	expect.Equal(t, "the type", reply.Header.Get("Content-Type")+" "+reply.Body[:4], "audio/wav RIFF")
	_, refusal := s.Fetch(t, speechRoute, body(ferry, `"response_format":"mp3"`))
	expect.Contains(t, refusal, "mp3 needs ffmpeg")
}

func TestEventsCarryTheSameAudio(t *testing.T) {
	s := start(t, voicetest.OpenAI(t, nil).Address)
	_, reply := s.Fetch(t, speechRoute, body("Go.", `"response_format":"pcm","stream_format":"sse"`))
	var event struct {
		Type  string
		Audio []byte
	}
	var samples []int16
	for line := range strings.SplitSeq(strings.TrimSpace(reply), "\n\n") {
		event.Audio = nil
		expect.NoError(t, json.Unmarshal([]byte(strings.TrimPrefix(line, "data: ")), &event))
		samples = append(samples, voicetest.Samples(event.Audio)...)
	}
	expect.Equal(t, "the last event", event.Type, "speech.audio.done")
	voicetest.Hears(t, samples, 24000, 700)
}

func TestWhatPassesThrough(t *testing.T) {
	voice := voicetest.OpenAI(t, func(_ http.ResponseWriter, r *http.Request, _ voicetest.Call) bool {
		expect.Equal(t, "the key", r.Header.Get("Authorization"), "Bearer key")
		return false
	})
	options := speaking(voice.Address)
	options.Key, options.Voice, options.Model = "key", "af_heart", "kokoro"
	options.Aliases, options.Extra = map[string]string{"onyx": "am_adam"}, `{"volume":1}`
	s := servertest.Start(t, server.Options{Speech: options})
	for fields, want := range map[string]string{
		``:                                  "model:kokoro response_format:wav voice:af_heart volume:1]",
		`"voice":"alloy","model":"tts-1"`:   "model:kokoro response_format:wav voice:af_heart volume:1]",
		`"voice":{"id":"onyx"},"model":"m"`: "model:m response_format:wav voice:am_adam volume:1]",
		`"voice":"x","speed":2,"volume":[3],"stream_format":"sse"`: "model:kokoro response_format:wav speed:2 voice:x volume:[3]]",
	} {
		pcm(t, s, "Go.", fields)
		calls := voice.Calls()
		expect.Equal(t, fields, fmt.Sprint(calls[len(calls)-1]), "map[input:Go. "+want)
	}
}

func TestTheVoiceTellsTheLanguage(t *testing.T) {
	s := start(t, voicetest.Wyoming(t, nil).Address)
	for voice, language := range map[string]string{"greta": "German", "de_DE-thorsten-low": "German", "bf_emma": "English", "de": "English"} {
		_, refusal := s.Fetch(t, speechRoute, body("Go.", `"voice":"`+voice+`","caesura":{"config":{"model":"none"}}`))
		expect.Contains(t, refusal, "for "+language)
	}
}

func TestTheDefaultScheduleSuitsTheVoice(t *testing.T) {
	// The long pause puts the audio ahead, however busy the machine is.
	const text = "If it is late <break time='60s'/> we all walk there, or we all run home."
	for fields, want := range map[string]string{
		`"voice":"en_US-john-medium"`:                         "If it is late,|we all walk there,|or we all run home.",
		`"voice":"af_heart"`:                                  "If it is late,|we all walk there, or we all run home.",
		`"voice":"af_heart","caesura":{"schedule":"phrases"}`: "If it is late,|we all walk there,|or we all run home.",
	} {
		voice := voicetest.OpenAI(t, nil)
		options := speaking(voice.Address)
		options.Config.Pauses.PhraseMS = nil
		pcm(t, servertest.Start(t, server.Options{Speech: options}), text, fields)
		wasAsked(t, voice, want)
	}
}

func TestListsNeedNoToken(t *testing.T) {
	s := servertest.Start(t, server.Options{Speech: speaking(voicetest.OpenAI(t, nil).Address), Tokens: []string{"secret"}})
	_, voices := s.Fetch(t, "GET /v1/audio/voices", "")
	expect.Contains(t, voices, `{"id":"jf_alpha","name":"jf_alpha","language":"ja"},{"id":"greta","name":"greta","language":"de"}`)
	_, models := s.Fetch(t, "GET /v1/audio/models", "")
	expect.Contains(t, models, `"models":[{"id":"kokoro"`)
	_, models = s.Fetch(t, "GET /v1/models", "", "Authorization", "Bearer secret")
	var both struct{ Models, Data []any }
	if err := json.Unmarshal([]byte(models), &both); err != nil || len(both.Data) != 1 || len(both.Models) < 2 {
		t.Error(err, models)
	}
	code, refusal := s.Fetch(t, speechRoute, body("Go.", ""))
	expect.Equal(t, "the status", code, 401)
	expect.Contains(t, refusal, `"code":"invalid_api_key"`)
}

func TestWithNoSynthesizer(t *testing.T) {
	s := servertest.Start(t, server.Options{})
	_, voices := s.Fetch(t, "GET /v1/audio/voices", "")
	expect.Contains(t, voices, `{"synthesizer":false,"voices":[]}`)
	code, refusal := s.Fetch(t, speechRoute, body("Go.", ""))
	expect.Equal(t, "the status", code, 404)
	expect.Contains(t, refusal, "--synthesizer")
}

func TestBadRequestsNameTheirField(t *testing.T) {
	voice := voicetest.OpenAI(t, nil)
	s := start(t, voice.Address)
	for request, param := range map[string]string{
		`[]`:                                      `null`,
		`null`:                                    `"input"`,
		`{"input":3}`:                             `"input"`,
		body(strings.Repeat("a ", 1<<19+1), ""):   `"input"`,
		body("Go.", `"voice":4`):                  `"voice"`,
		body("Go.", `"speed":0`):                  `"speed"`,
		body("Go.", `"speed":5`):                  `"speed"`,
		body("Go.", `"response_format":"m4b"`):    `"response_format"`,
		body("Go.", `"stream_format":"x"`):        `"stream_format"`,
		body("Go.", `"caesura":{"voice":"x"}`):    `"caesura"`,
		body("Go.", `"caesura":{"schedule":"x"}`): `"schedule"`,
		body("Go.", `"caesura":{"config":{"pauses":{"scene_ms":-1}}}`): `"config.pauses.scene_ms"`,
	} {
		code, refusal := s.Fetch(t, speechRoute, request)
		expect.Equal(t, refusal, code, 400)
		expect.Contains(t, refusal, `"type":"invalid_request_error","param":`+param)
	}
	wasAsked(t, voice, "")
}

func post(t *testing.T, s *servertest.Server, request string) *http.Response {
	t.Helper()
	client := http.Client{Transport: &http.Transport{DisableKeepAlives: true}}
	response, err := client.Post(s.URL+"/v1/audio/speech", "application/json", strings.NewReader(request))
	expect.NoError(t, err)
	return response
}

func failsAfterTheFirst(w http.ResponseWriter, _ *http.Request, call voicetest.Call) bool {
	if strings.HasPrefix(call.Text(), "If") {
		return false
	}
	http.Error(w, "no", http.StatusNotFound)
	return true
}

func TestAReplyThatBreaksOffDoesNotLookComplete(t *testing.T) {
	s := start(t, voicetest.OpenAI(t, failsAfterTheFirst).Address)
	for fields, want := range map[string]string{
		`"response_format":"wav"`: "RIFF", ``: "", `"response_format":"pcm","stream_format":"sse"`: `"type":"error"`,
	} {
		response := post(t, s, body(ferry, fields))
		reply, err := io.ReadAll(response.Body)
		_ = response.Body.Close()
		if err == nil || !strings.Contains(string(reply), want) || strings.Contains(string(reply), "audio.done") {
			t.Errorf("%s: %d bytes and %v", fields, len(reply), err)
		}
	}
}

// hangs answers a text's first phrase, and holds the next until its caller leaves.
func hangs(t *testing.T) (voice *voicetest.Server, held, left chan bool) {
	held, left = make(chan bool, 9), make(chan bool, 9)
	return voicetest.OpenAI(t, func(_ http.ResponseWriter, r *http.Request, call voicetest.Call) bool {
		if !strings.HasPrefix(call.Text(), "If") {
			held <- true
			<-r.Context().Done()
			left <- true
		}
		return false
	}), held, left
}

func TestLeavingStopsTheSynthesizerAndFreesThePlace(t *testing.T) {
	voice, held, left := hangs(t)
	options := speaking(voice.Address)
	options.MaxSpeaking = 1
	s := servertest.Start(t, server.Options{Speech: options})
	response := post(t, s, body(ferry, `"response_format":"wav"`))
	<-held
	code, _ := s.Fetch(t, speechRoute, body("If so.", ""))
	expect.Equal(t, "past the limit", code, 429)
	_ = response.Body.Close()
	<-left
	s.AwaitMetric(t, "caesura_speaking 0")
	pcm(t, s, "If so.", "")
}
