//go:build !js

package fault

import (
	"context"
	"errors"

	"google.golang.org/genproto/googleapis/rpc/errdetails"
	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"

	"github.com/caesura-tts/caesura/engine"
)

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

// GRPCStatus makes the error a status.
func (e TooLargeError) GRPCStatus() *status.Status {
	return status.New(codes.ResourceExhausted, string(e))
}

// NotJSON refuses a body that could not be read as JSON.
func NotJSON(cause error) error {
	return status.Error(codes.InvalidArgument, Sendable("the request is not one JSON object: "+cause.Error()))
}
