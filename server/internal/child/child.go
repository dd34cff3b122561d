// Package child runs the programs that speech passes through.
package child

import (
	"context"
	"fmt"
	"os/exec"
	"strings"
	"time"
)

// complaintBytes is how much of the end of standard error is kept.
const complaintBytes = 500

// Process is a command that ends with its context, along with all it started.
type Process struct {
	*exec.Cmd
	complaint tail
}

// New prepares a command, which no shell reads.
func New(ctx context.Context, program string, arguments ...string) *Process {
	p := &Process{Cmd: exec.CommandContext(ctx, program, arguments...)}
	p.Stderr, p.WaitDelay = &p.complaint, time.Second
	isolate(p.Cmd)
	return p
}

// Wait adds the end of standard error to a failure.
func (p *Process) Wait() error {
	err := p.Cmd.Wait()
	if said := strings.Join(strings.Fields(string(p.complaint)), " "); err != nil && said != "" {
		return fmt.Errorf("%w: %s", err, said)
	}
	return err
}

type tail []byte

func (t *tail) Write(data []byte) (int, error) {
	*t = append(*t, data[max(len(data)-complaintBytes, 0):]...)
	*t = (*t)[max(len(*t)-complaintBytes, 0):]
	return len(data), nil
}
