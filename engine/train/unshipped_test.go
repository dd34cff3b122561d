package train

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/caesura-tts/caesura/engine"
)

func TestALanguageThatIsNotShippedCanBeTrainedAndLoaded(t *testing.T) {
	folder := t.TempDir()
	corpus, out := filepath.Join(folder, "read.txt"), filepath.Join(folder, "aino.model")
	const lines = "Lautta lähti || mutta me jäimme rannalle.\nMe odotimme kauan || mutta lautta ei tullut.\nIlta oli kylmä || mutta kaunis.\n"
	if err := os.WriteFile(corpus, []byte(strings.Repeat(lines, 20)), 0o600); err != nil {
		t.Fatal(err)
	}
	if _, err := Run(t.Context(), Job{Language: "fi", Out: out, Corpora: []string{corpus}, Settings: map[string]string{"epochs": "30"}}); err != nil {
		t.Fatal(err)
	}
	model, err := engine.LoadModel(out)
	if err != nil {
		t.Fatal(err)
	}
	e, err := engine.New(model)
	if err != nil {
		t.Fatal(err)
	}
	phraser, err := e.Phraser(engine.Config{Language: "fi-FI"})
	if err != nil {
		t.Fatal(err)
	}
	p, err := phraser.Sentence(t.Context(), engine.Sentence{Text: "Me odotimme kauan mutta lautta ei tullut."})
	if err != nil || p.Fallback || phraser.Model().Name != "aino" || p.Words[2].Break != engine.MajorBreak {
		t.Errorf("got %+v, %v", p, err)
	}
}
