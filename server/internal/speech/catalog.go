package speech

import (
	"context"
	"sync"
	"time"

	"github.com/caesura-tts/caesura/server/internal/synthesizer"
)

const (
	// listTimeout is within the time that Home Assistant gives a describe.
	listTimeout = 3 * time.Second
	// A list is asked for again after listLife, and after a failure sooner.
	listLife, failureLife = 30 * time.Second, time.Second
)

// catalog remembers what the synthesizer lists, and renews it in the background, so
// that callers neither wait for it nor multiply the asking.
type catalog struct {
	synthesizer synthesizer.Synthesizer
	open        context.Context
	stop        context.CancelFunc
	asking      sync.WaitGroup

	mu      sync.Mutex
	offer   synthesizer.Offer
	known   bool
	err     error
	expires time.Time
	renewed chan struct{} // nil unless it is being renewed
}

func newCatalog(s synthesizer.Synthesizer) *catalog {
	c := &catalog{synthesizer: s}
	c.open, c.stop = context.WithCancel(context.Background())
	return c
}

func (c *catalog) close() {
	c.mu.Lock()
	c.stop()
	c.mu.Unlock()
	c.asking.Wait()
}

// get waits, until ctx ends, only if there has never been a list.
func (c *catalog) get(ctx context.Context) (synthesizer.Offer, error) {
	c.mu.Lock()
	defer c.mu.Unlock()
	if c.renewed == nil && time.Now().After(c.expires) && c.open.Err() == nil {
		c.renewed = make(chan struct{})
		c.asking.Go(c.renew)
	}
	if renewed := c.renewed; renewed != nil && !c.known {
		c.mu.Unlock()
		select {
		case <-renewed:
		case <-ctx.Done():
		}
		c.mu.Lock()
	}
	if c.known {
		return c.offer, nil
	}
	if c.err == nil {
		return c.offer, ErrSlow
	}
	return c.offer, c.err
}

func (c *catalog) failed() bool {
	c.mu.Lock()
	defer c.mu.Unlock()
	return c.err != nil
}

func (c *catalog) renew() {
	ctx, cancel := context.WithTimeout(c.open, listTimeout)
	defer cancel()
	var offer synthesizer.Offer
	err := guarded(func() (err error) {
		offer, err = c.synthesizer.List(ctx)
		return err
	})
	c.mu.Lock()
	defer c.mu.Unlock()
	if c.err, c.expires = err, time.Now().Add(failureLife); err == nil {
		c.offer, c.known, c.expires = offer, true, time.Now().Add(listLife)
	}
	close(c.renewed)
	c.renewed = nil
}
