package main

import (
	"encoding/csv"
	"flag"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/caesura-tts/caesura/cmd/caesura/internal/clitest"
)

var rewrite = flag.Bool("rewrite", false, "replace the transcripts' output with what the commands print now")

// unstable matches speeds, and figures that move when a model is tuned.
var unstable = regexp.MustCompile(`(?m)(^Words a second|^Pause error in ms, \w+|\d/\.\d\d \| [\d.]+ \|) .*$`)

// A transcript is commands, each after "$ caesura ", and what they print. A
// command runs in a copy of testdata/files and may end in "< FILE".
func TestTranscripts(t *testing.T) {
	testdata, _ := filepath.Abs("testdata")
	paths, _ := filepath.Glob(filepath.Join(testdata, "transcripts", "*.txt"))
	if len(paths) == 0 {
		t.Fatal("no transcripts")
	}
	for _, path := range paths {
		t.Run(filepath.Base(path), func(t *testing.T) {
			t.Chdir(t.TempDir())
			if err := os.CopyFS(".", os.DirFS(filepath.Join(testdata, "files"))); err != nil {
				t.Fatal(err)
			}
			want := readText(t, path)
			got := replay(t, want)
			if *rewrite {
				if err := os.WriteFile(path, []byte(got), 0o644); err != nil {
					t.Fatal(err)
				}
			} else if got != want {
				t.Errorf("the output has changed; if that is meant, run go test -rewrite. It is now:\n%s", got)
			}
		})
	}
}

func readText(t *testing.T, path string) string {
	t.Helper()
	data, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return string(data)
}

func replay(t *testing.T, transcript string) string {
	var exchanges []string
	for line := range strings.Lines(transcript) {
		command, ok := strings.CutPrefix(strings.TrimSpace(line), "$ caesura ")
		if !ok {
			continue
		}
		command, file, redirected := strings.Cut(command, " < ")
		stdin := ""
		if redirected {
			stdin = readText(t, file)
		}
		splitter := csv.NewReader(strings.NewReader(command))
		splitter.Comma = ' '
		args, err := splitter.Read()
		if err != nil {
			t.Fatal(err)
		}
		stdout, _, err := clitest.Run(t, stdin, args...)
		exchange := line + unstable.ReplaceAllString(stdout, "$1 ...")
		if err != nil {
			exchange += "caesura: " + err.Error() + "\n"
		}
		exchanges = append(exchanges, exchange)
	}
	return strings.Join(exchanges, "\n")
}
