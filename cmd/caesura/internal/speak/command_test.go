package speak_test

import (
	"encoding/binary"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/caesura-tts/caesura/cmd/caesura/internal/clitest"
)

func TestMain(m *testing.M) { clitest.Main(m) }

const espeak = "--synthesizer=command:espeak-ng --stdout"

func need(t *testing.T, programs ...string) {
	t.Helper()
	for _, program := range programs {
		if _, err := exec.LookPath(program); err != nil {
			t.Skip(program, "is not installed")
		}
	}
}

// seconds fails the test unless the WAV's header is true.
func seconds(t *testing.T, path string) float64 {
	t.Helper()
	wav, err := os.ReadFile(path)
	clitest.Succeed(t, err)
	at := func(offset int) int { return int(binary.LittleEndian.Uint32(wav[offset:])) }
	if at(4) != len(wav)-8 || at(40) != len(wav)-44 {
		t.Errorf("the header says %d and %d of %d bytes", at(4), at(40), len(wav))
	}
	return float64(at(40)) / float64(at(28))
}

func TestPausesAreTheUsers(t *testing.T) {
	need(t, "espeak-ng")
	out := filepath.Join(t.TempDir(), "story.wav")
	length := func(flags ...string) float64 {
		_, stderr, err := clitest.Run(t, "# One\n\nWe sail at dawn. Come.\n\n* * *\n\nIt rained.", append([]string{"speak", espeak, "--scene-pause=4s", "--out", out}, flags...)...)
		clitest.Succeed(t, err)
		if !strings.Contains(stderr, "s of speech") {
			t.Error(stderr)
		}
		return seconds(t, out)
	}
	if more := length("--heading-pause=3s") - length("--heading-pause=1s"); more < 1.99 || more > 2.01 {
		t.Errorf("the heading's pause adds %.3f s, want 2", more)
	}
}

func TestFaultsLeaveTheOldFile(t *testing.T) {
	need(t, "espeak-ng", "false")
	out := clitest.File(t, "old.wav", []byte("old"))
	for want, arguments := range map[string][]string{
		"give --synthesizer":                   {"Go."},
		"--synthesizer: the address":           {"Go.", "--synthesizer=x"},
		"--voice: the command":                 {"Go.", espeak, "--voice=de"},
		"--schedule:":                          {"Go.", espeak, "--schedule=x"},
		"--rate: command:espeak-ng takes no":   {"Go.", espeak, "--rate=2"},
		"is not an audio format":               {"Go.", espeak, "--out=story.txt"},
		"is the text itself":                   {"", espeak, out},
		"standard input: it has no words":      {" \n", espeak},
		"synthesizer command:false: exit stat": {"Go.", "--synthesizer=command:false"},
	} {
		_, _, err := clitest.Run(t, arguments[0], append([]string{"speak", "--out", out}, arguments[1:]...)...)
		clitest.FailsWith(t, err, want)
	}
	if kept, _ := os.ReadFile(out); string(kept) != "old" {
		t.Errorf("it now holds %.20q", kept)
	}
}

func TestTheFileIsValidAfterCtrlC(t *testing.T) {
	need(t, "espeak-ng", "ffmpeg")
	book := clitest.File(t, "book.txt", []byte(strings.Repeat("We sail at dawn, and come home at dusk.\n\n", 20000)))
	for _, name := range []string{"book.wav", "book.m4b"} {
		out := filepath.Join(t.TempDir(), name)
		var stderr strings.Builder
		speak := clitest.Program(t, "speak", espeak, "--model=punctuation", "--out", out, book)
		speak.Stderr = &stderr
		clitest.Succeed(t, speak.Start())
		for deadline := time.Now().Add(time.Minute); time.Now().Before(deadline); time.Sleep(10 * time.Millisecond) {
			if _, err := os.Stat(out); err == nil {
				break
			}
		}
		clitest.Succeed(t, speak.Process.Signal(os.Interrupt))
		if err := speak.Wait(); err == nil || !strings.Contains(stderr.String(), "interrupted\n"+out+" holds the first") {
			t.Error(err, stderr.String())
		}
		if filepath.Ext(out) == ".wav" {
			seconds(t, out)
		} else if pcm, err := exec.Command("ffmpeg", "-v", "error", "-i", out, "-f", "s16le", "-").Output(); err != nil || len(pcm) == 0 {
			t.Errorf("%s gives %d bytes: %v", name, len(pcm), err)
		}
	}
}

func TestServeChecksItsSpeechFlags(t *testing.T) {
	for want, flags := range map[string][]string{
		"--wyoming needs --synthesizer":       {"--wyoming=127.0.0.1:0"},
		"--scene-pause needs --synthesizer":   {"--scene-pause=1s"},
		"--wyoming-discovery needs --wyoming": {"--synthesizer=x", "--wyoming-discovery"},
		"--synthesizer: the address":          {"--synthesizer=x"},
	} {
		_, _, err := clitest.Run(t, "", append([]string{"serve", "--listen=127.0.0.1:0"}, flags...)...)
		clitest.FailsWith(t, err, want)
	}
}

func TestABookThatIsNotEnglishGetsOneNote(t *testing.T) {
	need(t, "espeak-ng")
	text := strings.Repeat("Los viajeros pasan la noche en el pueblo.\n\n", 2)
	_, stderr, err := clitest.Run(t, text, "speak", espeak, "--out", filepath.Join(t.TempDir(), "story.wav"))
	if clitest.Succeed(t, err); strings.Count(stderr, "give --lang es") != 1 {
		t.Error(stderr)
	}
}
