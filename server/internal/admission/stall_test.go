package admission

import (
	"fmt"
	"testing"
	"testing/synctest"
	"time"

	"github.com/caesura-tts/caesura/server/internal/expect"
)

func TestOnlyAStalledCallerInOthersWayIsCutOff(t *testing.T) {
	const most, little = 60, 10
	for name, test := range map[string]struct {
		percent        []int64 // of the pool, for each caller
		moving, wanted bool
		cut            []bool
	}{
		"nobody waits":           {[]int64{most}, false, false, []bool{false}},
		"it is slow but reads":   {[]int64{most}, true, true, []bool{false}},
		"it holds little":        {[]int64{little, little}, false, true, []bool{false, false}},
		"it is in the way":       {[]int64{most}, false, true, []bool{true}},
		"the larger one goes":    {[]int64{little, most, little}, false, true, []bool{false, true, false}},
		"together they are much": {[]int64{little, 12, little}, false, true, []bool{false, true, false}},
	} {
		synctest.Test(t, func(t *testing.T) {
			b := NewBudget(384<<20, 2, 16<<20)
			p := b.messages.great
			var watches []*Watch
			for _, percent := range test.percent {
				held, _ := p.try(p.size * percent / 100)
				watches = append(watches, b.watch(func() {}, func() []claim { return []claim{held} }))
			}
			for second := range 60 {
				if second == 30 && test.wanted {
					p.waiting.Add(1)
				}
				time.Sleep(time.Second)
				if test.moving {
					watches[0].Moved()
				}
			}
			for i, w := range watches {
				expect.Equal(t, fmt.Sprint(name, ": caller ", i, " is cut off"), w.End(nil) != nil, test.cut[i])
			}
			expect.Equal(t, "bytes still counted as stalled", p.stalledBytes.Load(), 0)
		})
	}
}
