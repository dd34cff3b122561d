//go:build unix

package serve_test

import (
	"bufio"
	"errors"
	"io/fs"
	"net"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/caesura-tts/caesura/cmd/caesura/internal/clitest"
)

// socketPath is shorter than one in t.TempDir, which can pass the limit on macOS.
func socketPath(t *testing.T) string {
	t.Helper()
	folder, err := os.MkdirTemp("", "")
	clitest.Succeed(t, err)
	t.Cleanup(func() { _ = os.RemoveAll(folder) })
	return filepath.Join(folder, "s")
}

func TestServeOnASocketEndsWithItsParent(t *testing.T) {
	t.Parallel()
	path := socketPath(t)
	abandoned, err := net.ListenUnix("unix", &net.UnixAddr{Name: path})
	clitest.Succeed(t, err)
	abandoned.SetUnlinkOnClose(false)
	clitest.Succeed(t, abandoned.Close())

	p := clitest.Program(t, "serve", "--listen=unix://"+path, "--exit-with-stdin", "--grace=2h", "--drain-notice=1h",
		"--model", clitest.File(t, "mine.model", rulesModel(t, "punctuation")))
	stdin, err := p.StdinPipe()
	clitest.Succeed(t, err)
	stdout, err := p.StdoutPipe()
	clitest.Succeed(t, err)
	stderr, err := p.StderrPipe()
	clitest.Succeed(t, err)
	clitest.Succeed(t, p.Start())
	line, err := bufio.NewReader(stdout).ReadString('\n')
	clitest.Succeed(t, err)
	if line != "grpc listening on unix:"+path+"\n" {
		t.Fatalf("got %q", line)
	}
	breaksUnpunctuated(t, openMine(t, "unix:"+path, ""))
	_, _, err = clitest.Run(t, "", "serve", "--listen=unix:"+path)
	clitest.FailsWith(t, err, "in use")

	clitest.Succeed(t, errors.Join(stderr.Close(), stdout.Close(), stdin.Close())) // as a killed parent does
	clitest.Succeed(t, p.Wait())
	if _, err := os.Lstat(path); !errors.Is(err, fs.ErrNotExist) {
		t.Errorf("the socket is left: %v", err)
	}
}

func TestServePicksAPrivateSocketAndLeavesNothing(t *testing.T) {
	t.Setenv("TMPDIR", filepath.Dir(socketPath(t)))
	stdout, _, err := clitest.Run(t, "", "serve", "--listen=unix:", "--exit-with-stdin")
	clitest.Succeed(t, err)
	if !strings.HasPrefix(stdout, "grpc listening on unix:"+os.TempDir()) {
		t.Errorf("got %q", stdout)
	}
	if left, err := os.ReadDir(os.TempDir()); err != nil || len(left) > 0 {
		t.Errorf("left behind: %v, %v", left, err)
	}
}

func TestServeRefusesBadSockets(t *testing.T) {
	file := socketPath(t)
	clitest.Succeed(t, os.WriteFile(file, []byte("keep me"), 0o600))
	for path, mention := range map[string]string{strings.Repeat("x", 200): "must be under", file: "in use"} {
		_, _, err := clitest.Run(t, "", "serve", "--listen=unix:"+path)
		clitest.FailsWith(t, err, mention)
	}
	_, err := os.Stat(file)
	clitest.Succeed(t, err)
}
