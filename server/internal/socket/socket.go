// Package socket binds TCP ports and Unix sockets.
package socket

import (
	"errors"
	"fmt"
	"io/fs"
	"net"
	"os"
	"path/filepath"
	"strings"
	"syscall"
)

const socketPathLimit = len(syscall.RawSockaddrUnix{}.Path)

// Listen takes HOST:PORT, or a Unix socket as gRPC's clients name one:
// unix:PATH or unix:///PATH. With no path, it picks one.
func Listen(address string) (net.Listener, error) {
	path, isSocket := strings.CutPrefix(address, "unix:")
	if !isSocket {
		return net.Listen("tcp", address)
	}
	switch path = strings.TrimPrefix(path, "//"); {
	case path == "":
		return listenPrivately()
	case len(path) >= socketPathLimit:
		return nil, fmt.Errorf("%s: a socket's path must be under %d bytes", path, socketPathLimit)
	}
	removeIfAbandoned(path)
	return net.Listen("unix", path)
}

// privateSocket lies in a folder of its own, which only this user may enter.
type privateSocket struct {
	net.Listener
	folder string
}

func listenPrivately() (net.Listener, error) {
	parent := os.TempDir()
	if len(parent+"/caesura-4294967295/socket") >= socketPathLimit {
		parent = "/tmp"
	}
	folder, err := os.MkdirTemp(parent, "caesura-")
	if err != nil {
		return nil, err
	}
	listener, err := net.Listen("unix", filepath.Join(folder, "socket"))
	if err != nil {
		return nil, errors.Join(err, os.Remove(folder))
	}
	return privateSocket{listener, folder}, nil
}

// Close removes the socket and its folder.
func (p privateSocket) Close() error {
	return errors.Join(p.Listener.Close(), os.RemoveAll(p.folder))
}

// removeIfAbandoned clears away the socket of a server that was killed. Any
// other file stays, and binding then says that the address is in use.
func removeIfAbandoned(path string) {
	if file, err := os.Lstat(path); err != nil || file.Mode().Type() != fs.ModeSocket {
		return
	}
	const refusedOnWindows = syscall.Errno(10061)
	if conn, err := net.Dial("unix", path); err == nil {
		_ = conn.Close()
	} else if errors.Is(err, syscall.ECONNREFUSED) || errors.Is(err, refusedOnWindows) {
		_ = os.Remove(path)
	}
}
