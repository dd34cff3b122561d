package rpc_test

import (
	"strings"
	"testing"

	caesurav1 "github.com/caesura-tts/caesura/gen/go/caesura/v1"
	"github.com/caesura-tts/caesura/server"
	"github.com/caesura-tts/caesura/server/internal/expect"
	"github.com/caesura-tts/caesura/server/internal/servertest"
)

func TestSkippedSpansIndexTheInput(t *testing.T) {
	s := servertest.Start(t, server.Options{})
	for unit, slice := range slicers {
		for text, want := range map[string]string{
			"𝒳é **so**. <think>ü</think>Gut 🎉": "markup **;markup **;reasoning <think>ü</think>;emoji 🎉;",
			" <think>𝒳</think>":                "reasoning <think>𝒳</think>;",
		} {
			var got strings.Builder
			note := func(skipped *caesurav1.Skipped) {
				for _, s := range skipped.GetSpans() {
					got.WriteString(s.GetReason() + " " + slice(text, s.GetSpan()) + ";")
				}
			}
			config := `{"model":"punctuation","input":"chat","span_unit":"` + unit + `"}`

			whole, err := s.Phrase(t, `{"config":`+config+`,"text":"`+text+`"}`)
			expect.NoError(t, err)
			for _, result := range whole.GetResults() {
				note(result.GetPhrasing().GetSkipped())
			}
			note(whole.GetSkipped())
			for _, end := range [][]string{nil, {`{"flush":{}}`}} {
				responses, err := s.Converse(t, append([]string{`{"config":` + config + `}`, `{"text":"` + text + `"}`}, end...)...)
				expect.NoError(t, err)
				for _, response := range responses {
					note(response.GetPhrasing().GetSkipped())
					note(response.GetFlushed().GetSkipped())
				}
			}
			expect.Equal(t, unit, got.String(), strings.Repeat(want, 3))
		}
	}
}
