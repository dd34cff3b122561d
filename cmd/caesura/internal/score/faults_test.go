package score_test

import (
	"encoding/json"
	"os"
	"slices"
	"strings"
	"testing"

	"google.golang.org/protobuf/encoding/protojson"

	"github.com/caesura-tts/caesura/cmd/caesura/internal/clitest"
	caesurav1 "github.com/caesura-tts/caesura/gen/go/caesura/v1"
)

// recognizerRequests are model-labelled, and shaped as recognizers and parsers give them.
func recognizerRequests(t *testing.T) (requests []*caesurav1.ScoreParsesRequest) {
	t.Helper()
	lines, err := os.ReadFile("testdata/score-faults.jsonl")
	clitest.Succeed(t, err)
	for line := range strings.Lines(string(lines)) {
		var fault struct{ Request json.RawMessage }
		clitest.Succeed(t, json.Unmarshal([]byte(line), &fault))
		request := &caesurav1.ScoreParsesRequest{}
		clitest.Succeed(t, protojson.Unmarshal(fault.Request, request))
		requests = append(requests, request)
	}
	return requests
}

func scoreOne(t *testing.T, request *caesurav1.ScoreParsesRequest) (response *caesurav1.ScoreParsesResponse, refusal string) {
	t.Helper()
	line, err := protojson.Marshal(request)
	clitest.Succeed(t, err)
	out, stderr, err := clitest.Run(t, string(line), "score")
	if err != nil {
		return nil, stderr
	}
	response = &caesurav1.ScoreParsesResponse{}
	clitest.Succeed(t, protojson.Unmarshal([]byte(out), response))
	return response, ""
}

func heardIndices(t *testing.T, request *caesurav1.ScoreParsesRequest) (indices []int32) {
	t.Helper()
	response, refusal := scoreOne(t, request)
	if refusal != "" {
		t.Fatal(refusal)
	}
	for _, juncture := range response.GetCandidates()[0].GetJunctures() {
		indices = append(indices, juncture.GetBreakIndex())
	}
	return indices
}

func TestScoreRefusesSecondsByName(t *testing.T) {
	request := recognizerRequests(t)[0]
	if _, refusal := scoreOne(t, request); !strings.Contains(refusal, "look like seconds: send milliseconds") {
		t.Errorf("got %q", refusal)
	}
	for _, word := range request.GetWordTimes() {
		word.StartMs, word.EndMs = 1000*word.GetStartMs(), 1000*word.GetEndMs()
	}
	if response, refusal := scoreOne(t, request); response.GetBest() != 1 {
		t.Errorf("in milliseconds: got %v, %q", response, refusal)
	}
}

func TestAWordOfNoLengthInventsNoBreaks(t *testing.T) {
	if got := heardIndices(t, recognizerRequests(t)[1]); slices.Max(got[:len(got)-1]) > 1 {
		t.Errorf("got %v", got)
	}
}

func TestScoreAlignsWordsThatAreCutDifferently(t *testing.T) {
	for i, c := range []struct {
		heard      string
		pauseAfter int
		want       []int32
	}{
		{"a well -known man", 2, []int32{1, 4, 6}},
		{"It rose 50 %", 1, []int32{1, 4, 6}},
		{"Er geht zum Haus", 1, []int32{1, 4, 1, 1, 6}},
	} {
		request := recognizerRequests(t)[2+i]
		if _, refusal := scoreOne(t, request); !strings.Contains(refusal, "word_times with texts") {
			t.Errorf("%s with no texts: got %q", c.heard, refusal)
		}
		request.PausesMs = nil
		clock := 0.0
		for w, word := range strings.Fields(c.heard) {
			end := clock + 70*float64(max(len(word), 2))
			request.WordTimes = append(request.WordTimes, &caesurav1.WordTime{Text: new(word), StartMs: clock, EndMs: end})
			if clock = end; w == c.pauseAfter {
				clock += 300
			}
		}
		got := heardIndices(t, request)
		sameKind := func(a, b int32) bool { return a >= 4 == (b >= 4) }
		if !slices.EqualFunc(got, c.want, sameKind) {
			t.Errorf("%s: got %v, want the major breaks of %v", c.heard, got, c.want)
		}
	}
}
