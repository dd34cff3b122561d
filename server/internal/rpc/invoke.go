package rpc

import (
	"context"

	"google.golang.org/grpc"
	"google.golang.org/protobuf/proto"
)

// Invoke calls a unary method with the request that receive fills.
func Invoke(ctx context.Context, method grpc.MethodDesc, implementation any, receive func(context.Context, proto.Message) error) (proto.Message, error) {
	response, err := method.Handler(implementation, ctx, func(request any) error { return receive(ctx, AsMessage(request)) }, nil)
	return AsMessage(response), err
}

// AsMessage takes what gRPC passes as any.
func AsMessage(value any) proto.Message {
	message, _ := value.(proto.Message)
	return message
}
