package guard

import (
	"context"
	"fmt"
	"runtime"
	"runtime/debug"

	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"

	"github.com/caesura-tts/caesura/server/internal/background"
)

// recovered logs a panic and gives the error that ends its call.
func (g *Guards) recovered(ctx context.Context, value any) error {
	carried, ok := value.(background.Panic)
	if !ok {
		carried = background.Panic{Value: value, Stack: debug.Stack()}
	}
	// Only the runtime's own messages are known to hold no text of the user's.
	cause := fmt.Sprintf("%T", carried.Value)
	if _, safe := carried.Value.(runtime.Error); safe || g.config.LogText {
		cause = fmt.Sprint(carried.Value)
	}
	g.config.Logger.ErrorContext(ctx, "panic", "cause", cause, "stack", string(carried.Stack))
	return status.Error(codes.Internal, "internal error: see the server's log")
}
