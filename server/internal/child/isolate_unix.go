//go:build unix

package child

import (
	"os/exec"
	"syscall"
)

// isolate gives the command a process group. A wrapper script's children then end
// with it, and Ctrl-C does not reach an encoder that still has a file to finish.
func isolate(command *exec.Cmd) {
	command.SysProcAttr = &syscall.SysProcAttr{Setpgid: true}
	command.Cancel = func() error { return syscall.Kill(-command.Process.Pid, syscall.SIGKILL) }
}
