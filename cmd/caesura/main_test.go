package main

import (
	"bytes"
	"os"
	"strings"
	"testing"

	"github.com/caesura-tts/caesura/cmd/caesura/internal/clitest"
)

func TestMain(m *testing.M) { clitest.Main(m) }

func TestFailureGoesToStandardErrorAndExitsNonZero(t *testing.T) {
	cmd := clitest.Program(t, "phrase", "--model", "punctuation", "missing.txt")
	var stderr bytes.Buffer
	cmd.Stderr = &stderr
	stdout, _ := cmd.Output()
	if cmd.ProcessState.ExitCode() != 1 || len(stdout) > 0 || !strings.HasPrefix(stderr.String(), "caesura: open missing.txt") {
		t.Errorf("%v, with %q and %q", cmd.ProcessState, stdout, &stderr)
	}
}

type endless string

func (e endless) Read(p []byte) (int, error) { return copy(p, e), nil }

func TestClosedPipeEndsEndlessInputQuietly(t *testing.T) {
	reader, writer, err := os.Pipe()
	if err != nil {
		t.Fatal(err)
	}
	defer writer.Close()
	reader.Close()
	var stderr bytes.Buffer
	cmd := clitest.Program(t, "phrase", "--model", "punctuation")
	cmd.Stdin, cmd.Stdout, cmd.Stderr = endless("On we go. "), writer, &stderr
	if err := cmd.Run(); err != nil || stderr.Len() > 0 {
		t.Errorf("%v, with %q", err, &stderr)
	}
}
