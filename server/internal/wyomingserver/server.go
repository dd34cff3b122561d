// Package wyomingserver carries speech over Wyoming, as Home Assistant speaks it.
// The protocol has no authentication.
package wyomingserver

import (
	"context"
	"errors"
	"net"
	"sync"
	"time"

	"google.golang.org/grpc/peer"

	"github.com/caesura-tts/caesura/server/internal/guard"
	"github.com/caesura-tts/caesura/server/internal/speaking"
)

// acceptDelay lets a lack of file descriptors pass.
const acceptDelay = 100 * time.Millisecond

// Config is what the port serves, and how.
type Config struct {
	Speech *speaking.Front
	Guards *guard.Guards
	// MaxConnections counts idle ones too.
	MaxConnections int
}

// Server serves one listener.
type Server struct {
	config   Config
	listener net.Listener
	open     context.Context
	stop     context.CancelFunc
	places   chan struct{}
	running  sync.WaitGroup
}

// New returns a server that takes no connection until Start.
func New(config Config, listener net.Listener) *Server {
	s := &Server{config: config, listener: listener, places: make(chan struct{}, config.MaxConnections)}
	s.open, s.stop = context.WithCancel(context.Background())
	return s
}

// Addr is the address that it is bound to.
func (s *Server) Addr() net.Addr { return s.listener.Addr() }

// Start takes connections until Shutdown.
func (s *Server) Start() {
	s.running.Go(func() {
		for {
			switch conn, err := s.listener.Accept(); {
			case errors.Is(err, net.ErrClosed):
				return
			case err != nil:
				time.Sleep(acceptDelay)
			default:
				s.running.Go(func() { s.serve(conn) })
			}
		}
	})
}

func (s *Server) serve(conn net.Conn) {
	defer conn.Close()
	c := newConnection(s.config, conn)
	select {
	case s.places <- struct{}{}:
		defer func() { <-s.places }()
	default:
		c.fail(errFull)
		return
	}
	ctx, hangUp := context.WithCancel(peer.NewContext(s.open, &peer.Peer{Addr: conn.RemoteAddr()}))
	defer hangUp()
	context.AfterFunc(ctx, func() { _ = conn.Close() })
	c.serve(ctx, hangUp)
}

// Shutdown lets the turns in progress finish, until ctx ends.
func (s *Server) Shutdown(ctx context.Context) {
	_ = s.listener.Close() // It can only be closed already.
	defer s.stop()
	defer context.AfterFunc(ctx, s.stop)()
	s.running.Wait()
}
