package grpcserver

import (
	"context"

	"google.golang.org/grpc"
	"google.golang.org/grpc/encoding"

	"github.com/caesura-tts/caesura/server/internal/admission"
	"github.com/caesura-tts/caesura/server/internal/guard"
	"github.com/caesura-tts/caesura/server/internal/rpc"
)

// registrar registers services so that a call passes the interceptors before
// any of its request is read. gRPC would decode a unary request first.
type registrar struct {
	*grpc.Server
	config Config
}

// RegisterService makes registrar a grpc.ServiceRegistrar.
func (r registrar) RegisterService(service *grpc.ServiceDesc, implementation any) {
	guarded := *service
	guarded.Methods, guarded.Streams = nil, nil
	for _, method := range service.Methods {
		guarded.Streams = append(guarded.Streams, grpc.StreamDesc{StreamName: method.MethodName, Handler: r.unary(service.ServiceName, method)})
	}
	for _, method := range service.Streams {
		method.Handler = r.streaming(service.ServiceName, method)
		guarded.Streams = append(guarded.Streams, method)
	}
	r.Server.RegisterService(&guarded, implementation)
}

// requestLimit keeps health, which needs no token, out of the budget.
func (r registrar) requestLimit(service string) int {
	if guard.IsCaesura(service) {
		return r.config.MaxMessageBytes
	}
	return min(r.config.MaxMessageBytes, admission.SmallRequestBytes)
}

func (r registrar) unary(service string, method grpc.MethodDesc) grpc.StreamHandler {
	intercepted := r.config.Guards.Unary(service, method.MethodName)
	return func(implementation any, stream grpc.ServerStream) error {
		sendUncompressed(stream)
		ctx, hangUp := takeConnection(stream.Context())
		return intercepted(ctx, func(ctx context.Context) error {
			ctx, a := r.config.Budget.Open(ctx)
			defer a.EndRequest()
			defer a.EndSteps()
			requests := r.newReceiver(stream, a, service, true)
			response, err := rpc.Invoke(ctx, method, implementation, requests.receive)
			if err != nil {
				return err
			}
			return sender{stream, a, hangUp}.answerUnary(response)
		})
	}
}

func (r registrar) streaming(service string, method grpc.StreamDesc) grpc.StreamHandler {
	intercepted := r.config.Guards.Stream(service, method)
	return func(implementation any, stream grpc.ServerStream) error {
		sendUncompressed(stream)
		ctx, hangUp := takeConnection(stream.Context())
		ctx, a := r.config.Budget.Open(ctx)
		defer a.EndSteps()
		var answers *outbox
		if guard.IsCaesura(service) {
			answers = newOutbox(sender{stream, a, hangUp})
		}
		requests := r.newReceiver(stream, a, service, !method.ClientStreams)
		return intercepted(implementation, &accountedStream{stream, ctx, requests, answers})
	}
}

// sendUncompressed keeps gRPC from compressing an answer outside any step, into
// memory that nobody has claimed.
func sendUncompressed(stream grpc.ServerStream) {
	_ = grpc.SetSendCompressor(stream.Context(), encoding.Identity) // It fails only on a call that has ended.
}

// accountedStream is a stream whose messages go through its account.
type accountedStream struct {
	grpc.ServerStream
	ctx      context.Context
	requests *receiver
	answers  *outbox // nil for health and reflection
}

// Context holds the account.
func (s *accountedStream) Context() context.Context { return s.ctx }

// RecvMsg frees the request before, and brings in the next.
func (s *accountedStream) RecvMsg(request any) error {
	return s.requests.receive(s.ctx, rpc.AsMessage(request))
}

// SendMsg leaves the response to be sent when the step ends.
func (s *accountedStream) SendMsg(response any) error {
	if s.answers == nil {
		return s.ServerStream.SendMsg(response)
	}
	return s.answers.post(s.ctx, rpc.AsMessage(response))
}
