package backend

import (
	"cmp"
	"context"
	"crypto/tls"
	"errors"
	"fmt"
	"io"
	"os"
	"strings"
	"time"

	"github.com/spf13/pflag"
	"google.golang.org/genproto/googleapis/rpc/errdetails"
	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"

	"github.com/caesura-tts/caesura/client"
	"github.com/caesura-tts/caesura/cmd/caesura/internal/feed"
	"github.com/caesura-tts/caesura/cmd/caesura/internal/secrets"
	"github.com/caesura-tts/caesura/engine"
	"github.com/caesura-tts/caesura/engine/wire"
	caesurav1 "github.com/caesura-tts/caesura/gen/go/caesura/v1"
)

const tokenVariable = "CAESURA_TOKEN"

// remoteFlags say how to reach a server.
type remoteFlags struct {
	address, tokenFile     string
	tls                    bool
	tlsCA, tlsCert, tlsKey string
}

func (f *remoteFlags) register(flags *pflag.FlagSet) {
	flags.StringVar(&f.address, "server", "", "call the server at `ADDR`, or several with commas between, not the engine in this process")
	flags.StringVar(&f.tokenFile, "token-file", "", "with --server, send the first token in `FILE` (default: $"+tokenVariable+")")
	flags.BoolVar(&f.tls, "tls", false, "with --server, use TLS and trust the system's authorities")
	flags.StringVar(&f.tlsCA, "tls-ca", "", "with --server, use TLS and trust the authorities in `FILE`")
	flags.StringVar(&f.tlsCert, "tls-cert", "", "with --server, present the certificate in `FILE`")
	flags.StringVar(&f.tlsKey, "tls-key", "", "with --tls-cert, the key in `FILE`")
}

// unused says that the engine in this process is meant.
func (f *remoteFlags) unused() bool { return *f == remoteFlags{} }

// dial takes the value of --model too, which must be a name.
func (f *remoteFlags) dial(model string) (*remote, error) {
	switch {
	case f.address == "":
		return nil, errors.New("--token-file and the --tls flags need --server")
	case isModelFile(model):
		return nil, fmt.Errorf("--model %s is a file, which a server cannot use: give it to caesura serve, and its name here", model)
	}
	token, err := f.token()
	if err != nil {
		return nil, err
	}
	var options []client.Option
	if token != "" {
		options = append(options, client.WithToken(token))
	}
	if f.tls || f.tlsCA+f.tlsCert+f.tlsKey != "" {
		config, err := f.tlsConfig()
		if err != nil {
			return nil, err
		}
		options = append(options, client.WithTLS(config))
	}
	c, err := client.New(f.address, options...)
	return &remote{client: c, address: f.address}, err
}

func (f *remoteFlags) token() (string, error) {
	if f.tokenFile == "" {
		return strings.TrimSpace(os.Getenv(tokenVariable)), nil
	}
	tokens, err := secrets.ReadTokenFile(f.tokenFile)
	if err != nil {
		return "", err
	}
	return tokens[0], nil
}

func (f *remoteFlags) tlsConfig() (config *tls.Config, err error) {
	config = &tls.Config{MinVersion: tls.VersionTLS12}
	if f.tlsCA != "" {
		if config.RootCAs, err = secrets.ReadAuthorities("--tls-ca", f.tlsCA); err != nil {
			return nil, err
		}
	}
	if (f.tlsCert == "") != (f.tlsKey == "") {
		return nil, errors.New("a client certificate needs both --tls-cert and --tls-key")
	}
	if f.tlsCert != "" {
		config.Certificates = make([]tls.Certificate, 1)
		config.Certificates[0], err = secrets.ReadKeyPair(f.tlsCert, f.tlsKey)
	}
	return config, err
}

// remote is the backend on a server.
type remote struct {
	client    *client.Client
	address   string
	idleFlush time.Duration
}

func (r *remote) Text(ctx context.Context, config engine.Config, text io.Reader, emit func(engine.Phrasing) error) error {
	stream, err := r.client.Stream(ctx, wire.ConfigMessage(config))
	if err != nil {
		return r.explain(err)
	}
	defer stream.Close()
	sent := make(chan error, 1)
	go func() { sent <- r.sendText(ctx, stream, text) }()
	for response, err := range stream.Responses() {
		if err != nil {
			return r.explain(err)
		}
		rest := response.GetFlushed().GetRest()
		phrasings := leftOver(engine.Span{Start: int(rest.GetStart()), End: int(rest.GetEnd())}, wire.Skipped(response.GetFlushed().GetSkipped()))
		if phrasing := response.GetPhrasing(); phrasing != nil {
			phrasings = append(phrasings, wire.Phrasing(phrasing))
		}
		for _, phrasing := range phrasings {
			if err := emit(phrasing); err != nil {
				return err
			}
		}
	}
	return <-sent
}

// sendText keeps the idle clock here, so that a slow network is not taken for a stall.
func (r *remote) sendText(ctx context.Context, stream *client.Stream, text io.Reader) error {
	if err := feed.Copy(ctx, text, r.idleFlush, stream.SendText, func() error { return stream.FlushIdle("") }); err != nil {
		// The text did not end here, so what is pending must not be answered as if it had.
		_, _ = stream.Cancel(""), stream.CloseSend()
		return err
	}
	return stream.CloseSend()
}

func (r *remote) Sentence(ctx context.Context, config engine.Config, s engine.Sentence) (engine.Phrasing, error) {
	// The engine phrases a whole sentence whatever Live says.
	config.Live = nil
	request := &caesurav1.PhraseRequest{Config: wire.ConfigMessage(config), Sentences: []*caesurav1.Sentence{wire.SentenceMessage(s)}}
	response, err := r.client.Phrase(ctx, request)
	if err != nil {
		return engine.Phrasing{}, r.explain(err)
	}
	if len(response.GetResults()) != 1 {
		return engine.Phrasing{}, fmt.Errorf("server %s: %d results for one sentence", r.address, len(response.GetResults()))
	}
	result := response.GetResults()[0]
	if fault := result.GetError(); fault != nil {
		return engine.Phrasing{}, &engine.InputError{Field: fault.GetField(), Reason: fault.GetMessage()}
	}
	return wire.Phrasing(result.GetPhrasing()), nil
}

func (r *remote) Score(ctx context.Context, request *caesurav1.ScoreParsesRequest) (*caesurav1.ScoreParsesResponse, error) {
	response, err := r.client.ScoreParses(ctx, request)
	return response, cmp.Or(refusal(err), r.explain(err))
}

func (r *remote) Models(ctx context.Context) ([]engine.ModelInfo, error) {
	listed, err := r.client.ListModels(ctx)
	models := make([]engine.ModelInfo, len(listed))
	for i, model := range listed {
		models[i] = wire.ModelInfo(model)
	}
	return models, r.explain(err)
}

func (r *remote) Close() error { return r.client.Close() }

// explain words an error as the engine in this process would, or else names the server.
func (r *remote) explain(err error) error {
	if err == nil {
		return nil
	}
	if fault := inputError(err); fault != nil {
		return fault
	}
	if interrupted, ok := errors.AsType[*client.InterruptedError](err); ok {
		return fmt.Errorf("%w (the first %d bytes of the text were answered)", r.explain(interrupted.Err), interrupted.Answered)
	}
	if status.Code(err) == codes.Unauthenticated {
		return fmt.Errorf("server %s: the token is missing or unknown: set %s or --token-file", r.address, tokenVariable)
	}
	message := status.Convert(err).Message()
	if strings.Contains(message, "server preface") { // It took the connection and hung up.
		message += ": if it uses TLS, check --tls-ca, --tls-cert and --tls-key"
	}
	return fmt.Errorf("server %s: %s", r.address, message)
}

// TooLargeError refuses one request for its size, or that of its answer.
type TooLargeError string

func (e TooLargeError) Error() string { return string(e) }

// refusal recovers from a status the fault of one request, or returns nil.
func refusal(err error) error {
	if fault := inputError(err); fault != nil {
		return fault
	}
	if status.Code(err) == codes.ResourceExhausted {
		return TooLargeError(status.Convert(err).Message())
	}
	return nil
}

// inputError recovers the engine's error from a status, or returns nil.
func inputError(err error) *engine.InputError {
	for _, detail := range status.Convert(err).Details() {
		if request, ok := detail.(*errdetails.BadRequest); ok && len(request.GetFieldViolations()) > 0 {
			violation := request.GetFieldViolations()[0]
			return &engine.InputError{Field: strings.TrimPrefix(violation.GetField(), "config."), Reason: violation.GetDescription()}
		}
	}
	return nil
}
