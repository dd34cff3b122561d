package admission

import (
	"strings"
	"testing"

	"google.golang.org/protobuf/encoding/protojson"
	"google.golang.org/protobuf/proto"

	caesurav1 "github.com/caesura-tts/caesura/gen/go/caesura/v1"
	"github.com/caesura-tts/caesura/server/internal/expect"
)

func TestCostOfDecoding(t *testing.T) {
	const n = 50_000
	for name, test := range map[string]struct {
		request proto.Message
		json    string
	}{
		"sentences":  {&caesurav1.PhraseRequest{}, `{"sentences":` + expect.ListOf(n, "{}") + `}`},
		"words":      {&caesurav1.PhraseStreamRequest{}, `{"sentence":{"words":` + expect.ListOf(n, `{"punctuation":"","syllables":0}`) + `}}`},
		"text":       {&caesurav1.PhraseRequest{}, `{"text":"` + strings.Repeat(`We stay in.\n`, 2*n) + `"}`},
		"word times": {&caesurav1.ScoreParsesRequest{}, `{"candidates":[{"word_times":` + expect.ListOf(n, "{}") + `}]}`},
		"indices":    {&caesurav1.ScoreParsesRequest{}, `{"break_indices":` + expect.ListOf(4*n, "1") + `}`},
		"pauses":     {&caesurav1.ScoreParsesRequest{}, `{"pauses_ms":` + expect.ListOf(4*n, "1") + `}`},
	} {
		expect.NoError(t, protojson.Unmarshal([]byte(test.json), test.request))
		encoded, err := proto.Marshal(test.request)
		expect.NoError(t, err)
		check := func(name string, written Syntax, body []byte) {
			kind := test.request.ProtoReflect()
			expect.WithinPeak(t, name, func() any {
				request := kind.New().Interface()
				expect.NoError(t, written.decode(body, request))
				return request
			}, decodingCost(len(body), written.count(body, kind.Descriptor())))
		}
		check(name+" as protobuf", Protobuf, encoded)
		check(name+" as JSON", JSON, []byte(test.json))
	}
}
