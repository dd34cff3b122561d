package server

import (
	"crypto/tls"
	"errors"
	"fmt"
	"net"

	"github.com/caesura-tts/caesura/server/internal/socket"
)

func (s *Server) bind() (err error) {
	if err = s.bindCalls(); err != nil {
		return err
	}
	if err = s.bindWyoming(); err != nil {
		s.closeListeners()
	}
	return err
}

func (s *Server) closeListeners() {
	_ = s.grpcListener.Close() // It may be closed already.
	if s.httpListener != nil {
		_ = s.httpListener.Close()
	}
}

func (s *Server) bindCalls() (err error) {
	if s.grpcListener, err = s.listen("gRPC", s.options.Address); err != nil || s.options.HTTPAddress == "" {
		return err
	}
	if s.httpListener, err = s.listen("HTTP", s.options.HTTPAddress); err != nil {
		return errors.Join(err, s.grpcListener.Close())
	}
	if s.options.TLS != nil {
		s.httpListener = tls.NewListener(s.httpListener, s.options.TLS)
	}
	return nil
}

func (s *Server) listen(protocol, address string) (net.Listener, error) {
	listener, err := socket.Listen(address)
	if err != nil {
		return nil, fmt.Errorf("%s port: %w", protocol, err)
	}
	if warning := exposure(listener.Addr(), s.options); warning != "" {
		s.options.Logger.Warn(warning, "protocol", protocol, "address", listener.Addr().String())
	}
	return listener, nil
}

// exposure says what is risky about serving on an address, if anything is.
func exposure(address net.Addr, o Options) string {
	if tcp, ok := address.(*net.TCPAddr); !ok || tcp.IP.IsLoopback() {
		return ""
	}
	switch mutual := o.TLS != nil && o.TLS.ClientAuth == tls.RequireAndVerifyClientCert; {
	case len(o.Tokens) == 0 && !mutual:
		return "open to the network with no authentication: set tokens or mutual TLS"
	case o.TLS == nil:
		return "tokens cross the network in the clear: set TLS, unless a proxy provides it"
	}
	return ""
}
