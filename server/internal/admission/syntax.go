package admission

import (
	"encoding/json"

	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"
	"google.golang.org/protobuf/encoding/protojson"
	"google.golang.org/protobuf/proto"
	"google.golang.org/protobuf/reflect/protoreflect"

	"github.com/caesura-tts/caesura/server/internal/fault"
)

// Syntax is how a request is written: in protobuf or in JSON.
type Syntax struct {
	check  func([]byte) error
	count  func([]byte, protoreflect.MessageDescriptor) counts
	decode func([]byte, proto.Message) error
}

// Protobuf is the syntax of gRPC.
var Protobuf = Syntax{
	check: func([]byte) error { return nil },
	count: countProtobuf,
	decode: func(body []byte, request proto.Message) error {
		if err := proto.Unmarshal(body, request); err != nil {
			return status.Errorf(codes.Internal, "failed to unmarshal the received message: %v", err)
		}
		return nil
	},
}

// JSON is the syntax of HTTP. An empty body is an empty request.
var JSON = Syntax{
	check: func(body []byte) error {
		if len(body) == 0 || json.Valid(body) {
			return nil
		}
		return fault.NotJSON(json.Unmarshal(body, new(json.RawMessage)))
	},
	count: countJSON,
	decode: func(body []byte, request proto.Message) error {
		if len(body) == 0 {
			return nil
		}
		if err := protojson.Unmarshal(body, request); err != nil {
			return status.Error(codes.InvalidArgument, fault.Sendable(err.Error()))
		}
		return nil
	},
}
