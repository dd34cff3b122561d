package httpserver

import (
	"fmt"
	"strings"
	"testing"

	"google.golang.org/protobuf/proto"

	caesurav1 "github.com/caesura-tts/caesura/gen/go/caesura/v1"
	"github.com/caesura-tts/caesura/server/internal/admission"
	"github.com/caesura-tts/caesura/server/internal/expect"
	"github.com/caesura-tts/caesura/server/internal/guard"
	"github.com/caesura-tts/caesura/server/internal/rpc"
)

const maxResponseBytes = 16 << 20

func TestCostOfScoring(t *testing.T) {
	s := rpc.New(expect.Engine(t), maxResponseBytes, guard.Drain{})
	parses := func(candidates, words int) string {
		parse := `{"parse":"(S ` + strings.Repeat("a ", words) + `)"}`
		return fmt.Sprintf(`{"break_indices":%s,"candidates":%s}`, expect.ListOf(words, "1"), expect.ListOf(candidates, parse))
	}
	text := func(model string, words int) string {
		return fmt.Sprintf(`{"model":%q,"pauses_ms":%s,"candidates":[{"text":%q}]}`, model, expect.ListOf(words, "0"), strings.Repeat("a ", words))
	}
	var rows, times []string
	for i := range admission.MaxCandidateWords {
		rows = append(rows, fmt.Sprintf(`%d\ta\t_\tX\t_\t_\t%d\tdep\t_\t_\n`, i+1, min(i, 1)))
		times = append(times, fmt.Sprintf(`{"text":"a","start_ms":%d,"end_ms":%d}`, 10*i, 10*i+10))
	}
	for _, json := range []string{parses(1, 3), text("", 3), text("gee-grosjean", 3)} { // These load the models.
		_, err := s.ScoreParses(t.Context(), expect.FromJSON[caesurav1.ScoreParsesRequest](t, json))
		expect.NoError(t, err)
	}
	for name, json := range map[string]string{
		"many candidates": parses(admission.MaxCandidates, 1),
		"many words":      parses(100, 200),
		"long candidates": parses(2, admission.MaxCandidateWords),
		"text":            text("", admission.MaxCandidateWords),
		"text to parse":   text("gee-grosjean", admission.MaxCandidateWords/5),
		"aligned CoNLL-U": `{"word_times":[` + strings.Join(times, ",") + `],"candidates":[{"conllu":"` + strings.Join(rows, "") + `"}]}`,
	} {
		request := expect.FromJSON[caesurav1.ScoreParsesRequest](t, json)
		expect.WithinPeak(t, name, func() any {
			response, err := s.ScoreParses(t.Context(), request)
			expect.NoError(t, err)
			text, err := jsonAnswers.Marshal(response)
			expect.NoError(t, err)
			return []any{response, text}
		}, admission.ScoringCost(request))
	}
}

func TestCostOfAnAnswer(t *testing.T) {
	s := rpc.New(expect.Engine(t), maxResponseBytes, guard.Drain{})
	for name, json := range map[string]string{
		"lines":        `{"config":{"lines":true,` + expect.Costliest + `},"text":"` + strings.Repeat(`a\n`, 3000) + `"}`,
		"letters":      `{"config":{"model":"punctuation"},"text":"` + strings.Repeat("a b ", 5000) + `"}`,
		"alternatives": `{"config":{"n_best":100},"text":"` + strings.Repeat("a b ", 1000) + `"}`,
		"refusals":     `{"sentences":` + expect.ListOf(10_000, "{}") + `}`,
	} {
		request := expect.FromJSON[caesurav1.PhraseRequest](t, json)
		response, err := s.Phrase(t.Context(), request)
		expect.NoError(t, err)
		encoded, err := proto.Marshal(response)
		expect.NoError(t, err)
		expect.Within(t, name, int64(len(encoded)+len(response.GetRendered())), admission.AnswerCost(proto.Size(request), maxResponseBytes))
		expect.WithinPeak(t, name+" as JSON", func() any {
			text, err := resultsAsJSON(encoded, true)
			expect.NoError(t, err)
			return text
		}, admission.ConversionCost(len(encoded)))
	}
}
