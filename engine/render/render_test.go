package render_test

import (
	"encoding/xml"
	"errors"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"google.golang.org/protobuf/encoding/protojson"

	"github.com/caesura-tts/caesura/engine"
	"github.com/caesura-tts/caesura/engine/corpus"
	"github.com/caesura-tts/caesura/engine/render"
	caesurav1 "github.com/caesura-tts/caesura/gen/go/caesura/v1"
)

var story = []engine.Phrasing{
	{EndsParagraph: true, Words: []engine.Word{{Text: "R&D", Break: engine.SentenceBreak, PauseMS: 800}}},
	{HasProbabilities: true, Words: []engine.Word{
		{Text: "Now", Break: engine.MinorBreak, PauseMS: 40, PBreak: 0.75, PMajor: 0.25},
		{Text: "go", Break: engine.MajorBreak, PauseMS: 200},
		{Text: "west—", Break: engine.MajorBreak, PauseMS: 300, Glued: true},
		{Text: "far--", Glued: true},
		{Text: "off,", Break: engine.MajorBreak, PauseMS: 900, PauseRequested: true},
		{Text: "Al.", Break: engine.SentenceBreak, PauseMS: 450},
	}},
}

func rendered(t *testing.T, format render.Format, phrasings ...engine.Phrasing) string {
	t.Helper()
	var out strings.Builder
	w, err := render.NewWriter(&out, format, "en_GB")
	if err != nil {
		t.Fatal(err)
	}
	for _, p := range phrasings {
		before := out.Len()
		if err := w.Write(p); err != nil || out.Len() == before {
			t.Fatalf("%s: nothing written: %v", format, err)
		}
	}
	if err := errors.Join(w.Close(), w.Close()); err != nil {
		t.Fatal(err)
	}
	return out.String()
}

func sentenceOf(texts ...string) engine.Phrasing {
	var p engine.Phrasing
	for _, text := range texts {
		p.Words = append(p.Words, engine.Word{Text: text})
	}
	p.Words[len(texts)-1].Break = engine.SentenceBreak
	return p
}

func TestFormatsAreTheSameWholeAndLive(t *testing.T) {
	var live []engine.Phrasing
	for _, p := range story {
		for _, phrase := range p.MajorPhrases() {
			p.Words = phrase
			live = append(live, p)
		}
	}
	for format, want := range map[render.Format]string{
		render.Marks:       "R&D\nNow | go || west— || far--off, || Al.\n",
		render.Commas:      "R&D\nNow go, west—far--off, Al.\n",
		render.Chunks:      "R&D\nNow go\nwest—\nfar--off,\nAl.\n",
		render.TimedChunks: "800\tR&D\n200\tNow go\n300\twest—\n900\tfar--off,\n450\tAl.\n",
		render.TSV: "word\tbreak\tp_break\tp_major\tpause_ms\nR&D\tsentence\t_\t_\t800\n\n" +
			"Now\tminor\t0.750\t0.250\t40\ngo\tmajor\t0.000\t0.000\t200\nwest—\tmajor\t0.000\t0.000\t300\n" +
			"far--\tnone\t0.000\t0.000\t0\noff,\tmajor\t0.000\t0.000\t900\nAl.\tsentence\t0.000\t0.000\t450\n\n",
		render.SSML: `<speak version="1.1" xmlns="http://www.w3.org/2001/10/synthesis" xml:lang="en-GB">
<p>
<s>R&amp;D</s>
</p>
<break time="800ms"/>
<p>
<s>Now<break time="40ms"/> go<break time="200ms"/> west—far--off,<break time="900ms"/> Al.</s>
</p>
</speak>
`,
	} {
		for _, phrasings := range [][]engine.Phrasing{story, live} {
			if got := rendered(t, format, phrasings...); got != want {
				t.Errorf("%s of %d phrasings:\n got %q\nwant %q", format, len(phrasings), got, want)
			}
		}
	}
}

func TestJSONIsAPhrasingMessage(t *testing.T) {
	p := story[1]
	p.Span, p.HasLogProbability, p.LogProbability = engine.Span{Start: 3, End: 9}, true, -2
	p.Alternatives = []engine.Alternative{{Breaks: []engine.Break{engine.MinorBreak}, LogProbability: -2}}
	var m caesurav1.Phrasing
	if err := protojson.Unmarshal([]byte(rendered(t, render.JSON, p)), &m); err != nil {
		t.Fatal(err)
	}
	third := m.GetMajorPhrases()[2]
	if m.GetText() != p.Text() || m.GetSpan().GetEnd() != 9 || m.GetLogProbability() != -2 || m.GetWords()[0].GetPBreak() != 0.75 ||
		m.GetAlternatives()[0].GetBreaks()[0] != caesurav1.Break_BREAK_MINOR ||
		third.GetPauseMs() != 900 || third.GetMinorPhrases()[0].GetStartWord() != 3 {
		t.Errorf("got %v", &m)
	}
}

func TestAccents(t *testing.T) {
	p := sentenceOf("Not", "that", "one", "but", "this")
	p.HasAccents, p.Words[2].Break = true, engine.MajorBreak
	for i, accent := range []float64{0.9, 0.95, 0.1, 0.1, 0.8} {
		p.Words[i].PAccent = accent
	}
	for format, want := range map[render.Format]string{
		render.SSML: "<s>Not <emphasis>that</emphasis> one but this</s>",
		render.TSV:  "pause_ms\tp_accent\nNot\tnone\t_\t_\t0\t0.900\n",
		render.JSON: `"pause_ms":0,"p_accent":0.95}`,
	} {
		if got := rendered(t, format, p); !strings.Contains(got, want) {
			t.Errorf("%s: want %q in %q", format, want, got)
		}
	}
}

func TestTSVReadsBackAsACorpus(t *testing.T) {
	texts := []string{"#1", "#", "|", "||", `"Yes,`, `no"`, "word", "wait -", "_"}
	path := filepath.Join(t.TempDir(), "out.tsv")
	if err := os.WriteFile(path, []byte(rendered(t, render.TSV, story[1], sentenceOf(texts...))), 0o600); err != nil {
		t.Fatal(err)
	}
	c, err := corpus.Open(path)
	if err != nil {
		t.Fatal(err)
	}
	if word := c.Sentences[0].Words[1]; word.Break != corpus.Major || word.PauseMS != 200 || !slices.Equal(c.Sentences[1].Texts(), texts) {
		t.Errorf("got %+v", c.Sentences)
	}
}

func FuzzTextStaysText(f *testing.F) {
	for _, seed := range []string{`</s><audio src="x"/>`, "&amp; ]]> <!--", "a\x00\t\n\x1b\uFFFF", "\xff", "[[[h@loU]]", "", " "} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, word string) {
		p := sentenceOf("a", word, "z")
		line := rendered(t, render.Chunks, p)
		if strings.Count(line, "\n") != 1 || strings.Contains(line, "\t") {
			t.Fatalf("%q is not one line", line)
		}
		document := rendered(t, render.SSML, p)
		var spoken strings.Builder
		for decoder := xml.NewDecoder(strings.NewReader(document)); ; {
			token, err := decoder.Token()
			if errors.Is(err, io.EOF) {
				break
			} else if err != nil {
				t.Fatalf("%q: %v", document, err)
			}
			if text, ok := token.(xml.CharData); ok {
				spoken.Write(text)
			}
		}
		if word == "" { // It stands for a pause, which SSML writes on a line of its own.
			line = "a\n z"
		}
		if strings.TrimSpace(spoken.String()) != strings.TrimSpace(line) || strings.Contains(document, "[[") {
			t.Errorf("%q does not say %q", document, line)
		}
	})
}

func TestUnfinishedDocumentsAreClosed(t *testing.T) {
	open := engine.Phrasing{Words: story[1].Words[:2]}
	if got := rendered(t, render.Marks, open); got != "Now | go ||\n" {
		t.Errorf("got %q", got)
	}
	for _, document := range []string{rendered(t, render.SSML), rendered(t, render.SSML, open)} {
		if err := xml.Unmarshal([]byte(document), new(struct{})); err != nil {
			t.Errorf("%q: %v", document, err)
		}
	}
}

func TestFaultsAreReported(t *testing.T) {
	if _, err := render.NewWriter(io.Discard, "wav", ""); err == nil || !strings.Contains(err.Error(), `"wav"`) {
		t.Errorf("format: %v", err)
	}
	if _, err := render.NewWriter(io.Discard, render.SSML, "fr!"); err == nil || !strings.Contains(err.Error(), `"fr!"`) {
		t.Errorf("language: %v", err)
	}
	reader, pipe := io.Pipe()
	reader.Close()
	w, _ := render.NewWriter(pipe, render.Marks, "")
	if !errors.Is(w.Write(story[0]), io.ErrClosedPipe) || !errors.Is(w.Close(), io.ErrClosedPipe) {
		t.Error("a failed write went unreported")
	}
}

func TestAddedCommasAreThoseOfTheScript(t *testing.T) {
	for want, words := range map[string][2]string{"旅客，只能\n": {"旅客", "只能"}, "乗客は、村で\n": {"乗客は", "村で"}, "الميناء، سوف\n": {"الميناء", "سوف"}} {
		p := engine.Phrasing{Words: []engine.Word{
			{Text: words[0], Break: engine.MajorBreak, Glued: !strings.Contains(want, " ")}, {Text: words[1], Break: engine.SentenceBreak},
		}}
		if got := rendered(t, render.Commas, p); got != want {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}
