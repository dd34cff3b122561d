package admission

import (
	"cmp"
	"slices"
	"sync"
	"time"

	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"
)

const (
	// PieceBytes is how much a caller must take or send at a time not to have stalled.
	PieceBytes = 32 << 10
	// stallTime is how long it has for that.
	stallTime = 3 * time.Second
)

// ErrStalled ends a call that was cut off.
var ErrStalled = status.Error(codes.ResourceExhausted, "the caller stalled while others waited for the memory that it held")

// Watch follows a transfer that goes at the caller's pace. A caller may stall for
// as long as it likes, unless what it holds is what others are waiting for.
type Watch struct {
	limit  time.Duration
	claims func() []claim
	cutOff func()

	mu         sync.Mutex
	timer      *time.Timer
	moved      time.Time
	stalled    []claim // as their pools count them
	ended, cut bool
}

// WatchAnswer starts a watch on sending. cutOff must make the sending fail.
func (a *Account) WatchAnswer(cutOff func()) *Watch {
	held := [...]claim{a.worker.memory, a.pending, a.overflow, a.surplus}
	return a.worker.budget.watch(cutOff, func() []claim {
		// A stream's next request may come in meanwhile.
		return append(held[:], *cmp.Or(a.Intake.decoded.Load(), &claim{}))
	})
}

// WatchBody starts a watch on reading an admitted body.
func (in *Intake) WatchBody(cutOff func()) *Watch {
	held := in.body
	return in.worker.budget.watch(cutOff, func() []claim { return []claim{held} })
}

func (b *Budget) watch(cutOff func(), claims func() []claim) *Watch {
	w := &Watch{limit: b.stallTime, claims: claims, cutOff: cutOff, moved: time.Now()}
	w.mu.Lock()
	defer w.mu.Unlock()
	w.timer = time.AfterFunc(w.limit, w.check)
	return w
}

// Moved says that a piece has gone through.
func (w *Watch) Moved() {
	w.mu.Lock()
	defer w.mu.Unlock()
	w.moved = time.Now()
	w.count(nil)
}

// End takes the transfer's error, and returns ErrStalled instead if it was cut off.
func (w *Watch) End(err error) error {
	w.mu.Lock()
	defer w.mu.Unlock()
	w.timer.Stop()
	w.count(nil)
	if w.ended = true; w.cut {
		return ErrStalled
	}
	return err
}

func (w *Watch) check() {
	w.mu.Lock()
	defer w.mu.Unlock()
	if w.ended {
		return
	}
	if time.Since(w.moved) >= w.limit {
		w.count(slices.DeleteFunc(w.claims(), func(c claim) bool { return c.bytes == 0 }))
	}
	if w.cut = slices.ContainsFunc(w.stalled, claim.obstructs); w.cut {
		w.count(nil)
		w.cutOff()
		return
	}
	w.timer.Reset(w.limit / 10)
}

// count replaces the claims that are counted as stalled.
func (w *Watch) count(stalled []claim) {
	for _, c := range w.stalled {
		c.pool.stalledBytes.Add(-c.bytes)
		c.pool.stalledClaims.Add(-1)
	}
	for _, c := range stalled {
		c.pool.stalledBytes.Add(c.bytes)
		c.pool.stalledClaims.Add(1)
	}
	w.stalled = stalled
}

// obstructs says that stalled claims have passed the quarter of the pool that fit
// leaves them, and that this is one of the larger. Those who want the spare are
// refused, and so never show as waiting.
func (c claim) obstructs() bool {
	p, stalled := c.pool, c.pool.stalledBytes.Load()
	wanted := p.waiting.Load() > 0 || p == p.budget.spare
	return wanted && stalled > p.size/4 && c.bytes*p.stalledClaims.Load() >= stalled
}
