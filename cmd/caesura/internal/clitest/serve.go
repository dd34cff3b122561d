package clitest

import (
	"bufio"
	"fmt"
	"os/exec"
	"slices"
	"strings"
	"testing"
)

// ServeProcess is caesura serve in a process of its own, to take real signals.
type ServeProcess struct {
	*exec.Cmd
	GRPC, HTTP string
	log        chan string
}

// StartServe serves on free ports until the test ends.
func StartServe(t *testing.T, environment []string, arguments ...string) *ServeProcess {
	t.Helper()
	p := &ServeProcess{Cmd: Program(t, append([]string{"serve", "--listen=127.0.0.1:0"}, arguments...)...), log: make(chan string, 1000)}
	p.Env = slices.Concat(p.Env, []string{"CAESURA_HTTP=127.0.0.1:0"}, environment)
	stdout, err := p.StdoutPipe()
	Succeed(t, err)
	stderr, err := p.StderrPipe()
	Succeed(t, err)
	Succeed(t, p.Start())
	t.Cleanup(func() { _ = p.Wait() }) // The end of the test has killed it.
	go func() {
		defer close(p.log)
		for lines := bufio.NewScanner(stderr); lines.Scan(); {
			select {
			case p.log <- lines.Text():
			default:
			}
		}
	}()
	lines := bufio.NewReader(stdout)
	for _, address := range []*string{&p.GRPC, &p.HTTP} {
		line, err := lines.ReadString('\n')
		if err != nil {
			t.Fatal("serve did not start: ", <-p.log)
		}
		_, *address, _ = strings.Cut(strings.TrimSpace(line), " listening on ")
	}
	return p
}

// AwaitLog returns the next line of the log that holds the text.
func (p *ServeProcess) AwaitLog(t *testing.T, text string) string {
	t.Helper()
	for line := range p.log {
		if strings.Contains(line, text) {
			return line
		}
	}
	t.Fatalf("serve ended without logging %q", text)
	return ""
}

// SameOnServer runs a command in process and then on the server, and returns its output.
func SameOnServer(t *testing.T, p *ServeProcess, input string, arguments ...string) (stdout string, err error) {
	t.Helper()
	stdout, stderr, err := Run(t, input, arguments...)
	remoteOut, remoteStderr, remoteErr := Run(t, input, slices.Concat(arguments, []string{"--server", p.GRPC})...)
	if remoteOut != stdout || remoteStderr != stderr || fmt.Sprint(remoteErr) != fmt.Sprint(err) {
		t.Errorf("%q on the server:\n%s%s%v\nin process:\n%s%s%v", arguments, remoteOut, remoteStderr, remoteErr, stdout, stderr, err)
	}
	return stdout, err
}
