package serve

import (
	"crypto/tls"
	"errors"
	"os"
	"strings"
	"sync/atomic"

	"github.com/caesura-tts/caesura/cmd/caesura/internal/secrets"
	"github.com/caesura-tts/caesura/engine"
	"github.com/caesura-tts/caesura/server"
)

// servedFiles are the files that serve reads at the start and on SIGHUP.
type servedFiles struct {
	flags       *serveFlags
	models      []*engine.Model // the last good reading of each file
	certificate atomic.Pointer[tls.Certificate]
}

// load reads them all, and puts the tokens and TLS in the options.
func (f *servedFiles) load(options *server.Options) (*engine.Engine, error) {
	f.models = make([]*engine.Model, len(f.flags.models))
	var tokensErr, tlsErr error
	options.Tokens, tokensErr = f.readTokens()
	options.TLS, tlsErr = f.tlsConfig()
	if err := errors.Join(tokensErr, tlsErr, f.readModels()); err != nil {
		return nil, err
	}
	return engine.New(f.models...)
}

// reload replaces whatever can be read, so one bad file holds up no other.
func (f *servedFiles) reload(s *server.Server) error {
	modelsErr := f.readModels()
	e, engineErr := engine.New(f.models...)
	if engineErr == nil {
		s.SetEngine(e)
	}
	tokens, tokensErr := f.readTokens()
	if tokensErr == nil {
		s.SetTokens(tokens)
	}
	return errors.Join(modelsErr, engineErr, tokensErr, f.readCertificate())
}

func (f *servedFiles) readModels() error {
	var faults []error
	for i, path := range f.flags.models {
		if model, err := engine.LoadModel(path); err != nil {
			faults = append(faults, err)
		} else {
			f.models[i] = model
		}
	}
	return errors.Join(faults...)
}

func (f *servedFiles) readTokens() (tokens []string, err error) {
	// Set but empty is most likely a missing secret, which must not open the server.
	if listed, set := os.LookupEnv(tokensVariable); set {
		if tokens, err = secrets.ParseTokens(tokensVariable, strings.ReplaceAll(listed, ",", "\n")); err != nil {
			return nil, err
		}
	}
	if f.flags.tokenFile == "" {
		return tokens, nil
	}
	inFile, err := secrets.ReadTokenFile(f.flags.tokenFile)
	return append(tokens, inFile...), err
}

func (f *servedFiles) tlsConfig() (*tls.Config, error) {
	if f.flags.tlsCert == "" {
		return nil, nil
	}
	config := &tls.Config{
		MinVersion:     tls.VersionTLS12,
		GetCertificate: func(*tls.ClientHelloInfo) (*tls.Certificate, error) { return f.certificate.Load(), nil },
	}
	var err error
	if f.flags.tlsClientCA != "" {
		config.ClientAuth = tls.RequireAndVerifyClientCert
		config.ClientCAs, err = secrets.ReadAuthorities("--tls-client-ca", f.flags.tlsClientCA)
	}
	return config, errors.Join(err, f.readCertificate())
}

func (f *servedFiles) readCertificate() error {
	if f.flags.tlsCert == "" {
		return nil
	}
	certificate, err := secrets.ReadKeyPair(f.flags.tlsCert, f.flags.tlsKey)
	if err == nil {
		f.certificate.Store(&certificate)
	}
	return err
}
