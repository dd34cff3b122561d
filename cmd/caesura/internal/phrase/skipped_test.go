package phrase_test

import (
	"encoding/json"
	"slices"
	"strings"
	"testing"

	"github.com/caesura-tts/caesura/cmd/caesura/internal/clitest"
)

func TestJSONReportsWhatIsSkipped(t *testing.T) {
	for _, c := range []struct {
		text, flags string
		lines       int
		want        []string
	}{
		{"Sé **bold**. 🎉", "", 1, []string{"markup **", "markup **", "emoji 🎉"}},
		{"Ready? 🎉", "--live", 2, []string{"emoji 🎉"}},
		{"<think>Hm.</think>", "", 1, []string{"reasoning <think>Hm.</think>"}},
		{"Run:\n```\nls -l\n```\n🎉", "--skip code,-emoji", 2, []string{"code ```\nls -l\n```"}},
		{"<think>Hm.</think>", "--input literal", 1, nil},
	} {
		out, _, err := clitest.Run(t, c.text, strings.Fields("phrase --model punctuation --format json "+c.flags)...)
		clitest.Succeed(t, err)
		var got []string
		for line := range strings.Lines(out) {
			var p struct {
				Skipped struct {
					Spans []struct {
						Span   struct{ Start, End int }
						Reason string
					}
				}
			}
			clitest.Succeed(t, json.Unmarshal([]byte(line), &p))
			for _, s := range p.Skipped.Spans {
				got = append(got, s.Reason+" "+c.text[s.Span.Start:s.Span.End])
			}
		}
		if !slices.Equal(got, c.want) || strings.Count(out, "\n") != c.lines {
			t.Errorf("%q: got %q in %s", c.text, got, out)
		}
	}
}

func TestABadInputOrKindNamesItsFlag(t *testing.T) {
	for flags, want := range map[string]string{
		"--input rtf":                 `--input: "rtf" is not known`,
		"--skip tables":               `--skip: "tables" is not known`,
		"--skip code,-code":           "--skip: code is both",
		"--plain --input html":        "--input: plain text",
		"--input literal --skip code": "--skip: nothing is skipped",
	} {
		if _, _, err := clitest.Run(t, "Hi.", strings.Fields("phrase "+flags)...); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v", flags, err)
		}
	}
}
