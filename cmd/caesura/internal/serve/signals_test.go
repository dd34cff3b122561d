//go:build unix

package serve_test

import (
	"crypto/sha256"
	"os"
	"strings"
	"syscall"
	"testing"

	"google.golang.org/protobuf/proto"

	"github.com/caesura-tts/caesura/client"
	"github.com/caesura-tts/caesura/cmd/caesura/internal/clitest"
	modelv1 "github.com/caesura-tts/caesura/gen/go/caesura/model/v1"
	caesurav1 "github.com/caesura-tts/caesura/gen/go/caesura/v1"
)

// rulesModel is a file for a method that needs no training, under the name "mine".
func rulesModel(t *testing.T, method string) []byte {
	t.Helper()
	model, err := proto.Marshal(&modelv1.Model{Name: "mine", Method: method, Language: "en"})
	clitest.Succeed(t, err)
	sum := sha256.Sum256(model)
	file, err := proto.Marshal(&modelv1.File{Magic: "caesura model", FormatVersion: 1, Checksum: sum[:], Model: model})
	clitest.Succeed(t, err)
	return file
}

func openMine(t *testing.T, address, token string) *client.Stream {
	t.Helper()
	c, err := client.New(address, client.WithToken(token), client.WithRetry(0))
	clitest.Succeed(t, err)
	t.Cleanup(func() { _ = c.Close() })
	stream, err := c.Stream(t.Context(), &caesurav1.Config{Model: "mine", Format: caesurav1.Format_FORMAT_MARKS})
	clitest.Succeed(t, err)
	return stream
}

// breaksUnpunctuated tells the punctuation model from any other.
func breaksUnpunctuated(t *testing.T, stream *client.Stream) bool {
	t.Helper()
	clitest.Succeed(t, stream.Send(&caesurav1.Sentence{Text: strings.Repeat("the old man walked down to the river and ", 5) + "slept"}))
	response, err := stream.Recv()
	clitest.Succeed(t, err)
	return strings.Contains(response.GetPhrasing().GetRendered(), "|")
}

func TestServeReloadsOnHangup(t *testing.T) {
	t.Parallel()
	model, tokens := clitest.File(t, "mine.model", rulesModel(t, "punctuation")), clitest.File(t, "tokens", []byte("\uFEFF# ours\r\nold\r\n"))
	p := clitest.StartServe(t, []string{"CAESURA_MODEL=" + model}, "--token-file", tokens)
	rewrite := func(modelData []byte, token string) string {
		clitest.Succeed(t, os.WriteFile(model, modelData, 0o600))
		clitest.Succeed(t, os.WriteFile(tokens, []byte(token), 0o600))
		clitest.Succeed(t, p.Process.Signal(syscall.SIGHUP))
		return p.AwaitLog(t, "reload")
	}
	early := openMine(t, p.GRPC, "old")
	if breaksUnpunctuated(t, early) {
		t.Fatal("the first model is not in use")
	}

	rewrite(rulesModel(t, "atterer-klein"), "new")
	if breaksUnpunctuated(t, early) || !breaksUnpunctuated(t, openMine(t, p.GRPC, "new")) {
		t.Error("an open stream must keep its model, and a new one get the new model")
	}

	if line := rewrite([]byte("damaged"), ""); !strings.Contains(line, "mine.model") || !strings.Contains(line, "no tokens") {
		t.Errorf("the log does not name both bad files: %s", line)
	}
	if !breaksUnpunctuated(t, openMine(t, p.GRPC, "new")) {
		t.Error("a bad file must leave the last good model serving")
	}
	_, err := openMine(t, p.GRPC, "old").Recv()
	clitest.FailsWith(t, err, "token")
}

func TestServeDrainsAndExitsZero(t *testing.T) {
	t.Parallel()
	p := clitest.StartServe(t, nil, "--grace=1h", "--drain-notice=0", "--model", clitest.File(t, "mine.model", rulesModel(t, "punctuation")))
	idle := openMine(t, p.GRPC, "")
	breaksUnpunctuated(t, idle)
	clitest.Succeed(t, p.Process.Signal(syscall.SIGTERM))
	_, err := idle.Recv()
	clitest.FailsWith(t, err, "shutting down")
	p.AwaitLog(t, "stopped")
	clitest.Succeed(t, p.Wait())
}
