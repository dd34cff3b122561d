package guard

import (
	"fmt"
	"testing"
)

func TestIdleCallersAreForgotten(t *testing.T) {
	limits := newRateLimits(Config{RateLimit: 0.001, RateBurst: 1}, nil, nil)
	limits.bucket("busy").Allow()
	for i := range 10 * sweepFloor {
		limits.bucket(fmt.Sprint(i))
	}
	if len(limits.buckets) > sweepFloor || limits.bucket("busy").Allow() {
		t.Errorf("%d callers are remembered, or the busy one is not", len(limits.buckets))
	}
}
