package render_test

import (
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
	"unicode/utf16"

	"github.com/caesura-tts/caesura/engine"
	"github.com/caesura-tts/caesura/engine/render"
)

var fitForPolly = render.Options{Format: render.SSML, Vendor: render.Polly, Fit: true}

// heard gives each character and empty element of a document with the elements
// around it, and counts the characters that are billed.
func heard(t *testing.T, document string) (all []string, billed int) {
	t.Helper()
	var open []string
	for decoder := xml.NewDecoder(strings.NewReader(document)); ; {
		token, err := decoder.Token()
		if errors.Is(err, io.EOF) {
			return all, billed
		} else if err != nil {
			t.Fatalf("%v in %s", err, document)
		}
		switch token := token.(type) {
		case xml.StartElement:
			if open = append(open, token.Name.Local); token.Name.Local == "break" || token.Name.Local == "mark" {
				all = append(all, fmt.Sprint(open, token.Attr))
			}
		case xml.EndElement:
			open = open[:len(open)-1]
		case xml.CharData:
			billed += len(utf16.Encode([]rune(string(token))))
			around := strings.Join(open, " ")
			for _, r := range strings.Join(strings.Fields(string(token)), "") {
				all = append(all, around+string(r))
			}
		}
	}
}

// fit checks that the documents fit, and together say what the one would.
func fit(t *testing.T, text string) (documents []string) {
	t.Helper()
	documents = strings.Split(asSSML(t, fitForPolly, engine.Config{}, text), "\n")
	var got []string
	for _, document := range documents {
		checkXML(t, text, document, render.Polly)
		said, billed := heard(t, document)
		if total := len(utf16.Encode([]rune(document))); billed > 3000 || total > 6000 {
			t.Errorf("%d billed and %d in all: %.80s", billed, total, document)
		}
		got = append(got, said...)
	}
	if want, _ := heard(t, asSSML(t, render.Options{Vendor: render.Polly}, engine.Config{}, text)); !slices.Equal(got, want) {
		t.Errorf("the documents say something else than %.200q", text)
	}
	return documents
}

func TestPollysDocumentsEndAtTheBestPlace(t *testing.T) {
	for name, c := range map[string]struct {
		text, ending string
		count        int
	}{
		"nothing":      {"", `<speak></speak>`, 1},
		"prose":        {strings.Repeat("When it rains, R&D stays in. ", 250), `in.</s> </p></speak>`, 3},
		"many tags":    {strings.Repeat("Go. ", 1000), `Go.</s> </p></speak>`, 2},
		"a document":   {`<speak><prosody rate="slow">` + strings.Repeat("When it rains,\nwe stay in. ", 200), `in.</prosody></speak>`, 2},
		"a sentence":   {strings.Repeat("and then we walk, ", 200), `walk, </s></p></speak>`, 2},
		"no commas":    {strings.Repeat("𝒳𝒳 walk ", 500), ` </s></p></speak>`, 2},
		"one word":     {strings.Repeat("e\u0301", 2000), "e\u0301</s></p></speak>", 2},
		"long silence": {strings.Repeat(`Breathe <break time="10s"/> out. `, 30), `out.</s> </p></speak>`, 2},
	} {
		if documents := fit(t, c.text); len(documents) != c.count || !strings.HasSuffix(documents[0], c.ending) {
			t.Errorf("%s: %d documents, and the first ends %q", name, len(documents), documents[0][max(len(documents[0])-60, 0):])
		}
	}
}

func TestAnyMarkupFitsPolly(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 3))
	for range 60 {
		var text strings.Builder
		for range 40 {
			text.WriteString(strings.NewReplacer("<sub ", "<w ", "\x00", "").Replace(randomMarkup(random)) + strings.Repeat(" on we go", random.IntN(30)))
		}
		fit(t, text.String())
	}
}

func TestWhatCannotFitPollyIsRefused(t *testing.T) {
	phrasings, _ := phrase(t, engine.Config{}, `<speak><phoneme ph="a">`+strings.Repeat("a", 3500)+`</phoneme></speak>`, 1<<20)
	w, _ := render.New(io.Discard, fitForPolly)
	if _, refused := errors.AsType[*engine.InputError](w.Write(phrasings[0])); !refused {
		t.Error("half a phoneme element would say all of it")
	}
}

func TestLiveDocumentsForPollyDoNotWait(t *testing.T) {
	options := fitForPolly
	options.Live = true
	got := asSSML(t, options, engine.Config{Live: &engine.Live{}}, "When it rains, we stay in.")
	if want := "<speak> <p> <s>When it rains,</s></p></speak>\n<speak><p><s> we stay in.</s> </p></speak>"; got != want {
		t.Errorf("got %q", got)
	}
}
