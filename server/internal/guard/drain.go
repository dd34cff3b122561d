package guard

import (
	"time"

	"google.golang.org/grpc"
	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"

	"github.com/caesura-tts/caesura/server/internal/background"
)

// ErrDraining ends a stream for a drain.
var ErrDraining = status.Error(codes.Unavailable, "the server is shutting down: send the rest to another")

// DrainQuiet is how long a stream must be silent for a drain to end it.
const DrainQuiet = 200 * time.Millisecond

// Drain tells open streams how far a drain has come.
type Drain struct {
	// Begun closes when streams should end as soon as they fall quiet.
	Begun chan struct{}
	// Cutoff closes when they should end though requests keep coming.
	Cutoff chan struct{}
}

// releaseOnDrain ends health watches and reflection streams, which stay open
// for as long as their callers like and would use up the whole grace.
func (d Drain) releaseOnDrain(srv any, stream grpc.ServerStream, _ *grpc.StreamServerInfo, handler grpc.StreamHandler) error {
	finished := background.Run(func() error { return handler(srv, stream) })
	select {
	case outcome := <-finished:
		return outcome()
	case <-d.Begun:
	}
	// A watcher is still owed the news that health has turned.
	select {
	case outcome := <-finished:
		return outcome()
	case <-time.After(DrainQuiet):
		return ErrDraining
	}
}
