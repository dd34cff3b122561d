package admission

import (
	"context"
	"testing"
	"testing/synctest"
	"time"

	"google.golang.org/grpc/codes"

	"github.com/caesura-tts/caesura/server/internal/expect"
)

func TestCallersWaitUntilTheirDeadlineOrAreRefused(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		p := NewBudget(384<<20, 2, 16<<20).bodies.great
		outsize, err := p.take(t.Context(), 1<<40)
		expect.NoError(t, err)
		began := time.Now()
		_, err = p.take(t.Context(), 1<<40)
		expect.Refused(t, err, codes.ResourceExhausted, "memory budget")
		expect.Equal(t, "wait with no deadline", time.Since(began), patience)

		ctx, cancel := context.WithTimeout(t.Context(), 5*patience)
		defer cancel()
		_, err = p.take(ctx, 1<<40)
		expect.Refused(t, err, codes.DeadlineExceeded, "")
		expect.Equal(t, "wait with one", time.Since(began), 6*patience)

		time.AfterFunc(time.Second, outsize.release)
		_, err = p.take(t.Context(), 1<<40)
		expect.NoError(t, err)
	})
}

func TestLargeStepsLeaveAThreadAndShareTheRest(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		b := NewBudget(384<<20, 2, 16<<20)
		first, second, small := &worker{budget: b, large: true}, &worker{budget: b, large: true}, &worker{budget: b}
		expect.NoError(t, first.work(t.Context(), 0))
		began := time.Now()
		var waited time.Duration
		go func() {
			expect.NoError(t, second.work(t.Context(), 0))
			waited = time.Since(began)
			second.rest()
		}()
		expect.NoError(t, small.work(t.Context(), quickStepBytes))
		for range 10 {
			time.Sleep(quantum / 5)
			expect.NoError(t, first.work(t.Context(), 0))
		}
		expect.Equal(t, "the second's wait", waited, quantum)
	})
}
