package server

import (
	"context"
	"time"
)

// drain answers what was received and stops, by force if the grace runs out.
func (s *Server) drain(ctx context.Context) {
	log := s.options.Logger
	log.InfoContext(ctx, "draining", "grace", s.options.Grace.String())
	ctx, cancel := context.WithTimeout(ctx, s.options.Grace)
	defer cancel()
	defer context.AfterFunc(s.halted, cancel)()

	s.health.Shutdown()
	select {
	case <-time.After(s.options.DrainNotice):
	case <-ctx.Done():
	}

	close(s.guards.Drain.Begun)
	// The last quarter is left for the final answers to reach their callers.
	cutoff := time.AfterFunc((s.options.Grace-s.options.DrainNotice)*3/4, func() { close(s.guards.Drain.Cutoff) })
	defer cutoff.Stop()

	s.drainWyoming(ctx)
	stopped := make(chan struct{})
	go func() {
		defer close(stopped)
		s.grpc.GracefulStop()
	}()
	select {
	case <-stopped:
	case <-ctx.Done():
		if s.halted.Err() == nil {
			log.WarnContext(ctx, "the grace ran out: closing the calls that are left")
		}
		// Stop waits for unfinished handshakes, and the grace must not.
		go s.grpc.Stop()
	}
	// HTTP goes last, so that health and metrics show the drain.
	if s.http.Shutdown(ctx) != nil {
		_ = s.http.Close() // Shutdown has closed the listener, which is all that can fail.
	}
	// A socket's file must be gone on return, even if its server had yet to start.
	s.closeListeners()
	s.closeSpeech()
	log.InfoContext(ctx, "stopped")
}
