package admission

import (
	"context"
	"sync/atomic"

	"google.golang.org/protobuf/proto"

	"github.com/caesura-tts/caesura/server/internal/fault"
)

const (
	// A request up to this size is read and decoded at once, with no claim.
	SmallRequestBytes = 4 << 10
	// An answer up to this size is left to the transport: gRPC queues 64 KiB for a stream.
	SmallAnswerBytes = 32 << 10
	// WindowBytes is how much a caller can send before it is read.
	WindowBytes = 256 << 10
)

// Intake brings in a call's requests, one at a time, within the budget.
type Intake struct {
	worker worker
	exempt *atomic.Bool // The call holds the overflow, which covers its requests.

	// inHand says that the request is large and is not yet answered.
	inHand        atomic.Bool
	body, message claim
	// decoded is a copy of message, for other goroutines.
	decoded atomic.Pointer[claim]
}

// Admit waits until a large body of this cost may be read. What the caller has
// sent meanwhile, a window at most, lies in buffers.
func (in *Intake) Admit(ctx context.Context, cost int64) (err error) {
	b := in.worker.budget
	in.inHand.Store(true)
	if in.exempt.Load() {
		return nil
	}
	var ok bool
	if in.body, ok = b.bodies.try(cost); ok {
		return nil
	}
	place, ok := b.spare.try(min(cost, WindowBytes))
	if !ok {
		return errBusy
	}
	defer place.release()
	in.body, err = b.bodies.take(ctx, cost)
	return err
}

// Decode fills the request from a body that is small or was admitted.
func (in *Intake) Decode(ctx context.Context, body []byte, written Syntax, request proto.Message) error {
	if in.inHand.Load() {
		return in.decodeLarge(ctx, body, written, request)
	}
	if err := written.check(body); err != nil {
		return err
	}
	return written.decode(body, request)
}

// Admitted says that the request in hand is a large one.
func (in *Intake) Admitted() bool { return in.inHand.Load() }

// Work starts a step of bringing in a large request.
func (in *Intake) Work(ctx context.Context, cost int64) error { return in.worker.work(ctx, cost) }

func (in *Intake) decodeLarge(ctx context.Context, body []byte, written Syntax, request proto.Message) error {
	defer in.body.release()
	defer in.worker.rest()
	in.body.shrink(int64(cap(body)))
	if err := in.worker.work(ctx, 0); err != nil {
		return err
	}
	if err := written.check(body); err != nil {
		return err
	}
	counted := written.count(body, request.ProtoReflect().Descriptor())
	if err := counted.checkLists(); err != nil {
		return fault.Status(err)
	}
	if err := in.claimMessage(ctx, decodingCost(len(body), counted)+AnswerCost(len(body), in.worker.budget.maxResponseBytes)); err != nil {
		return err
	}
	in.decoded.Store(new(in.message))
	return written.decode(body, request)
}

// claimMessage gives up its thread if it has to wait.
func (in *Intake) claimMessage(ctx context.Context, cost int64) (err error) {
	if in.exempt.Load() {
		return nil
	}
	messages := in.worker.budget.messages
	var ok bool
	if in.message, ok = messages.try(cost); ok {
		return nil
	}
	in.worker.rest()
	if in.message, err = messages.take(ctx, cost); err != nil {
		return err
	}
	return in.worker.work(ctx, 0)
}

// Release frees the request in hand.
func (in *Intake) Release() {
	if in.inHand.Load() {
		in.worker.rest()
		in.body.release()
		in.message.release()
		in.decoded.Store(nil)
		in.inHand.Store(false)
	}
}
