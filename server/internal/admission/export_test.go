package admission

import (
	"testing"
	"time"

	"github.com/caesura-tts/caesura/server/internal/expect"
)

// Fill takes all that is free in the named shares, and returns what gives it back.
func (b *Budget) Fill(t *testing.T, shares ...string) (release func()) {
	t.Helper()
	pools := map[string][]*pool{
		"spare": {b.spare}, "pending": {b.pending, b.overflow}, "bodies": {b.bodies.modest, b.bodies.great},
		"messages": {b.messages.modest, b.messages.great}, "steps": {b.steps.modest, b.steps.great},
	}
	var claims []claim
	for _, share := range shares {
		for _, p := range pools[share] {
			var all claim
			expect.Equal(t, "the pool was free", all.resize(p, p.size), true)
			claims = append(claims, all)
		}
	}
	return func() {
		for i := range claims {
			claims[i].release()
		}
	}
}

// Hurry shortens the time that makes a stall. Call it before any call comes.
func (b *Budget) Hurry() { b.stallTime = 200 * time.Millisecond }

// StalledAnswers and StalledBodies count the callers that have stalled in each.
func (b *Budget) StalledAnswers() int64 { return b.messages.stalled() }
func (b *Budget) StalledBodies() int64  { return b.bodies.stalled() }

func (l lanes) stalled() int64 { return l.modest.stalledClaims.Load() + l.great.stalledClaims.Load() }
