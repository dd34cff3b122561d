package hierarchy

import (
	"context"
	"errors"
	"iter"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/caesura-tts/caesura/engine/internal/prosody"
	modelv1 "github.com/caesura-tts/caesura/gen/go/caesura/model/v1"
)

// Estimate is set by estimate_test.go, since its package imports this one.
var Estimate func(context.Context, int, [][]prosody.Break) (*modelv1.Hierarchy, error)

// randomModel is estimated from few parses, so its distributions are jagged.
func randomModel(t testing.TB, r *rand.Rand, levels int) *Model {
	t.Helper()
	parses := make([][]prosody.Break, 20+r.IntN(200))
	rise := 0.2 + 0.4*r.Float64()
	for i := range parses {
		breaks := make([]prosody.Break, 1+r.IntN(30))
		for k := range breaks {
			for int(breaks[k]) < levels-1 && r.Float64() < rise {
				breaks[k]++
			}
		}
		breaks[len(breaks)-1] = prosody.Break(levels)
		parses[i] = breaks
	}
	message, err := Estimate(t.Context(), levels, parses)
	if err != nil {
		t.Fatal(err)
	}
	return mustLoad(t, message)
}

func mustLoad(t testing.TB, message *modelv1.Hierarchy) *Model {
	t.Helper()
	m, err := Load(message)
	if err != nil {
		t.Fatal(err)
	}
	return m
}

func randomScores(r *rand.Rand) *BreakScores {
	var minor [Eighths]float64
	level := r.Float64()
	for e := range minor {
		minor[e] = 0.01 + 0.98*level*r.Float64()
	}
	j := NewBreakScores(&minor, 0.01+r.Float64()*r.Float64(), 1)
	return &j
}

func randomEvidence(r *rand.Rand, words int) (e Evidence) {
	for range words - 1 {
		e.Junctures = append(e.Junctures, randomScores(r))
	}
	return e
}

func allParses(words, levels int) iter.Seq[[]prosody.Break] {
	return func(yield func([]prosody.Break) bool) {
		breaks := make([]prosody.Break, words)
		breaks[words-1] = prosody.Break(levels)
		for yield(breaks) {
			i := 0
			for ; int(breaks[i]) == levels-1; i++ {
				breaks[i] = 0
			}
			if i == words-1 {
				return
			}
			breaks[i]++
		}
	}
}

// equations is the recursion of equations 4 to 6 as the paper writes it, for
// the unit of a level from start to end within the major phrase given.
func equations(m *Model, e Evidence, breaks []prosody.Break, level prosody.Break, start, end int, major [2]int) score {
	if level == prosody.Major {
		major = [2]int{start, end}
	}
	if level == prosody.Minor {
		total := m.minor.score(end - start)
		for k := start; k < min(end, len(e.Junctures)); k++ {
			j, eighth := e.Junctures[k], 8*(k+1-major[0])/(major[1]-major[0])
			switch breaks[k] {
			case prosody.None:
				total += score(j.none[eighth])
			case prosody.Minor:
				total += score(j.minor[eighth])
			default:
				total += score(j.major)
			}
		}
		return total
	}
	total, subunits, from := score(0), 0, start
	for k := start; k < end; k++ {
		if breaks[k] >= level-1 {
			total += equations(m, e, breaks, level-1, from, k+1, major)
			subunits, from = subunits+1, k+1
		}
	}
	return total + m.counts(level).score(subunits, end-start)
}

func countBreaks(breaks []prosody.Break) (n int) {
	for range Units(breaks, prosody.Minor) {
		n++
	}
	return n - 1
}

func mustFindBest(t testing.TB, m *Model, e Evidence, bonus Bonus) []prosody.Break {
	t.Helper()
	breaks, err := m.Best(t.Context(), e, bonus)
	if err != nil {
		t.Fatal(err)
	}
	return breaks
}

func TestBestMatchesEnumeration(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 1))
	for levels, longest := range []int{3: 10, 4: 8, 5: 6} {
		for trial := range 10 * longest {
			m, words := randomModel(t, r, levels), 1+trial%longest
			e, bonus := randomEvidence(r, words), Bonus{Usual: 4*r.Float64() - 1}
			value := func(breaks []prosody.Break) score {
				return equations(m, e, breaks, prosody.Break(levels), 0, words, [2]int{}) + fixed(bonus.Usual)*score(countBreaks(breaks))
			}
			got := mustFindBest(t, m, e, bonus)
			best := value(got)
			for other := range allParses(words, levels) {
				if value(other) > best {
					t.Fatalf("%d levels: %v beats %v", levels, other, got)
				}
			}
			if logProb := fixed(m.LogProb(e, got)); logProb != best-fixed(bonus.Usual)*score(countBreaks(got)) {
				t.Fatalf("%d levels: LogProb(%v) does not follow the equations", levels, got)
			}
		}
	}
}

// bestRow is the routine of section 3.4 with no bounds.
func bestRow(words int, q *counts, part func(start, end int) score) score {
	best, row := impossible, slices.Repeat([]score{impossible}, words+1)
	row[0] = 0
	for n := 1; n <= words; n++ {
		for end := words; end >= 0; end-- {
			row[end] = impossible
			for start := max(n-1, end-MaxMajorWords); start < end; start++ {
				row[end] = max(row[end], row[start]+part(start, end))
			}
		}
		best = max(best, row[words]+q.score(n, words))
	}
	return best
}

func TestPruningLosesNothingOnLongerSentences(t *testing.T) {
	r := rand.New(rand.NewPCG(2, 2))
	for _, words := range []int{12, 15, 18, 21, 24, 28, 31, 32, 33, 40, 50, 70, MaxCountedWords} {
		m, e, bonus := randomModel(t, r, 3), randomEvidence(r, words), Bonus{Usual: 3 * r.Float64()}
		majors := map[[2]int]score{}
		for start := range words {
			for end := start + 1; end <= min(words, start+MaxMajorWords); end++ {
				majors[[2]int{start, end}] = bestRow(end-start, m.levels[0], func(from, to int) score {
					total := m.minor.score(to-from) + fixed(bonus.Usual)
					for k := from + 1; k < to; k++ {
						total += score(e.Junctures[start+k-1].none[8*k/(end-start)])
					}
					if start+to < end {
						total += score(e.Junctures[start+to-1].minor[8*to/(end-start)])
					} else if end < words {
						total += score(e.Junctures[end-1].major)
					}
					return total
				})
			}
		}
		want := bestRow(words, m.levels[1], func(start, end int) score { return majors[[2]int{start, end}] })
		breaks := mustFindBest(t, m, e, bonus)
		if got := fixed(m.LogProb(e, breaks)) + fixed(bonus.Usual)*score(countBreaks(breaks)+1); got != want {
			t.Errorf("%d words: scored %d, want %d", words, got, want)
		}
	}
}

func TestMoreBonusNeverGivesFewerBreaks(t *testing.T) {
	r := rand.New(rand.NewPCG(3, 3))
	for _, words := range []int{9, 20, 60, MaxCountedWords + 1, 200} {
		m, e := randomModel(t, r, 3), randomEvidence(r, words)
		var counts []int
		for extra := -3.0; extra <= 3; extra += 0.5 {
			counts = append(counts, countBreaks(mustFindBest(t, m, e, Bonus{1, extra})))
		}
		if !slices.IsSorted(counts) || counts[0] == counts[len(counts)-1] {
			t.Errorf("%d words: counts %v", words, counts)
		}
	}
}

func TestRatioThatChangesNothingIsSearchedExactly(t *testing.T) {
	r := rand.New(rand.NewPCG(4, 4))
	for words := 2; words < 40; words++ {
		m, plain, withRatio := randomModel(t, r, 3), randomEvidence(r, words), Evidence{}
		for _, j := range plain.Junctures {
			withRatio.ByRatio = append(withRatio.ByRatio, (*ByRatio)(slices.Repeat([]BreakScores{*j}, NoRatio+1)))
		}
		want, got := mustFindBest(t, m, plain, Bonus{}), mustFindBest(t, m, withRatio, Bonus{})
		if m.LogProb(withRatio, got) != m.LogProb(plain, want) {
			t.Errorf("got %v, want %v", got, want)
		}
	}
}

func TestRatioBalancesMinorPhrases(t *testing.T) {
	// A break is nearly sure after the third word, and then wherever a phrase
	// has grown as long as the one before.
	sure := func(p float64) BreakScores {
		return NewBreakScores((*[Eighths]float64)(slices.Repeat([]float64{p}, Eighths)), 1e-9, 1)
	}
	var e Evidence
	for k := range 11 {
		byRatio := (*ByRatio)(slices.Repeat([]BreakScores{sure(1e-9)}, NoRatio+1))
		byRatio[slices.Index(Ratios[:], 1)] = sure(1 - 1e-9)
		if k == 2 {
			byRatio[NoRatio] = sure(1 - 1e-9)
		}
		e.ByRatio = append(e.ByRatio, byRatio)
	}
	got := mustFindBest(t, randomModel(t, rand.New(rand.NewPCG(5, 5)), 3), e, Bonus{})
	if want := []prosody.Break{0, 0, 1, 0, 0, 1, 0, 0, 1, 0, 0, 3}; !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestRunOnIsPhrasedWhole(t *testing.T) {
	r := rand.New(rand.NewPCG(6, 6))
	for levels, words := range []int{3: 5000, 4: MaxCountedWords + 1} {
		if words == 0 {
			continue
		}
		m, e := randomModel(t, r, levels), randomEvidence(r, words)
		breaks := mustFindBest(t, m, e, Bonus{Usual: 1})
		if len(breaks) != words || slices.Index(breaks, prosody.Break(levels)) != words-1 {
			t.Fatalf("%d levels: the sentence was cut", levels)
		}
		for length := range Units(breaks, prosody.Major) {
			if length > MaxMajorWords {
				t.Fatalf("a major phrase of %d words", length)
			}
		}
		unbroken := append(make([]prosody.Break, words-1), prosody.Break(levels))
		if worst := m.LogProb(e, unbroken); !(m.LogProb(e, breaks)+float64(countBreaks(breaks)) > worst) || worst < -20*float64(words) {
			t.Errorf("log-probability %v, and %v with no breaks", m.LogProb(e, breaks), worst)
		}
	}
}

// expiring is cancelled once it has been asked so many times.
type expiring struct {
	context.Context
	left int
}

func (c *expiring) Err() error {
	if c.left--; c.left < 0 {
		return context.Canceled
	}
	return nil
}

func TestCancellingStopsEveryStage(t *testing.T) {
	r := rand.New(rand.NewPCG(7, 7))
	for _, c := range []struct{ levels, words int }{{3, MaxCountedWords + 1}, {4, 20}} {
		m, e := randomModel(t, r, c.levels), randomEvidence(r, c.words)
		for polls := 0; ; polls++ {
			ctx := &expiring{t.Context(), polls}
			_, err := m.Best(ctx, e, Bonus{1, 1})
			if ctx.left >= 0 && err == nil && polls > 3 {
				break
			}
			if !errors.Is(err, context.Canceled) || ctx.left < -1 {
				t.Fatalf("after %d polls: %v, with %d more", polls, err, -ctx.left)
			}
		}
	}
}

func TestDistributionsAddUpToOne(t *testing.T) {
	m := randomModel(t, rand.New(rand.NewPCG(8, 8)), 3)
	check := func(name string, values int, logProb func(int) score) {
		sum := 0.0
		for v := 1; v <= values; v++ {
			sum += math.Exp(float64(logProb(v)) / nat)
		}
		if math.Abs(sum-1) > 1e-4 {
			t.Errorf("%s over %d values adds up to %v", name, values, sum)
		}
	}
	check("q_m", 1000, m.minor.score)
	for _, c := range m.levels {
		for _, words := range []int{1, 2, 7, 30, 100, 1000} {
			check("q", words, func(n int) score { return c.score(n, words) })
		}
	}
}

func TestLengthsAreQuantizedWhereTheCountChanges(t *testing.T) {
	var parses [][]prosody.Break
	for i := range 600 {
		breaks := make([]prosody.Break, 2+i%13)
		if len(breaks) > 6 {
			breaks[0] = prosody.Major
		}
		breaks[len(breaks)-1] = prosody.End
		parses = append(parses, breaks)
	}
	message, err := Estimate(t.Context(), 3, parses)
	if err != nil {
		t.Fatal(err)
	}
	regions := message.GetLevels()[1].GetRegions()
	if len(regions) != 2 || regions[0].GetLongest() != 6 || !slices.Equal(regions[1].GetUnits(), []uint32{0, 368}) {
		t.Errorf("got %v", regions)
	}
}

func TestLoadRefusesDamage(t *testing.T) {
	good := &modelv1.HierarchyLevel{Rate: 0.1}
	for want, levels := range map[string][]*modelv1.HierarchyLevel{
		"has 2 levels": {good},
		"rate NaN":     {good, {Rate: math.NaN()}},
		"out of order": {good, {Rate: 0.1, Regions: []*modelv1.HierarchyRegion{{Longest: 4}, {Longest: 4}}}},
	} {
		if _, err := Load(&modelv1.Hierarchy{Levels: levels}); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}
