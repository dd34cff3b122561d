package expect

import (
	"runtime"
	"runtime/debug"
	"runtime/metrics"
	"testing"
	"time"
)

func liveBytes() int64 {
	sample := []metrics.Sample{{Name: "/gc/heap/live:bytes"}}
	metrics.Read(sample)
	return int64(sample[0].Value.Uint64())
}

func SettledBytes() int64 {
	runtime.GC()
	runtime.GC() // The second empties sync.Pools.
	return liveBytes()
}

// WithinPeak is Within for the most that work adds to the live heap, its result
// included. A collection that a busy machine draws out counts garbage as live,
// so a figure that is too high is taken again.
func WithinPeak(t *testing.T, what string, work func() any, estimate int64) {
	t.Helper()
	peak := peakBytes(work)
	for again := 0; peak > estimate && again < 4; again++ {
		peak = peakBytes(work)
	}
	Within(t, what, peak, estimate)
}

func peakBytes(work func() any) int64 {
	before := SettledBytes()
	defer debug.SetGCPercent(debug.SetGCPercent(5))
	done, sampled := make(chan struct{}), make(chan int64)
	go func() {
		for peak, tick := before, time.Tick(time.Millisecond); ; peak = max(peak, liveBytes()) {
			select {
			case <-tick:
			case <-done:
				sampled <- max(peak, liveBytes())
				return
			}
		}
	}()
	result := work()
	runtime.GC()
	close(done)
	peak := <-sampled
	runtime.KeepAlive(result)
	runtime.KeepAlive(work)
	return peak - before
}

func Within(t *testing.T, what string, measured, estimate int64) {
	t.Helper()
	t.Logf("%s: %d KiB of %d", what, measured>>10, estimate>>10)
	if measured > estimate {
		t.Errorf("%s takes %d KiB, but is budgeted at %d: make it smaller, or raise the figure in admission/cost.go", what, measured>>10, estimate>>10)
	}
}
