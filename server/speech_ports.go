package server

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"net"

	"github.com/prometheus/client_golang/prometheus"

	"github.com/caesura-tts/caesura/engine"
	"github.com/caesura-tts/caesura/server/internal/admission"
	"github.com/caesura-tts/caesura/server/internal/discovery"
	"github.com/caesura-tts/caesura/server/internal/socket"
	"github.com/caesura-tts/caesura/server/internal/speaking"
	"github.com/caesura-tts/caesura/server/internal/wyomingserver"
)

// openSpeech does nothing on a server with no synthesizer.
func (s *Server) openSpeech(e *engine.Engine, budget *admission.Budget, metrics prometheus.Registerer) error {
	o := s.options.Speech
	if o == nil {
		return nil
	}
	voice, options, defaults, err := o.open(e)
	if err != nil {
		return err
	}
	s.speech = speaking.New(voice, options, speaking.Config{
		Defaults: defaults, MaxTurns: cmp.Or(o.MaxSpeaking, DefaultMaxSpeaking), Budget: budget, Drain: s.guards.Drain, LogText: s.options.LogText,
	}, metrics)
	s.speech.SetEngine(e)
	return nil
}

func (s *Server) bindWyoming() error {
	o := s.options.Speech
	if o == nil || o.WyomingAddress == "" {
		return nil
	}
	listener, err := socket.Listen(o.WyomingAddress)
	if err != nil {
		return fmt.Errorf("the Wyoming port: %w", err)
	}
	if o.Discoverable {
		if s.announcer, err = discovery.Open(listener.Addr()); err != nil {
			return errors.Join(fmt.Errorf("discovery: %w", err), listener.Close())
		}
	}
	if tcp, ok := listener.Addr().(*net.TCPAddr); ok && !tcp.IP.IsLoopback() || len(s.options.Tokens) > 0 || s.options.TLS != nil {
		s.options.Logger.Warn("Wyoming has no tokens and no TLS: all who can reach this address can use the synthesizer", "address", listener.Addr().String())
	}
	s.wyoming = wyomingserver.New(wyomingserver.Config{Speech: s.speech, Guards: s.guards, MaxConnections: 2 * cmp.Or(o.MaxSpeaking, DefaultMaxSpeaking)}, listener)
	return nil
}

// WyomingAddr is the address that Wyoming is bound to, or nil.
func (s *Server) WyomingAddr() net.Addr {
	if s.wyoming == nil {
		return nil
	}
	return s.wyoming.Addr()
}

// startSpeech runs until the drain begins.
func (s *Server) startSpeech() {
	if s.speech == nil {
		return
	}
	ctx, stop := context.WithCancel(context.Background())
	s.speechWork.Go(func() { <-s.guards.Drain.Begun; stop() })
	// This also readies the list of voices for the first caller.
	s.speechWork.Go(func() {
		if _, err := s.speech.Offer(ctx); err != nil && ctx.Err() == nil {
			s.options.Logger.Warn("the synthesizer does not answer yet", "error", err)
		}
	})
	if s.wyoming != nil {
		s.wyoming.Start()
	}
	if s.announcer != nil {
		s.speechWork.Go(func() { s.announcer.Run(ctx) })
	}
}

// drainWyoming lets its turns finish beside those of the other ports.
func (s *Server) drainWyoming(ctx context.Context) {
	if s.wyoming != nil {
		s.speechWork.Go(func() { s.wyoming.Shutdown(ctx) })
	}
}

func (s *Server) closeSpeech() {
	if s.speechWork.Wait(); s.speech != nil {
		s.speech.Close()
	}
}
