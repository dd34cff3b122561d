package commas

import (
	"slices"
	"strings"

	"github.com/caesura-tts/caesura/engine/internal/learn/linear"
	"github.com/caesura-tts/caesura/engine/internal/prosody"
	"github.com/caesura-tts/caesura/engine/internal/score/scoring"
)

// Chosen on chapters of LJSpeech's training set and on readers of LibriTTS that the
// comma model did not learn from.
const (
	// trust tempers the log-odds, as the breaks' own evidence is weak.
	trust = 0.5
	// offered is added to each comma's log-odds, since the caller thought it possible.
	offered = 1
	// evidenceShare is how much of a clear reading's lead the prior may take away.
	evidenceShare = 0.75
)

// maxRivals is how many of the likeliest candidates each other one is protected from.
// It keeps the time linear in the candidates.
const maxRivals = 16

// clearPauses are the indices of a pause that no listener would miss.
var clearPauses = [...]int{scoring.Intermediate, scoring.Intonational, scoring.Long}

// Prior gathers text candidates and gives each a log-prior.
type Prior struct {
	model *Model
	// byWords holds the candidates that differ only in punctuation and capitals.
	byWords  map[string][]*candidate
	features []linear.Feature
}

type candidate struct {
	number    int
	junctures []juncture
	// cost is the negative of its log-prior, before those of its rivals are taken off.
	cost float64
}

// juncture holds the log-probabilities of hearing no break, and each of clearPauses.
type juncture struct {
	plain      float32
	paused     [len(clearPauses)]float32
	punctuated bool
}

// NewPrior has no candidates yet.
func (m *Model) NewPrior() *Prior { return &Prior{model: m, byWords: map[string][]*candidate{}} }

// Add takes a candidate by its number in the request, with the scorer of its text.
// Any pausing mark counts as a comma, so that none is a way round the prior.
func (p *Prior) Add(number int, s *prosody.Sentence, text scoring.PhrasedText) {
	c, words := &candidate{number: number, junctures: make([]juncture, len(s.Words)-1)}, NewSentence(s)
	for i := range c.junctures {
		j := &c.junctures[i]
		j.plain = float32(text.LogProbability(i, scoring.Plain))
		for k, index := range clearPauses {
			j.paused[k] = float32(text.LogProbability(i, index))
		}
		if j.punctuated = s.Punctuated(i); j.punctuated {
			p.features = words.Features(p.features, i)
			c.cost -= trust * (p.model.LogOdds(p.features) + offered)
		}
	}
	var key strings.Builder
	for i := range s.Words {
		key.WriteString(s.Words[i].Lower)
		key.WriteByte(0xff) // which UTF-8 never has
	}
	p.byWords[key.String()] = append(p.byWords[key.String()], c)
}

// Each gives every candidate's log-prior. Among those with the same words the
// likeliest gets 0, so the prior says nothing about which words were spoken.
func (p *Prior) Each(use func(number int, logPrior float64)) {
	for _, group := range p.byWords {
		bound(group)
		for _, c := range group {
			use(c.number, group[0].cost-c.cost)
		}
	}
}

// bound lowers the costs until each candidate, if it is read clearly, keeps a lead
// over every rival. It puts the cheapest first. These are shortest paths, so it is
// Dijkstra's algorithm, stopped after maxRivals steps.
func bound(group []*candidate) {
	for settled := range min(len(group), maxRivals) {
		rest := group[settled:]
		cheapest := 0
		for i, c := range rest {
			if c.cost < rest[cheapest].cost {
				cheapest = i
			}
		}
		rest[0], rest[cheapest] = rest[cheapest], rest[0]
		for _, c := range rest[1:] {
			c.cost = min(c.cost, rest[0].cost+evidenceShare*c.lead(rest[0]))
		}
	}
}

// lead is the least by which a candidate's log-probability passes a rival's when it
// is read with a pause at each of its marks and nowhere else. It is at least 0.
func (c *candidate) lead(rival *candidate) float64 {
	var plain float64
	var paused [len(clearPauses)]float64
	for i, own := range c.junctures {
		other := &rival.junctures[i]
		if !own.punctuated {
			plain += float64(own.plain - other.plain)
			continue
		}
		for k := range paused {
			paused[k] += float64(own.paused[k] - other.paused[k])
		}
	}
	return max(plain+slices.Min(paused[:]), 0)
}
