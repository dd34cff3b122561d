// Package admission decides when a call may take memory and a thread. Each call
// has an Account, which claims them from the server's one Budget.
package admission

import (
	"context"
	"sync/atomic"
	"time"

	"github.com/prometheus/client_golang/prometheus"
	"golang.org/x/sync/semaphore"
	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"

	"github.com/caesura-tts/caesura/server/internal/fault"
)

// patience is how long a caller with no deadline waits for memory.
const patience = time.Minute

var errBusy = status.Error(codes.ResourceExhausted, "the server's memory budget is in use: try again later, or send less at a time")

// Budget is the memory that calls may hold, in a share for each stage of a
// request. A call waits only for a stage later than those that it holds, so
// calls never wait for each other in a circle.
type Budget struct {
	// spare is for what cannot wait: the bytes that arrive from callers who are
	// waiting to be read, and answers that pass their estimates.
	spare *pool
	// bodies is for requests as they were sent.
	bodies lanes
	// messages is for decoded requests, and for answers until they have left.
	messages lanes
	// pending is for long sentences that have yet to end. They grow, so nobody
	// waits for it. The one call that holds overflow needs no earlier stage.
	pending, overflow *pool
	// steps is for the work on large requests, and quickSteps on small ones.
	steps      lanes
	quickSteps *pool
	// threads are for large requests. One is left out, for the small.
	threads *semaphore.Weighted

	maxResponseBytes int
	stallTime        time.Duration
	claimed, waiting atomic.Int64
}

// NewBudget shares out so many bytes and threads.
func NewBudget(bytes int64, threads, maxResponseBytes int) *Budget {
	b := &Budget{maxResponseBytes: maxResponseBytes, stallTime: stallTime, threads: semaphore.NewWeighted(int64(max(threads-1, 1)))}
	part := bytes / 24
	b.spare, b.bodies, b.messages = b.newPool(2*part), b.newLanes(2*part), b.newLanes(6*part)
	b.pending, b.overflow = b.newPool(part), b.newPool(2*part)
	b.steps, b.quickSteps = b.newLanes(10*part), b.newPool(part)
	return b
}

// Claimed is how many bytes calls hold.
func (b *Budget) Claimed() int64 { return b.claimed.Load() }

// Waiting is how many calls wait for memory.
func (b *Budget) Waiting() int64 { return b.waiting.Load() }

// Gauges report those two.
func (b *Budget) Gauges() []prometheus.Collector {
	gauge := func(name, help string, value *atomic.Int64) prometheus.Collector {
		return prometheus.NewGaugeFunc(prometheus.GaugeOpts{Name: name, Help: help}, func() float64 { return float64(value.Load()) })
	}
	return []prometheus.Collector{
		gauge("caesura_memory_claimed_bytes", "The part of the memory budget that calls hold.", &b.claimed),
		gauge("caesura_memory_waiting_calls", "Streams and unary calls that are waiting for memory.", &b.waiting),
	}
}

// pool is a share of the budget. Its waiters are served in order.
type pool struct {
	budget *Budget
	size   int64
	free   *semaphore.Weighted

	waiting, stalledBytes, stalledClaims atomic.Int64
}

func (b *Budget) newPool(size int64) *pool {
	size = max(size, 1)
	return &pool{budget: b, size: size, free: semaphore.NewWeighted(size)}
}

// fit cuts an outsize claim down to where it can be had, but not by two calls
// at once. The quarter that is left is all that stalled callers may keep from others.
func (p *pool) fit(bytes int64) int64 { return min(bytes, p.size-p.size/4) }

func (p *pool) granted(bytes int64) claim {
	p.budget.claimed.Add(bytes)
	return claim{p, bytes}
}

func (p *pool) try(bytes int64) (claim, bool) {
	if bytes = p.fit(bytes); p.free.TryAcquire(bytes) {
		return p.granted(bytes), true
	}
	return claim{}, false
}

// take waits until the caller's deadline or, if it has none, for patience.
func (p *pool) take(ctx context.Context, bytes int64) (claim, error) {
	if c, ok := p.try(bytes); ok {
		return c, nil
	}
	p.budget.waiting.Add(1)
	defer p.budget.waiting.Add(-1)
	p.waiting.Add(1)
	defer p.waiting.Add(-1)
	if _, ok := ctx.Deadline(); !ok {
		var cancel context.CancelFunc
		ctx, cancel = context.WithTimeoutCause(ctx, patience, errBusy)
		defer cancel()
	}
	if bytes = p.fit(bytes); p.free.Acquire(ctx, bytes) != nil {
		return claim{}, fault.Status(context.Cause(ctx))
	}
	return p.granted(bytes), nil
}

// lanes keep modest claims from queuing behind great ones.
type lanes struct{ modest, great *pool }

func (b *Budget) newLanes(size int64) lanes {
	return lanes{b.newPool(size / 8), b.newPool(size - size/8)}
}

func (l lanes) poolFor(bytes int64) *pool {
	if bytes <= l.modest.size/2 {
		return l.modest
	}
	return l.great
}

func (l lanes) try(bytes int64) (claim, bool) {
	if c, ok := l.poolFor(bytes).try(bytes); ok {
		return c, true
	}
	return l.great.try(bytes)
}

func (l lanes) take(ctx context.Context, bytes int64) (claim, error) {
	if c, ok := l.try(bytes); ok {
		return c, nil
	}
	return l.poolFor(bytes).take(ctx, bytes)
}

// claim is memory that a call holds. The zero value holds none.
type claim struct {
	pool  *pool
	bytes int64
}

func (c *claim) shrink(to int64) {
	if spare := c.bytes - to; spare > 0 {
		c.bytes = to
		c.pool.budget.claimed.Add(-spare)
		c.pool.free.Release(spare)
	}
}

func (c *claim) release() { c.shrink(0) }

// resize makes the claim this large if that takes no waiting.
func (c *claim) resize(p *pool, to int64) bool {
	if more := to - c.bytes; more > 0 {
		if !p.free.TryAcquire(more) {
			return false
		}
		*c = claim{p, c.bytes + p.granted(more).bytes}
	}
	c.shrink(to)
	return true
}
