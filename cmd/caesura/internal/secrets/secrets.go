// Package secrets reads tokens and certificates, for the server and its callers alike.
package secrets

import (
	"crypto/tls"
	"crypto/x509"
	"fmt"
	"os"
	"strings"

	"github.com/caesura-tts/caesura/engine/decode"
)

// ReadTokenFile returns at least one token, or an error.
func ReadTokenFile(path string) ([]string, error) {
	data, err := os.ReadFile(path)
	if err != nil {
		return nil, fmt.Errorf("--token-file: %w", err)
	}
	lines, err := decode.Bytes(data)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	return ParseTokens(path, lines)
}

// ParseTokens takes a token a line, and names the source in an error.
func ParseTokens(source, lines string) (tokens []string, err error) {
	for i, line := range strings.Split(lines, "\n") {
		token := strings.TrimSpace(line)
		if token == "" || token[0] == '#' {
			continue
		}
		if strings.ContainsFunc(token, func(r rune) bool { return r <= ' ' || r > '~' }) {
			return nil, fmt.Errorf("%s:%d: a token must be printable ASCII with no spaces", source, i+1)
		}
		tokens = append(tokens, token)
	}
	if len(tokens) == 0 {
		return nil, fmt.Errorf("%s holds no tokens", source)
	}
	return tokens, nil
}

// ReadKeyPair reads the files of --tls-cert and --tls-key.
func ReadKeyPair(certFile, keyFile string) (tls.Certificate, error) {
	certificate, err := tls.LoadX509KeyPair(certFile, keyFile)
	if err != nil {
		err = fmt.Errorf("--tls-cert %s and --tls-key %s: %w", certFile, keyFile, err)
	}
	return certificate, err
}

// ReadAuthorities reads the PEM file that a flag names.
func ReadAuthorities(flag, path string) (*x509.CertPool, error) {
	data, err := os.ReadFile(path)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", flag, err)
	}
	pool := x509.NewCertPool()
	if !pool.AppendCertsFromPEM(data) {
		return nil, fmt.Errorf("%s: %s holds no PEM certificate", flag, path)
	}
	return pool, nil
}
