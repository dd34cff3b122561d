package phrase_test

import (
	"bytes"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/caesura-tts/caesura/cmd/caesura/internal/clitest"
	"github.com/caesura-tts/caesura/cmd/caesura/internal/root"
	"github.com/caesura-tts/caesura/engine/corpus"
)

// probe is an empty reader that notes the output so far when it is reached.
type probe struct {
	output *bytes.Buffer
	saw    string
}

func (p *probe) Read([]byte) (int, error) {
	p.saw = p.output.String()
	return 0, io.EOF
}

func TestLiveWritesWhileInputIsStillArriving(t *testing.T) {
	var out bytes.Buffer
	midway := &probe{output: &out}
	cmd := root.Command()
	cmd.SetArgs([]string{"phrase", "--live", "--model", "punctuation", "--format", "chunks"})
	cmd.SetIn(iotest.OneByteReader(io.MultiReader(
		strings.NewReader("After the café, we all went "), midway, strings.NewReader("home."))))
	cmd.SetOut(&out)
	if err := cmd.Execute(); err != nil {
		t.Fatal(err)
	}
	if midway.saw != "After the café,\n" || out.String() != "After the café,\nwe all went home.\n" {
		t.Errorf("got %q midway and %q at the end", midway.saw, &out)
	}
}

func TestTSVAndMarksReadBackAsTheSameCorpus(t *testing.T) {
	const text = `"Yes," she said, "No," he said; the key—not mine. It is #1, they say.`
	const want = `["Yes," 3][she 1][said, 3]["No," 3][he 1][said; 3][the 1][key— 3][not 1][mine. 5][It 1][is 1][#1, 3][they 1][say. 5]`
	for _, format := range []string{"tsv", "marks"} {
		stdout, _, err := clitest.Run(t, text, "phrase", "--model", "punctuation", "--format", format)
		if err != nil {
			t.Fatal(err)
		}
		path := filepath.Join(t.TempDir(), "corpus")
		if err := os.WriteFile(path, []byte(stdout), 0o600); err != nil {
			t.Fatal(err)
		}
		c, err := corpus.Open(path)
		if err != nil {
			t.Fatal(err)
		}
		got := ""
		for _, s := range c.Sentences {
			for _, w := range s.Words {
				got += fmt.Sprint([]any{w.Text, w.Break})
			}
		}
		if got != want {
			t.Errorf("%s: got %s", format, got)
		}
	}
}

func TestFaultInTheInputKeepsWhatCameBeforeAndNamesItsLine(t *testing.T) {
	for name, fault := range map[string]string{"long word": strings.Repeat("x", 9000), "binary": "\x00"} {
		stdout, _, err := clitest.Run(t, "Yes, sir. Three\nfour\n"+fault, "phrase", "--model", "punctuation")
		if stdout != "Yes, || sir.\n" || err == nil || !strings.HasPrefix(err.Error(), "standard input: line 3: ") {
			t.Errorf("%s: got %q and %v", name, stdout, err)
		}
	}
}

func TestPhonemesForElevenLabsGetANoteUnlessTheModelIsNamed(t *testing.T) {
	for model, want := range map[string]int{"": 1, "eleven_flash_v2": 0} {
		_, notes, err := clitest.Run(t, "Go [now](/nˈaʊ/). Or [now](/nˈaʊ/).", "phrase", "--format=ssml", "--vendor=elevenlabs", "--vendor-model="+model)
		if clitest.Succeed(t, err); strings.Count(notes, "--vendor-model") != want {
			t.Errorf("model %q: %q", model, notes)
		}
	}
}
