package backend_test

import (
	"io"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/spf13/pflag"

	"github.com/caesura-tts/caesura/cmd/caesura/internal/backend"
	"github.com/caesura-tts/caesura/cmd/caesura/internal/clitest"
	"github.com/caesura-tts/caesura/engine"
)

func TestServerGivesTheSameBytes(t *testing.T) {
	t.Parallel()
	p := clitest.StartServe(t, nil)
	const text = "# Größe\n\nWhen the café 𝒳 had shut—at 9 p.m.—we walked back along the cliffs <break time=\"1s\"/> and *talked*.\nSo be it  "
	for _, flags := range []string{
		"", "--format=tsv", "--format=json", "--format=ssml", "--format=chunks --max-chars=20", "--lines --rate=0.7",
		"--live --format=json", "--live --lookahead=1 --min-chunk=3 --first-chunk=4", "--format=json --n-best=3", "--seed=0",
		"--marked", "--lang=de --model=punctuation --format=json", "--model=atterer-klein --syllable-threshold=5",
	} {
		out, err := clitest.SameOnServer(t, p, text, strings.Fields("phrase "+flags)...)
		if err != nil || !strings.Contains(out, "cliffs") {
			t.Errorf("%s: got %q, %v", flags, out, err)
		}
	}
	for _, command := range []string{"models", "models ostendorf-veilleux", "phrase --model=punctuation --text=😀"} {
		_, err := clitest.SameOnServer(t, p, "", strings.Fields(command)...)
		clitest.Succeed(t, err)
	}
}

func TestServerGivesTheSameErrors(t *testing.T) {
	t.Parallel()
	p := clitest.StartServe(t, nil)
	for flag, mention := range map[string]string{"--model=nobody": "--model", "--lang=fr!": "--lang", "--rate=9": "--rate", "--max-chars=-1": "--max-chars"} {
		_, err := clitest.SameOnServer(t, p, "Hello.", "phrase", "--model=punctuation", flag)
		clitest.FailsWith(t, err, mention)
	}
	out, err := clitest.SameOnServer(t, p, "All is well. And then "+strings.Repeat("x", 1<<20), "phrase", "--model=punctuation")
	if err == nil || !strings.Contains(out, "All is well.") {
		t.Errorf("got %q, %v", out, err)
	}
}

func TestServerFlagsAreChecked(t *testing.T) {
	for arguments, mention := range map[string]string{
		"phrase --tls": "need --server",
		"phrase --server=127.0.0.1:1 --model=./a.model": "give it to caesura serve",
		"score --server=127.0.0.1:1 --tls-cert=a.pem":   "--tls-key",
	} {
		_, _, err := clitest.Run(t, "", strings.Fields(arguments)...)
		clitest.FailsWith(t, err, mention)
	}
}

func TestBothBackendsFlushIdleText(t *testing.T) {
	t.Parallel()
	for _, address := range []string{"", clitest.StartServe(t, nil).GRPC} {
		flags, parser := backend.Flags{IdleFlush: time.Millisecond}, new(pflag.FlagSet)
		flags.Register(parser)
		clitest.Succeed(t, parser.Set("server", address))
		b, _, err := flags.Open("")
		clitest.Succeed(t, err)
		// The input goes on only once the unfinished sentence has been answered.
		reader, writer := io.Pipe()
		go func() { _, _ = io.WriteString(writer, "Let me see <think>It must be") }()
		var got []string
		config := engine.Config{Model: "punctuation", Live: &engine.Live{}}
		clitest.Succeed(t, b.Text(t.Context(), config, reader, func(p engine.Phrasing) error {
			if len(p.Words) == 0 {
				return nil
			}
			if got = append(got, p.Text()); len(got) == 1 {
				_, _ = io.WriteString(writer, " somewhere.</think> Here it is.")
			}
			return writer.Close()
		}))
		if clitest.Succeed(t, b.Close()); !slices.Equal(got, []string{"Let me see", "Here it is."}) {
			t.Errorf("server %q: got %q", address, got)
		}
	}
}
