package admission

import (
	"context"
	"sync/atomic"
	"time"

	"github.com/caesura-tts/caesura/server/internal/fault"
)

const (
	// A step of a small request that costs no more than this takes no thread.
	quickStepBytes = 4 << 20
	// quantum is how long a call keeps its thread from one step to the next.
	quantum = 50 * time.Millisecond
	// A call may keep this much pending text, or answer, without a claim.
	UnclaimedBytes = 384 << 10
)

// worker runs a call's steps: stretches of work that never wait for the caller.
type worker struct {
	budget *Budget
	// large says that even a cheap step takes a thread, since many more follow.
	large bool

	memory  claim
	covered int64     // the cost that the step was started with
	since   time.Time // when it took a thread, or zero
}

// work ends the step before, and waits until the next may run.
func (w *worker) work(ctx context.Context, cost int64) (err error) {
	if !w.since.IsZero() && cost <= w.covered && time.Since(w.since) < quantum {
		return nil
	}
	w.rest()
	if !w.large && cost <= quickStepBytes {
		w.covered = cost
		w.memory, err = w.budget.quickSteps.take(ctx, cost)
		return err
	}
	w.covered = max(cost, quickStepBytes)
	if w.memory, err = w.budget.steps.take(ctx, w.covered); err != nil {
		return err
	}
	if err := w.budget.threads.Acquire(ctx, 1); err != nil {
		return fault.Status(err)
	}
	w.since = time.Now()
	return nil
}

// pause ends a step. One that took a thread may keep some of its memory: small
// requests would queue behind any other.
func (w *worker) pause(kept int64) {
	if w.since.IsZero() {
		w.memory.release()
		return
	}
	w.since = time.Time{}
	w.budget.threads.Release(1)
	w.memory.shrink(kept)
}

func (w *worker) rest() { w.pause(0) }

// Account is all that one call holds of the budget. A service that is used with
// no Server has a nil account, whose methods do nothing.
type Account struct {
	// Intake belongs to the goroutine that receives, and the rest to whichever
	// is running a step.
	Intake Intake
	worker worker

	pending, overflow claim
	overflowing       atomic.Bool
	// surplus is for the part of a unary answer that its estimate missed.
	surplus claim

	// Results gathers a large unary answer.
	Results Spool
	// Send sends what a stream's step has answered.
	Send func() error
}

type accountKey struct{}

// Open gives a call its account, and a context that holds it.
func (b *Budget) Open(ctx context.Context) (context.Context, *Account) {
	a := &Account{worker: worker{budget: b}}
	a.Intake = Intake{worker: worker{budget: b, large: true}, exempt: &a.overflowing}
	return context.WithValue(ctx, accountKey{}, a), a
}

// WithoutAccount is for a call inside a step that has already claimed for it.
func WithoutAccount(ctx context.Context) context.Context {
	return context.WithValue(ctx, accountKey{}, nil)
}

// AccountOf returns the call's account, or nil.
func AccountOf(ctx context.Context) *Account {
	a, _ := ctx.Value(accountKey{}).(*Account)
	return a
}

// Work starts a step. A large request is one that has many.
func (a *Account) Work(ctx context.Context, cost int64, large bool) error {
	if a == nil {
		return nil
	}
	a.worker.large = large
	return a.worker.work(ctx, cost)
}

// Deliver ends a stream's step and sends what it answered.
func (a *Account) Deliver() error {
	if a == nil {
		return nil
	}
	a.worker.rest()
	return a.Send()
}

// Interrupt delivers in the middle of a step, and then goes on with it.
func (a *Account) Interrupt(ctx context.Context) error {
	if err := a.Deliver(); err != nil {
		return err
	}
	return a.worker.work(ctx, a.worker.covered)
}

// Pause ends a step whose outcome, of this size, is still to be written.
func (a *Account) Pause(kept int64) { a.worker.pause(kept) }

// ShrinkRequest gives back all but so much of the claim for the request and its answer.
func (a *Account) ShrinkRequest(to int64) {
	if a != nil {
		a.surplus.shrink(to)
		a.Intake.message.shrink(to)
		a.Intake.decoded.Store(new(a.Intake.message))
	}
}

// Exceed claims what a unary answer takes beyond its estimate. It does not wait,
// since all who waited would be holding their answers.
func (a *Account) Exceed(bytes int64) error {
	if a == nil || bytes <= UnclaimedBytes {
		return nil
	}
	if spare := a.worker.budget.spare; !a.surplus.resize(spare, spare.fit(bytes)) {
		return errBusy
	}
	return nil
}

// Keep claims the memory that pending text holds between steps.
func (a *Account) Keep(ctx context.Context, cost int64) (err error) {
	if a == nil {
		return nil
	}
	if cost <= UnclaimedBytes {
		a.DropPending()
		return nil
	}
	b := a.worker.budget
	if a.overflowing.Load() || a.pending.resize(b.pending, cost) {
		return nil
	}
	a.worker.rest()
	if a.overflow, err = b.overflow.take(ctx, b.overflow.size); err == nil {
		a.overflowing.Store(true)
		a.pending.release()
	}
	return err
}

// DropPending frees what Keep claimed.
func (a *Account) DropPending() {
	a.pending.release()
	a.overflow.release()
	a.overflowing.Store(false)
}

// Arriving says that a stream only seems idle: a large message is on its way in.
func (a *Account) Arriving() bool { return a != nil && a.Intake.inHand.Load() }

// EndRequest frees what the last request held. The goroutine that receives calls it.
func (a *Account) EndRequest() {
	if a != nil {
		a.Intake.Release()
		a.surplus.release()
	}
}

// EndSteps frees the rest, once no step can run.
func (a *Account) EndSteps() {
	a.worker.rest()
	a.DropPending()
}
