package rpc_test

import (
	"math/rand/v2"
	"strings"
	"testing"
	"unicode/utf16"

	"google.golang.org/protobuf/proto"

	caesurav1 "github.com/caesura-tts/caesura/gen/go/caesura/v1"
	"github.com/caesura-tts/caesura/server"
	"github.com/caesura-tts/caesura/server/internal/expect"
	"github.com/caesura-tts/caesura/server/internal/servertest"
)

// slicers index a string as each unit's languages do.
var slicers = map[string]func(text string, span *caesurav1.Span) string{
	"SPAN_UNIT_UNSPECIFIED": sliceCodePoints,
	"SPAN_UNIT_CODE_POINTS": sliceCodePoints,
	"SPAN_UNIT_UTF8_BYTES":  func(text string, s *caesurav1.Span) string { return text[s.GetStart():s.GetEnd()] },
	"SPAN_UNIT_UTF16": func(text string, s *caesurav1.Span) string {
		return string(utf16.Decode(utf16.Encode([]rune(text))[s.GetStart():s.GetEnd()]))
	},
}

func sliceCodePoints(text string, s *caesurav1.Span) string {
	return string([]rune(text)[s.GetStart():s.GetEnd()])
}

func configIn(unit string) string { return `{"model":"punctuation","span_unit":"` + unit + `"}` }

func checkWords(t *testing.T, unit, text string, phrasing *caesurav1.Phrasing) {
	t.Helper()
	if len(phrasing.GetWords()) == 0 {
		t.Errorf("no words in %v", phrasing)
	}
	for _, word := range phrasing.GetWords() {
		expect.Equal(t, unit, slicers[unit](text, word.GetSpan()), word.GetText())
	}
}

func TestSentenceSpansIndexTheInput(t *testing.T) {
	s := servertest.Start(t, server.Options{})
	for unit, slice := range slicers {
		got, err := s.Phrase(t, `{"config":`+configIn(unit)+`,"sentences":[
			{"text":" Größe 𝒳y, 😀 café. "}, {"words":[{"text":"𝒳é"},{"text":"naïve,"},{"text":"ß"}]}]}`)
		expect.NoError(t, err)
		for i, text := range []string{" Größe 𝒳y, 😀 café. ", "𝒳é naïve, ß"} {
			phrasing := got.GetResults()[i].GetPhrasing()
			checkWords(t, unit, text, phrasing)
			expect.Equal(t, unit+" whole span", slice(text, phrasing.GetSpan()), text)
		}
	}
}

func TestRunningSpansCoverTheInputHoweverItIsCut(t *testing.T) {
	s := servertest.Start(t, server.Options{})
	turns := []string{"Grüße, 𝒳y and 😀 the café were all there. Später\u00a0kam er ", "naïve é𝒳, dropped at on", " Last: 日本 words  "}
	ends := [][]string{{`{"flush":{}}`}, {`{"cancel":{}}`}, nil}
	text := strings.Join(turns, "")
	random := rand.New(rand.NewPCG(1, 2))
	for unit, slice := range slicers {
		var first []*caesurav1.PhraseStreamResponse
		for range 10 {
			stream := s.Open(t, `{"config":`+configIn(unit)+`}`)
			for i, turn := range turns {
				for rest := []rune(turn); len(rest) > 0; {
					n := 1 + random.IntN(min(len(rest), 9))
					expect.NoError(t, stream.Send(expect.TextRequest(string(rest[:n]))))
					rest = rest[n:]
				}
				servertest.Send(t, stream, ends[i]...)
			}
			expect.NoError(t, stream.CloseSend())
			responses, err := servertest.ReceiveAll(stream)
			expect.NoError(t, err)
			if first == nil {
				first = responses
			}
			covered := ""
			for i, r := range responses {
				if r.GetPhrasing() != nil {
					checkWords(t, unit, text, r.GetPhrasing())
				}
				covered += slice(text, r.GetPhrasing().GetSpan()) + slice(text, r.GetFlushed().GetRest()) + slice(text, r.GetCancelled().GetRest())
				if !proto.Equal(r, first[i]) {
					t.Fatalf("another cut gave %v, not %v", r, first[i])
				}
			}
			expect.Equal(t, unit+" coverage", covered, text)
		}
	}
}

func TestUnarySpansCoverALongText(t *testing.T) {
	text := strings.Repeat("Größe 𝒳, café. ", 400) // Its slices end inside characters.
	got, err := servertest.Start(t, server.Options{}).Phrase(t, `{"config":{"model":"punctuation"},"text":"`+text+`"}`)
	expect.NoError(t, err)
	covered := ""
	for _, result := range got.GetResults() {
		covered += sliceCodePoints(text, result.GetPhrasing().GetSpan())
	}
	expect.Equal(t, "covered", covered == text, true)
}
