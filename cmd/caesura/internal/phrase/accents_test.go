package phrase_test

import (
	"fmt"
	"math/rand/v2"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/caesura-tts/caesura/cmd/caesura/internal/clitest"
)

// trainAccents makes a model of a reader who stresses one word only.
func trainAccents(t *testing.T, stressed string) (model string) {
	t.Helper()
	random, words := rand.New(rand.NewPCG(1, 1)), strings.Fields("boats nets ropes gulls waves")
	var table strings.Builder
	table.WriteString("word\tbreak\tprominence_class\n")
	for range 200 {
		for place, i := range random.Perm(len(words)) {
			prominence := 0
			if words[i] == stressed {
				prominence = 2
			}
			fmt.Fprintf(&table, "%s\t%s\t%d\n", words[i], []string{"none", "major", "none", "none", "sentence"}[place], prominence)
		}
		table.WriteString("\n")
	}
	model = filepath.Join(t.TempDir(), "stress.model")
	_, _, err := clitest.Run(t, "", "train", "--set", "epochs=6", "--out", model, clitest.File(t, "stress.tsv", []byte(table.String())))
	clitest.Succeed(t, err)
	return model
}

func TestAccentsAreWrittenOnlyOnRequest(t *testing.T) {
	t.Parallel()
	const text = "boats nets gulls ropes waves"
	model := trainAccents(t, "gulls")
	p := clitest.StartServe(t, nil, "--model", model)
	for flags, want := range map[string]string{
		"--format=tsv":         `pause_ms\tp_accent\nboats\t.*\t0\.[0-4]\d+\n.*\ngulls\t.*\t(0\.[89]\d+|1\.000)\n`,
		"--format=json":        `"text":"gulls"[^}]*}[^}]*"p_accent":(0\.[89]|1)`,
		"--format=ssml":        `<s>boats nets[^\n]* <emphasis>gulls</emphasis> ropes waves</s>`,
		"--format=ssml --live": `<emphasis>gulls</emphasis>`,
	} {
		arguments := append([]string{"phrase", "--model", model}, strings.Fields(flags)...)
		plain, _, err := clitest.Run(t, text, arguments...)
		clitest.Succeed(t, err)
		accented, _, err := clitest.Run(t, text, append(arguments, "--accents")...)
		clitest.Succeed(t, err)
		if !regexp.MustCompile(want).MatchString(accented) || strings.Contains(plain, "p_accent") || strings.Contains(plain, "emphasis") {
			t.Errorf("%s: got %s\nand without --accents %s", flags, accented, plain)
		}
		served, _, err := clitest.Run(t, text, append(arguments, "--accents", "--server", p.GRPC, "--model", "stress")...)
		if err != nil || served != accented {
			t.Errorf("%s: the server gave %s, %v", flags, served, err)
		}
	}
}
