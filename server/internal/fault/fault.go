// Package fault makes the statuses that calls end with. The WebAssembly build
// leaves out status.go, and so gRPC.
package fault

import (
	"errors"
	"fmt"
	"strings"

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

func (e TooLargeError) Error() string { return string(e) }

// RequestTooLarge refuses a request past the limit.
func RequestTooLarge(limit int) error {
	return TooLargeError(fmt.Sprintf("the request is larger than the limit of %d bytes", limit))
}

// ResponseTooLarge refuses a request whose answer would pass the limit.
func ResponseTooLarge(limit int, remedy string) error {
	return TooLargeError(fmt.Sprintf("the response would be larger than the limit of %d bytes: %s", limit, remedy))
}
