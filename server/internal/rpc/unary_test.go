package rpc_test

import (
	"math"
	"slices"
	"strings"
	"testing"

	"google.golang.org/grpc/codes"
	"google.golang.org/protobuf/proto"

	"github.com/caesura-tts/caesura/engine"
	caesurav1 "github.com/caesura-tts/caesura/gen/go/caesura/v1"
	"github.com/caesura-tts/caesura/server"
	"github.com/caesura-tts/caesura/server/internal/admission"
	"github.com/caesura-tts/caesura/server/internal/expect"
	"github.com/caesura-tts/caesura/server/internal/servertest"
)

func TestPhrasesNest(t *testing.T) {
	got, err := servertest.Start(t, server.Options{}).Phrase(t, `{"config":{"model":"punctuation"},"sentences":[{"id":"a","words":[
		{"text":"Yes","punctuation":","}, {"text":"they","constraint":"CONSTRAINT_FORCE_BREAK"}, {"text":"all"}, {"text":"left."}]}, {"id":"b"}]}`)
	expect.NoError(t, err)
	phrasing := got.GetResults()[0].GetPhrasing()
	var majors []string
	for _, major := range phrasing.GetMajorPhrases() {
		var minors []string
		for _, minor := range major.GetMinorPhrases() {
			last := phrasing.GetWords()[minor.GetEndWord()-1]
			minors = append(minors, phrasing.GetWords()[minor.GetStartWord()].GetText()+".."+last.GetText()+" "+last.GetBreakAfter().String())
		}
		majors = append(majors, major.GetText()+" = "+strings.Join(minors, " + "))
	}
	expect.Equal(t, "phrases", strings.Join(majors, "; "),
		"Yes, = Yes,..Yes, BREAK_MAJOR; they all left. = they..they BREAK_MINOR + all..left. BREAK_SENTENCE")
	expect.Equal(t, "pause", phrasing.GetMajorPhrases()[0].GetPauseMs(), phrasing.GetWords()[0].GetPauseMs())
	expect.Equal(t, "rules have no probabilities", phrasing.LogProbability == nil && phrasing.GetWords()[0].PBreak == nil, true)
	expect.Equal(t, "the bad sentence", got.GetResults()[1].GetError().GetId(), "b")
}

func TestProbabilitiesAreTheEngines(t *testing.T) {
	const text = "When the rain had stopped we walked down to the river."
	s := servertest.Start(t, server.Options{})
	got, err := s.Phrase(t, `{"config":{"rate":0.8,"seed":"0"},"text":"`+text+`"}`)
	expect.NoError(t, err)
	phraser, err := expect.Engine(t).Phraser(engine.Config{Rate: 0.8, Seed: new(uint64(0))})
	expect.NoError(t, err)
	want, err := phraser.Text(t.Context(), text)
	expect.NoError(t, err)
	phrasing := got.GetResults()[0].GetPhrasing()
	expect.Equal(t, "log-probability", *phrasing.LogProbability, want[0].LogProbability)
	for i, word := range phrasing.GetWords() {
		expect.Equal(t, word.GetText(), [2]float64{*word.PBreak, *word.PMajor}, [2]float64{want[0].Words[i].PBreak, want[0].Words[i].PMajor})
	}
}

func TestUnaryRefusals(t *testing.T) {
	s := servertest.Start(t, server.Options{})
	for json, field := range map[string]string{
		`{"config":{"live":{}},"text":"x"}`:           "config.live: ",
		`{"text":"x","sentences":[{"text":"y"}]}`:     "sentences: ",
		`{"config":{"max_chars":0},"text":"x"}`:       "config.max_chars: ",
		`{"config":{"language":"fr!"},"text":"oui."}`: "config.language: ",
	} {
		_, err := s.Phrase(t, json)
		expect.Refused(t, err, codes.InvalidArgument, field)
	}
	_, err := s.RPC.Phrase(t.Context(), &caesurav1.PhraseRequest{Sentences: slices.Repeat([]*caesurav1.Sentence{{}}, admission.MaxBatchSentences+1)})
	expect.Refused(t, err, codes.InvalidArgument, "the limit is 100000")
}

func TestFormats(t *testing.T) {
	s := servertest.Start(t, server.Options{})
	const sentences = `"sentences":[{"words":[{"text":"Tom","constraint":"CONSTRAINT_FORCE_MAJOR"},{"text":"<3"}]},{},{"text":"Bye."}]`
	for format, want := range map[string]struct{ first, whole string }{
		"FORMAT_UNSPECIFIED": {"", ""},
		"FORMAT_MARKS":       {"Tom || <3", "Tom || <3\nBye."},
		"FORMAT_COMMAS":      {"Tom, <3", "Bye."},
		"FORMAT_SSML":        {"&lt;3", "Bye."},
	} {
		got, err := s.Phrase(t, `{"config":{"model":"punctuation","language":"de-AT","format":"`+format+`"},`+sentences+`}`)
		expect.NoError(t, err)
		first := got.GetResults()[0].GetPhrasing().GetRendered()
		expect.Contains(t, first, want.first)
		expect.Contains(t, got.GetRendered(), want.whole)
		expect.Equal(t, format+" is rendered", first != "", want.first != "")
		if format == "FORMAT_SSML" {
			expect.Contains(t, first, `xml:lang="de`)
			expect.Equal(t, "documents", strings.Count(first+got.GetRendered(), "</speak>"), 2)
		}
	}
}

func TestScoreParses(t *testing.T) {
	s := servertest.Start(t, server.Options{})
	for _, heard := range []string{
		`"break_indices":[1,1,1,4,1,1,6]`, `"tobi_indices":[1,1,1,4,1,1,4]`, `"pauses_ms":[0,0,0,300,0,0,500]`,
		`"word_times":[{"end_ms":100},{"start_ms":100,"end_ms":300},{"start_ms":300,"end_ms":400},{"start_ms":400,"end_ms":700},
			{"start_ms":1000,"end_ms":1100},{"start_ms":1100,"end_ms":1200},{"start_ms":1200,"end_ms":1800}]`,
	} {
		got, err := s.RPC.ScoreParses(t.Context(), expect.FromJSON[caesurav1.ScoreParsesRequest](t, `{`+heard+`,`+expect.TwoReadings+`}`))
		expect.NoError(t, err)
		best, other := got.GetCandidates()[*got.Best], got.GetCandidates()[1-*got.Best]
		shares := 0.0
		for _, juncture := range best.GetJunctures() {
			shares += juncture.GetShare()
		}
		if best.GetScore() < other.GetScore() || math.Abs(shares-best.GetLogProbability()) > 1e-9 ||
			math.Abs(best.GetPosterior()+other.GetPosterior()-1) > 1e-9 || best.GetJunctures()[3].GetBreakIndex() < 3 {
			t.Errorf("%s gave %v", heard, got)
		}
	}
}

func TestCorrelationsHaveNoProbabilitiesAndTiesAreListed(t *testing.T) {
	request := expect.FromJSON[caesurav1.ScoreParsesRequest](t, `{"model":"gee-grosjean","break_indices":[1,1,1,4,1,1,6],`+expect.TwoReadings+`}`)
	request.Candidates[1] = proto.CloneOf(request.GetCandidates()[0])
	got, err := servertest.Start(t, server.Options{}).RPC.ScoreParses(t.Context(), request)
	expect.NoError(t, err)
	first := got.GetCandidates()[0]
	if got.Best == nil || !slices.Equal(got.GetTied(), []int32{0, 1}) || first.Score == nil || first.Posterior != nil || first.LogProbability != nil {
		t.Errorf("got %v", got)
	}
}

func TestScoreRefusals(t *testing.T) {
	s := servertest.Start(t, server.Options{})
	for json, field := range map[string]string{
		`"break_indices":[1,6],"candidates":[{"parse":"(S a b)"},{"parse":"(S a b"}]`: "candidates[1].parse",
		`"break_indices":[1],"candidates":[{"parse":"(S a b)"}]`:                      "break_indices",
		`"break_indices":[-1,6],"candidates":[{"parse":"(S a b)"}]`:                   "break_indices",
		`"pauses_ms":["NaN",0],"candidates":[{"parse":"(S a b)"}]`:                    "pauses_ms",
		`"candidates":[{"parse":"(S a b)","pauses_ms":[-1,0]}]`:                       "candidates[0].pauses_ms",
		`"break_indices":[1,6]`: "candidates",
	} {
		_, err := s.RPC.ScoreParses(t.Context(), expect.FromJSON[caesurav1.ScoreParsesRequest](t, `{"model":"gee-grosjean",`+json+`}`))
		expect.Refused(t, err, codes.InvalidArgument, field)
	}
}

func TestListModels(t *testing.T) {
	got, err := servertest.Start(t, server.Options{}).RPC.ListModels(t.Context(), &caesurav1.ListModelsRequest{})
	expect.NoError(t, err)
	var listed []string
	for _, model := range got.GetModels() {
		listed = append(listed, model.GetName()+" "+model.GetLanguage()+" "+model.GetTask().String())
	}
	expect.Equal(t, "models", len(listed), len(expect.Engine(t).Models()))
	expect.Contains(t, strings.Join(listed, "\n"), "punctuation de TASK_PHRASING")
	expect.Contains(t, strings.Join(listed, "\n"), "gee-grosjean en TASK_SCORING")
}
