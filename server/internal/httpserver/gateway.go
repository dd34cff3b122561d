package httpserver

import (
	"context"
	"errors"
	"io"
	"net"
	"net/http"
	"net/netip"
	"slices"
	"strings"

	"github.com/grpc-ecosystem/grpc-gateway/v2/runtime"
	"google.golang.org/grpc"
	"google.golang.org/grpc/credentials"
	"google.golang.org/grpc/peer"
	"google.golang.org/grpc/status"
	"google.golang.org/protobuf/encoding/protojson"

	caesurav1 "github.com/caesura-tts/caesura/gen/go/caesura/v1"
	"github.com/caesura-tts/caesura/server/internal/fault"
	"github.com/caesura-tts/caesura/server/internal/guard"
	"github.com/caesura-tts/caesura/server/internal/rpc"
)

// jsonRoute serves a unary method as JSON.
type jsonRoute struct {
	verb, path, method string
	// answer, if set, takes the method's place.
	answer func(context.Context, *exchange) error
}

// newGateway has the routes of proto/caesura/v1/http.yaml. The handlers that are
// generated from it would decode and encode outside the budget.
func (c Config) newGateway() (http.Handler, error) {
	mux := runtime.NewServeMux(runtime.WithMarshalerOption(runtime.MIMEWildcard, &runtime.JSONPb{MarshalOptions: jsonAnswers}))
	for _, route := range []jsonRoute{
		{http.MethodPost, "/v1/phrase", "Phrase", nil},
		{http.MethodPost, "/v1/score", "ScoreParses", nil},
		{http.MethodGet, "/v1/models", "ListModels", c.answerModels},
		{http.MethodPost, replayRoute, "Phrase", c.answerReplay},
		{http.MethodPost, speechRoute, "Speak", c.answerSpeech},
	} {
		if route.answer == nil {
			route.answer = c.answerJSON(route.method)
		}
		if err := mux.HandlePath(route.verb, route.path, c.jsonHandler(mux, route)); err != nil {
			return nil, err
		}
	}
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		r = r.WithContext(peer.NewContext(r.Context(), peerOf(r)))
		r.Body = hiddenBody{http.NoBody, r.Body}
		mux.ServeHTTP(w, r)
	}), nil
}

// hiddenBody seems empty to the mux, which would read megabytes of it as a form.
type hiddenBody struct {
	io.ReadCloser
	body io.Reader
}

func (c Config) answerJSON(name string) func(context.Context, *exchange) error {
	methods := caesurav1.CaesuraService_ServiceDesc.Methods
	method := methods[slices.IndexFunc(methods, func(m grpc.MethodDesc) bool { return m.MethodName == name })]
	return func(ctx context.Context, x *exchange) error {
		response, err := rpc.Invoke(ctx, method, c.Service, x.receive)
		if err != nil {
			return err
		}
		return x.answer(ctx, response)
	}
}

func (c Config) jsonHandler(mux *runtime.ServeMux, route jsonRoute) runtime.HandlerFunc {
	service := caesurav1.CaesuraService_ServiceDesc.ServiceName
	if route.path == speechRoute {
		service = guard.SpeechService
	}
	intercepted := c.Guards.Unary(service, route.method)
	return func(w http.ResponseWriter, r *http.Request, _ map[string]string) {
		hidden, _ := r.Body.(hiddenBody)
		x := c.newExchange(w, r, hidden.body)
		ctx, err := runtime.AnnotateIncomingContext(r.Context(), mux, r, "/"+service+"/"+route.method)
		if err == nil {
			err = intercepted(ctx, func(ctx context.Context) error {
				ctx, x.account = c.Budget.Open(ctx)
				defer x.account.EndRequest()
				defer x.account.EndSteps()
				return fault.Status(route.answer(ctx, x))
			})
		}
		if err != nil {
			x.fail(err)
		}
	}
}

func peerOf(r *http.Request) *peer.Peer {
	address, _ := netip.ParseAddrPort(r.RemoteAddr) // A Unix socket's callers have none.
	client := &peer.Peer{Addr: net.TCPAddrFromAddrPort(address)}
	if r.TLS != nil {
		client.AuthInfo = credentials.TLSInfo{State: *r.TLS}
	}
	return client
}

func httpStatus(err error) int {
	if _, ok := errors.AsType[fault.TooLargeError](err); ok {
		return http.StatusRequestEntityTooLarge // 429 would invite the same request again.
	}
	return runtime.HTTPStatusFromCode(status.Code(err))
}

// writeError writes a status in the gateway's form, or on OpenAI's routes in theirs.
func writeError(w http.ResponseWriter, r *http.Request, err error) {
	code := httpStatus(err)
	if code == http.StatusTooManyRequests {
		w.Header().Set("Retry-After", "1")
	}
	if strings.HasPrefix(r.URL.Path, audioRoutes) {
		code, fault := openAIError(err)
		writeJSON(w, code, map[string]any{"error": fault})
		return
	}
	w.Header().Set("Content-Type", "application/json")
	w.WriteHeader(code)
	body, _ := jsonAnswers.Marshal(status.Convert(err).Proto()) // Our messages are valid UTF-8.
	_, _ = w.Write(body)
}

var jsonAnswers = protojson.MarshalOptions{UseProtoNames: true, EmitDefaultValues: true}
