package words

import (
	"cmp"
	"slices"

	"github.com/caesura-tts/caesura/engine/internal/text/reading"
)

// maxSkips bounds the skips in a row that are told apart. More are joined, as markup.
const maxSkips = 256

// skips holds, in order, what has gone unspoken and is in no word's Markup yet.
type skips struct {
	list []reading.Skip
	// spoke is the end of the last that was not skipped.
	spoke int
}

// add joins a skip to the last if only spaces part them. One that comes late
// takes the place of those inside it.
func (s *skips) add(at reading.Span, reason reading.Reason) {
	last := len(s.list) - 1
	switch {
	case last >= 0 && at.Start < s.list[last].End:
		s.list = slices.DeleteFunc(s.list, func(k reading.Skip) bool { return at.Start <= k.Start && k.End <= at.End })
		i, _ := slices.BinarySearchFunc(s.list, at.Start, func(k reading.Skip, start int) int { return cmp.Compare(k.Start, start) })
		s.list = slices.Insert(s.list, i, reading.Skip{Span: at, Reason: reason})
	case last >= 0 && (s.spoke <= s.list[last].Start || at.Start == s.list[last].End) && s.list[last].Reason == reason:
		s.list[last].End = at.End
	case last >= maxSkips && s.spoke <= s.list[last].Start:
		s.list[last].End, s.list[last].Reason = at.End, reading.Markup
	default:
		s.list = append(s.list, reading.Skip{Span: at, Reason: reason})
	}
}

func (s *skips) before(end int) bool { return len(s.list) > 0 && s.list[0].Start < end }

// take gives those that start before an offset.
func (s *skips) take(end int) (taken []reading.Skip) {
	n := 0
	for n < len(s.list) && s.list[n].Start < end {
		n++
	}
	if n > 0 {
		taken = slices.Clone(s.list[:n])
		s.list = slices.Delete(s.list, 0, n)
	}
	return taken
}
