// Package servertest starts a real server for a test, and calls it.
package servertest

import (
	"bytes"
	"context"
	"log/slog"
	"sync"
	"testing"

	"github.com/caesura-tts/caesura/server"
	"github.com/caesura-tts/caesura/server/internal/expect"
)

// Server is a running server, and a client of it.
type Server struct {
	*server.Server
	*Client
	Log *lockedBuffer
	// BeginDrain does what SIGTERM does, and Stopped closes when Serve has returned.
	BeginDrain func()
	Stopped    chan struct{}
}

// Start serves on free ports until the test ends.
func Start(t testing.TB, options server.Options) *Server {
	t.Helper()
	s := &Server{Log: &lockedBuffer{}, Stopped: make(chan struct{})}
	options.Address, options.HTTPAddress = "127.0.0.1:0", "127.0.0.1:0"
	options.Logger = slog.New(slog.NewTextHandler(s.Log, nil))
	var err error
	s.Server, err = server.Listen(expect.Engine(t), options)
	expect.NoError(t, err)
	ctx, cancel := context.WithCancel(context.Background())
	s.BeginDrain = cancel
	go func() {
		defer close(s.Stopped)
		if err := s.Serve(ctx); err != nil {
			t.Error(err)
		}
	}()
	t.Cleanup(func() {
		cancel()
		<-s.Stopped
	})
	s.Client = Connect(t, s.Addr(), s.HTTPAddr())
	return s
}

type lockedBuffer struct {
	mu     sync.Mutex
	buffer bytes.Buffer
}

func (b *lockedBuffer) Write(p []byte) (int, error) {
	b.mu.Lock()
	defer b.mu.Unlock()
	return b.buffer.Write(p)
}

func (b *lockedBuffer) String() string {
	b.mu.Lock()
	defer b.mu.Unlock()
	return b.buffer.String()
}
