// Package fault makes the statuses that calls end with.
package fault

import (
	"context"
	"errors"
	"fmt"
	"strings"

	"google.golang.org/genproto/googleapis/rpc/errdetails"
	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"

	"github.com/caesura-tts/caesura/engine"
)

// BadField blames one field of the request.
func BadField(field, format string, args ...any) error {
	return &engine.InputError{Field: field, Reason: fmt.Sprintf(format, args...)}
}

// InConfig gives a fault in the configuration its field's full name.
func InConfig(err error) error {
	if fault, ok := errors.AsType[*engine.InputError](err); ok {
		return &engine.InputError{Field: "config." + fault.Field, Reason: fault.Reason}
	}
	return err
}

// Status is the status that err ends a call with.
func Status(err error) error {
	if fault, ok := errors.AsType[*engine.InputError](err); ok {
		violation := &errdetails.BadRequest_FieldViolation{Field: fault.Field, Description: Sendable(fault.Reason)}
		invalid := status.New(codes.InvalidArgument, Sendable(fault.Error()))
		if detailed, err := invalid.WithDetails(&errdetails.BadRequest{FieldViolations: []*errdetails.BadRequest_FieldViolation{violation}}); err == nil {
			invalid = detailed
		}
		return invalid.Err()
	}
	if errors.Is(err, context.Canceled) || errors.Is(err, context.DeadlineExceeded) {
		return status.FromContextError(err).Err()
	}
	if _, ok := status.FromError(err); ok {
		return err
	}
	return status.Error(codes.Internal, err.Error())
}

// maxErrorBytes keeps a message that quotes the input small enough for a trailer.
const maxErrorBytes = 2 << 10

// Sendable shortens a message, and mends one whose quotation of the input ends
// inside a character, which protobuf would refuse to send.
func Sendable(message string) string {
	if len(message) > maxErrorBytes {
		message = message[:maxErrorBytes/2] + "…" + message[len(message)-maxErrorBytes/2:]
	}
	return strings.ToValidUTF8(message, "\uFFFD")
}

// TooLargeError is a RESOURCE_EXHAUSTED that trying again cannot mend.
type TooLargeError string

func (e TooLargeError) Error() string { return e.GRPCStatus().Err().Error() }

// GRPCStatus makes the error a status.
func (e TooLargeError) GRPCStatus() *status.Status {
	return status.New(codes.ResourceExhausted, string(e))
}

// RequestTooLarge refuses a request past the limit.
func RequestTooLarge(limit int) error {
	return TooLargeError(fmt.Sprintf("the request is larger than the limit of %d bytes", limit))
}

// ResponseTooLarge refuses a request whose answer would pass the limit.
func ResponseTooLarge(limit int, remedy string) error {
	return TooLargeError(fmt.Sprintf("the response would be larger than the limit of %d bytes: %s", limit, remedy))
}

// NotJSON refuses a body that could not be read as JSON.
func NotJSON(cause error) error {
	return status.Error(codes.InvalidArgument, Sendable("the request is not one JSON object: "+cause.Error()))
}
