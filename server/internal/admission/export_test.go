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

// Stalled is how many requests are held by callers that have stalled.
func (b *Budget) Stalled() (claims int64) {
	for _, p := range []*pool{b.bodies.modest, b.bodies.great, b.messages.modest, b.messages.great} {
		claims += p.stalledClaims.Load()
	}
	return claims
}

// Hurry shortens the time that makes a stall. Call it before any call comes.
func (b *Budget) Hurry() { b.stallTime = 200 * time.Millisecond }
