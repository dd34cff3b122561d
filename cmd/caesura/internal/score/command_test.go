package score_test

import (
	"strings"
	"testing"

	"github.com/caesura-tts/caesura/cmd/caesura/internal/clitest"
	"github.com/caesura-tts/caesura/cmd/caesura/internal/scoreinput"
)

const scoreRequestLine = `{"break_indices":[1,4,1,6],"candidates":[{"parse":"(NP (NP old men) (CC and) (NP women))"},{"parse":"(NP old (NP men and women))"}]}`

func TestScoreNamesBadLinesAndAnswersTheRest(t *testing.T) {
	t.Parallel()
	input := strings.Join([]string{
		"\uFEFF" + scoreRequestLine, "", "{not json", `{"break_indices":[6],"candidates":[{"parse":"(S a"}]}`,
		`{"model":"nobody",` + scoreRequestLine[1:], strings.ReplaceAll(scoreRequestLine, "break_indices", "breakIndices"),
	}, "\r\n")
	out, err := clitest.SameOnServer(t, clitest.StartServe(t, nil), input, "score", "--model=gee-grosjean")
	clitest.FailsWith(t, err, "3 of 5")
	lines := strings.Split(strings.TrimSuffix(out, "\n"), "\n")
	starts := []string{`{"best":0,"candidates":[{"score":`, `{"error":"not a request`, `{"error":"candidates[0].parse`, `{"error":"model`, lines[0]}
	if len(lines) != len(starts) || !strings.Contains(lines[0], `"break_index":4`) {
		t.Fatalf("got %s", out)
	}
	for i, start := range starts {
		if !strings.HasPrefix(lines[i], start) {
			t.Errorf("line %d is %s, want %s...", i+1, lines[i], start)
		}
	}
	if _, stderr, _ := clitest.Run(t, input, "score", "--model=gee-grosjean"); !strings.Contains(stderr, "standard input:4: candidates[0].parse") {
		t.Errorf("the bad line is not named in %q", stderr)
	}
}

func TestScoreStopsAtABadFlag(t *testing.T) {
	out, _, err := clitest.Run(t, scoreRequestLine+"\n"+scoreRequestLine, "score", "--model=nobody")
	clitest.FailsWith(t, err, "--model")
	if out != "" {
		t.Errorf("got %q", out)
	}
}

func TestScoreSkipsALineThatIsTooLong(t *testing.T) {
	out, _, err := clitest.Run(t, strings.Repeat("x", scoreinput.MaxBytes+10_000)+"\n"+scoreRequestLine, "score", "--model=gee-grosjean")
	clitest.FailsWith(t, err, "1 of 2")
	if !strings.Contains(out, "limit of 16 MiB") || !strings.Contains(out, `"best":0`) {
		t.Errorf("got %q", out)
	}
}

func TestScoreReadsCarriageReturnsAndNamesAnUnknownFieldFirst(t *testing.T) {
	input := scoreRequestLine + "\r" + `{"pauses":[0,0],"candidates":[]}` + "\r" + scoreRequestLine + "\r"
	out, stderr, err := clitest.Run(t, input, "score", "--model=gee-grosjean")
	clitest.FailsWith(t, err, "1 of 3")
	if strings.Count(out, `"best":0`) != 2 || !strings.Contains(stderr, `standard input:2: unknown field "pauses"`) {
		t.Errorf("got %q and %q", out, stderr)
	}
}

func TestScoreTakesAServersAnswerOver4MiB(t *testing.T) {
	t.Parallel()
	// Each word of a request comes back with an index and a share.
	candidate := `{"parse":"(S` + strings.Repeat(" ambiguous", 5000) + `)"}`
	request := `{"break_indices":[` + strings.Repeat("1,", 4999) + `6],"candidates":[` + strings.Repeat(candidate+",", 39) + candidate + `]}`
	out, _, err := clitest.Run(t, request, "score", "--model=veilleux-ostendorf", "--server", clitest.StartServe(t, nil).GRPC)
	if words := strings.Count(out, "ambiguous"); err != nil || words != 200_000 {
		t.Errorf("got %d words, %v", words, err)
	}
}

func TestScoreTakesTimesFromARecognizersFile(t *testing.T) {
	t.Parallel()
	whisper := clitest.File(t, "a.json", []byte(`{"segments":[{"words":[{"word":" Let's","start":0,"end":0.3},`+
		`{"word":" eat","start":0.3,"end":0.6},{"word":" grandma.","start":0.95,"end":1.5}]}]}`))
	ctm := clitest.File(t, "a.ctm", []byte("one A 0 0.3 let's\none A 0.3 0.3 eat\none A 0.95 0.55 grandma\n"+
		"two A 0 0.3 let's\ntwo A 0.3 0.2 eat\ntwo A 0.5 0.55 grandma\n"))
	const request = `{"candidates":[{"text":"Let's eat Grandma."},{"text":"Let's eat, Grandma."}]}` + "\n"
	texts := []string{"--text", "Let's eat Grandma.", "--text", "Let's eat, Grandma."}
	p := clitest.StartServe(t, nil)
	for _, c := range []struct {
		input     string
		arguments []string
		want      string
	}{
		{"", append([]string{"--times", whisper}, texts...), "1"},
		{"", append([]string{whisper, ctm}, texts...), "110"},
		{request + request, []string{"--times", whisper}, "11"},
		{request + request, []string{"--times", ctm}, "10"},
		{request, []string{"--times", ctm, "--utterance", "two"}, "0"},
	} {
		out, err := clitest.SameOnServer(t, p, c.input, append([]string{"score"}, c.arguments...)...)
		got := ""
		for line := range strings.Lines(out) {
			got += strings.TrimPrefix(line, `{"best":`)[:1]
		}
		if err != nil || got != c.want {
			t.Errorf("%q: the winners are %s (%v), want %s", c.arguments, got, err, c.want)
		}
	}
	_, _, err := clitest.Run(t, request, "score", "--times", ctm)
	clitest.FailsWith(t, err, "2 utterances")
	if _, stderr, _ := clitest.Run(t, "", "score", whisper); !strings.Contains(stderr, "--times") {
		t.Errorf("a transcript in place of requests gives %q", stderr)
	}
}
