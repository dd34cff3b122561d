package train_test

import (
	"path/filepath"
	"strings"
	"testing"

	"github.com/caesura-tts/caesura/cmd/caesura/internal/clitest"
)

func TestTrainedModelIsUsedByItsFileAndKeepsItsLanguage(t *testing.T) {
	model := filepath.Join(t.TempDir(), "anna.model")
	_, progress, err := clitest.Run(t, "", "train", "--method", "ostendorf-veilleux", "--lang", "de", "--out", model,
		"--credit", "ferry.txt=CC0, a=b", "--held-out", "../../testdata/files/noon.tsv", "../../testdata/files/ferry.txt")
	if err != nil || !strings.Contains(progress, ": 100%\n") {
		t.Fatalf("got %v, with progress %q", err, progress)
	}
	for _, c := range []struct {
		args []string
		want string
	}{
		{[]string{"models", model}, "anna (phrasing, de)"},
		{[]string{"models", model}, "\n  ferry.txt: CC0, a=b\nScores:\n  noon.tsv: major F1: "},
		{[]string{"phrase", "--model", model, "--format", "ssml", "--text", "Hallo."}, `xml:lang="de"`},
		{[]string{"evaluate", "--model", model, "--markdown", "--rate", "0.7,1.4", "../../testdata/files/noon.tsv"}, "anna.model, rate 1.4 |"},
	} {
		if stdout, _, err := clitest.Run(t, "", c.args...); err != nil || !strings.Contains(stdout, c.want) {
			t.Errorf("%v: got %q and %v, want %q", c.args, stdout, err, c.want)
		}
	}
}

func TestTrainHelpListsSettingsWithTheirDefaults(t *testing.T) {
	if stdout, _, err := clitest.Run(t, "", "train", "--help"); err != nil || !strings.Contains(stdout, "commas=true") {
		t.Errorf("got %q and %v", stdout, err)
	}
}
