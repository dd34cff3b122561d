package expect

import (
	"strings"
	"testing"

	"google.golang.org/protobuf/encoding/protojson"
	"google.golang.org/protobuf/proto"

	"github.com/caesura-tts/caesura/engine"
	caesurav1 "github.com/caesura-tts/caesura/gen/go/caesura/v1"
)

// ByPunctuation starts a stream whose answers depend on no trained model.
const ByPunctuation = `{"config":{"model":"punctuation"}}`

const ShortText = `{"config":{"model":"punctuation"},"text":"Hello."}`

// RepeatedTags is a small text whose every answer holds two kilobytes of tags.
var RepeatedTags = "<speak>" + strings.Repeat(`<prosody rate="`+strings.Repeat("x", 400)+`">`, 5) + strings.Repeat("<s>a</s>", 200)

func ProseRequest(sentences int) *caesurav1.PhraseRequest {
	return &caesurav1.PhraseRequest{
		Config: &caesurav1.Config{Model: "punctuation", Format: caesurav1.Format_FORMAT_SSML},
		Text:   strings.Repeat("If it rains [or snows], Zoë stays in. ", sentences),
	}
}

// Costliest asks for all that an answer can hold.
const Costliest = `"accents":true,"format":"FORMAT_SSML","span_unit":"SPAN_UNIT_UTF16"`

// ListOf writes a JSON list of n entries.
func ListOf(n int, entry string) string { return "[" + strings.Repeat(entry+",", n-1) + entry + "]" }

func Engine(t testing.TB) *engine.Engine {
	t.Helper()
	e, err := engine.New()
	NoError(t, err)
	return e
}

func TextRequest(text string) *caesurav1.PhraseStreamRequest {
	return &caesurav1.PhraseStreamRequest{Request: &caesurav1.PhraseStreamRequest_Text{Text: text}}
}

func FromJSON[T any, P interface {
	*T
	proto.Message
}](t testing.TB, json string) P {
	t.Helper()
	message := P(new(T))
	NoError(t, protojson.Unmarshal([]byte(json), message))
	return message
}

// Transcript gives the gist of each response.
func Transcript(responses ...*caesurav1.PhraseStreamResponse) string {
	var lines []string
	for _, r := range responses {
		switch {
		case r.GetError() != nil:
			lines = append(lines, "error "+r.GetError().GetId()+" "+r.GetError().GetField())
		case r.GetFlushed().GetAutomatic():
			lines = append(lines, "flushed by itself")
		case r.GetFlushed() != nil:
			lines = append(lines, "flushed "+r.GetFlushed().GetId())
		case r.GetCancelled() != nil:
			lines = append(lines, "cancelled "+r.GetCancelled().GetId())
		default:
			lines = append(lines, r.GetPhrasing().GetId()+"<"+r.GetPhrasing().GetText()+">")
		}
	}
	return strings.Join(lines, "; ")
}

const TwoReadings = `"candidates":[{"parse":"(S (NP I) (VP saw (NP the man) (PP with (NP the telescope))))"},
	{"parse":"(S (NP I) (VP saw (NP (NP the man) (PP with (NP the telescope)))))"}]`
