package scoreinput

import (
	"fmt"
	"strings"
	"testing"

	caesurav1 "github.com/caesura-tts/caesura/gen/go/caesura/v1"
)

const (
	openAIWhisper = `{"text":" It rose 50%.","segments":[{"id":0,"start":0.1,"end":0.5,"words":[{"word":" It","start":0.1,"end":0.2,"probability":0.9},
		{"word":" rose","start":0.2,"end":0.8}]},{"id":1,"words":[{"word":" 50%.","start":0.7,"end":1.1}]}],"language":"en"}`
	twoChannels = ";; a comment\ra 1 0.2 0.5 rose(2) 0.9\ra 1 0.1 0.1 It\ra 2 0 1 Yes\ra 1 0.7 0.1 <eps>\ra 1 0.8 0.3 <unk>\r"
)

func outline(utterances Utterances) string {
	var parts []string
	for _, u := range utterances {
		parts = append(parts, u.Place+":")
		for _, w := range u.Words {
			parts = append(parts, fmt.Sprintf("%s %v-%v", w.GetText(), w.GetStartMs(), w.GetEndMs()))
		}
	}
	return strings.Join(parts, " ")
}

func TestReadTimes(t *testing.T) {
	const rose = "f: It 100-200 rose 200-700 50%. 700-1100"
	for _, c := range []struct{ text, only, want string }{
		{openAIWhisper, "", rose},
		{openAIWhisper, "1", "f: 50%. 700-1100"},
		{`{"segments":[{"text":"It rose"}],"words":[{"word":"It","start":0.1,"end":0.2}]}`, "", "f: It 100-200"},
		{`{"chunks":[{"text":" It","timestamp":[0.1,0.2]},{"text":" rose","timestamp":[0.2,null]}]}`, "", "f: It 100-200 rose 200-200"},
		{`{"transcription":[{"text":"","offsets":{"from":0,"to":100}},{"text":" It","offsets":{"from":100,"to":200}}]}`, "", "f: It 100-200"},
		{`{"segments":[{"start":2,"words":[{"word":"50"},{"word":"men","start":2.4,"end":2.7},{"word":"3"}]}]}`, "", "f: 50 2000-2000 men 2400-2700 3 2700-2700"},
		{`[{"word":"It","start":0.1,"end":0.2}]`, "", "f: It 100-200"},
		{twoChannels, "", "f, a 1: It 100-200 rose 200-700 <unk> 800-1100 f, a 2: Yes 0-1000"},
		{twoChannels, "a 2", "f: Yes 0-1000"},

		{twoChannels, "b", `f has no utterance "b": its first is "a 1"`},
		{"", "", "f: it has no words"},
		{"a 1 0 1 It\na 1 NaN 1 rose", "", `f: line 2: the start "NaN" is not a time in seconds`},
		{"It rose", "", "f: line 1 is neither JSON nor CTM"},
		{`{"segments":[{"start":0,"end":1,"text":"It rose"}]}`, "", "f: it has no times for single words"},
		{`{"chunks":[{"text":" It rose","timestamp":[0,1]}]}`, "", "f: it has no times for single words"},
		{"{\n\"words\":[{\"start\":\"0\"}]}", "", `f: line 2: not Whisper's JSON: "words.start" holds a JSON string`},
		{`{"words":[{"word":"It","start":-1,"end":0}]}`, "", `f: word 1, "It", runs from -1 to 0`},
		{"{\n\n", "", "f: line 3: not JSON"},
	} {
		utterances, err := ReadTimes("f", strings.NewReader(c.text), c.only)
		if got := outline(utterances); err == nil && got != c.want || err != nil && !strings.HasPrefix(err.Error(), c.want) {
			t.Errorf("%s: got %q, %v, want %q", c.text, got, err, c.want)
		}
	}
}

func TestLinesEndInAnyWay(t *testing.T) {
	var places []string
	err := EachRequest("f", strings.NewReader("{}\r\n{}\r\r{}\n\n{}"), func(place string, _ *caesurav1.ScoreParsesRequest, fault error) error {
		places = append(places, place)
		return fault
	})
	if got := strings.Join(places, " "); err != nil || got != "f:1 f:2 f:4 f:6" {
		t.Errorf("got %s, %v", got, err)
	}
}

func TestReadCoNLLUMakesACandidateOfEachSentence(t *testing.T) {
	candidates, err := ReadCoNLLU("f", strings.NewReader("# a\r\n1\ta\r\n2\tb\r\n\r\n\r\n# b\r\n1\tc"))
	if err != nil || len(candidates) != 2 || candidates[0].GetConllu() != "1\ta\n2\tb\n" || candidates[1].GetConllu() != "1\tc\n" {
		t.Errorf("got %v, %v", candidates, err)
	}
}

// checkTimes fails unless the text is refused by name, or gives words in order.
func checkTimes(t *testing.T, text string) {
	utterances, err := ReadTimes("fuzzed", strings.NewReader(text), "")
	if err != nil && !strings.HasPrefix(err.Error(), "fuzzed") || err == nil && len(utterances) == 0 {
		t.Fatalf("got %v, %v", utterances, err)
	}
	for _, u := range utterances {
		clock := 0.0
		for _, w := range u.Words {
			if w.GetText() == "" || !(clock <= w.GetStartMs() && w.GetStartMs() <= w.GetEndMs() && w.GetEndMs() <= 2000*maxSeconds) {
				t.Fatalf("got %s", outline(utterances))
			}
			clock = w.GetEndMs()
		}
	}
}

func FuzzWhisperJSON(f *testing.F) {
	for _, text := range []string{openAIWhisper, voskSession, deepgramFile, deepgramSession, assemblyFile, assemblyTurns, cppFull, cppChinese} {
		f.Add(text)
	}
	f.Add(`{"chunks":[{"text":" It","timestamp":[0.1,null]}],"transcription":[{"text":"a","offsets":{"from":1,"to":2}}]}`)
	f.Add(`[{"word":"It"},{"start":1,"words":[{"text":"[music]"}]}]`)
	f.Fuzz(checkTimes)
}

func FuzzCTM(f *testing.F) {
	f.Add(twoChannels)
	f.Add(alternations)
	f.Fuzz(checkTimes)
}
