package servertest

import (
	"context"
	"errors"
	"io"
	"net"
	"net/http"
	"strings"
	"testing"

	"google.golang.org/grpc"
	"google.golang.org/grpc/credentials/insecure"
	"google.golang.org/grpc/metadata"
	"google.golang.org/grpc/reflection/grpc_reflection_v1"

	caesurav1 "github.com/caesura-tts/caesura/gen/go/caesura/v1"
	"github.com/caesura-tts/caesura/server/internal/expect"
)

// Client calls a server over gRPC and HTTP.
type Client struct {
	Conn *grpc.ClientConn
	RPC  caesurav1.CaesuraServiceClient
	// URL is that of the HTTP port.
	URL string
}

// Connect returns a client that closes with the test.
func Connect(t testing.TB, grpcAddress, httpAddress net.Addr) *Client {
	t.Helper()
	conn := Dial(t, grpcAddress.String())
	return &Client{Conn: conn, RPC: caesurav1.NewCaesuraServiceClient(conn), URL: "http://" + httpAddress.String()}
}

func Dial(t testing.TB, address string) *grpc.ClientConn {
	t.Helper()
	// A fixed window makes a client that stops reading hold up its server soon.
	conn, err := grpc.NewClient("passthrough:///"+address, grpc.WithTransportCredentials(insecure.NewCredentials()),
		grpc.WithStaticStreamWindowSize(64<<10), grpc.WithStaticConnWindowSize(4<<20))
	expect.NoError(t, err)
	t.Cleanup(func() { _ = conn.Close() })
	return conn
}

// Open starts a stream and sends it requests, given in JSON.
func (s *Client) Open(t testing.TB, requests ...string) caesurav1.CaesuraService_PhraseStreamClient {
	t.Helper()
	stream, err := s.RPC.PhraseStream(t.Context())
	expect.NoError(t, err)
	Send(t, stream, requests...)
	return stream
}

// Converse sends requests, closes the sending side and reads to the end.
func (s *Client) Converse(t testing.TB, requests ...string) ([]*caesurav1.PhraseStreamResponse, error) {
	t.Helper()
	stream := s.Open(t, requests...)
	expect.NoError(t, stream.CloseSend())
	return ReceiveAll(stream)
}

func (s *Client) Phrase(t testing.TB, json string) (*caesurav1.PhraseResponse, error) {
	t.Helper()
	return s.RPC.Phrase(t.Context(), expect.FromJSON[caesurav1.PhraseRequest](t, json))
}

func Send(t testing.TB, stream caesurav1.CaesuraService_PhraseStreamClient, requests ...string) {
	t.Helper()
	for _, json := range requests {
		// io.EOF says that the server has ended the call, and Recv says why.
		if err := stream.Send(expect.FromJSON[caesurav1.PhraseStreamRequest](t, json)); !errors.Is(err, io.EOF) {
			expect.NoError(t, err)
		}
	}
}

func Receive(t testing.TB, stream caesurav1.CaesuraService_PhraseStreamClient) *caesurav1.PhraseStreamResponse {
	t.Helper()
	r, err := stream.Recv()
	expect.NoError(t, err)
	return r
}

func ReceiveAll(stream caesurav1.CaesuraService_PhraseStreamClient) (responses []*caesurav1.PhraseStreamResponse, err error) {
	for {
		r, err := stream.Recv()
		if errors.Is(err, io.EOF) {
			return responses, nil
		}
		if err != nil {
			return responses, err
		}
		responses = append(responses, r)
	}
}

// Fetch takes a route such as "GET /healthz", and headers as names and values.
func (s *Client) Fetch(t testing.TB, route, body string, headers ...string) (status int, reply string) {
	t.Helper()
	r := s.Do(t, route, strings.NewReader(body), headers...)
	return r.Code, r.Body
}

// Reply is an HTTP response that was read to its end.
type Reply struct {
	Code   int
	Header http.Header
	Body   string
}

// Do is Fetch for any body, and gives the headers too.
func (s *Client) Do(t testing.TB, route string, body io.Reader, headers ...string) Reply {
	t.Helper()
	method, path, _ := strings.Cut(route, " ")
	request, err := http.NewRequestWithContext(t.Context(), method, s.URL+path, body)
	expect.NoError(t, err)
	request.Close = true
	for i := 0; i < len(headers); i += 2 {
		request.Header.Set(headers[i], headers[i+1])
	}
	response, err := new(http.Transport).RoundTrip(request)
	expect.NoError(t, err)
	defer response.Body.Close()
	data, err := io.ReadAll(response.Body)
	expect.NoError(t, err)
	return Reply{response.StatusCode, response.Header, string(data)}
}

func WithToken(ctx context.Context, token string) context.Context {
	return metadata.AppendToOutgoingContext(ctx, "authorization", "Bearer "+token)
}

func (s *Client) ListModels(ctx context.Context) error {
	_, err := s.RPC.ListModels(ctx, &caesurav1.ListModelsRequest{})
	return err
}

func (s *Client) Reflect(ctx context.Context) (string, error) {
	stream, err := grpc_reflection_v1.NewServerReflectionClient(s.Conn).ServerReflectionInfo(ctx)
	if err != nil {
		return "", err
	}
	_ = stream.Send(&grpc_reflection_v1.ServerReflectionRequest{MessageRequest: &grpc_reflection_v1.ServerReflectionRequest_ListServices{}})
	services, err := stream.Recv()
	return services.String(), err
}

// AwaitMetric waits until a line of the metrics, such as "caesura_open_calls 0", shows.
func (s *Client) AwaitMetric(t testing.TB, line string) {
	t.Helper()
	expect.Eventually(t, line, func() bool {
		_, metrics := s.Fetch(t, "GET /metrics", "")
		return strings.Contains(metrics, "\n"+line+"\n")
	})
}
