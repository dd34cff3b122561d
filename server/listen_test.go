package server

import (
	"crypto/tls"
	"net"
	"testing"

	"github.com/caesura-tts/caesura/server/internal/expect"
)

func TestWarningForAnOpenPort(t *testing.T) {
	everywhere, loopback := &net.TCPAddr{IP: net.IPv6unspecified}, &net.TCPAddr{IP: net.IPv6loopback}
	expect.Contains(t, exposure(everywhere, Options{}), "no authentication")
	expect.Contains(t, exposure(everywhere, Options{TLS: &tls.Config{}}), "no authentication")
	expect.Contains(t, exposure(everywhere, Options{Tokens: []string{"x"}}), "in the clear")
	expect.Equal(t, "tokens over TLS", exposure(everywhere, Options{Tokens: []string{"x"}, TLS: &tls.Config{}}), "")
	expect.Equal(t, "mutual TLS", exposure(everywhere, Options{TLS: &tls.Config{ClientAuth: tls.RequireAndVerifyClientCert}}), "")
	expect.Equal(t, "loopback", exposure(loopback, Options{}), "")
}
