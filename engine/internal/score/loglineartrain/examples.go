package loglineartrain

import (
	"github.com/caesura-tts/caesura/engine/internal/labels/speech"
	"github.com/caesura-tts/caesura/engine/internal/score/loglinear"
	"github.com/caesura-tts/caesura/engine/internal/score/rivals"
	"github.com/caesura-tts/caesura/engine/internal/score/scoring"
)

const (
	// maxRivalledWords keeps the rivals, which cost the square of a sentence's length, few.
	maxRivalledWords = 60
	// parserErrorRate is the assumed chance that a rival of the parser's tree is the true one.
	parserErrorRate = 0.1
)

// example is one juncture of a training sentence. Its level is from low to high.
type example struct {
	features  *loglinear.Features
	history   loglinear.History
	low, high uint8
}

func (e *example) allows(level int) bool { return int(e.low) <= level && level <= int(e.high) }

// sentence is a tree with one hearing of its breaks.
type sentence struct {
	examples []example
	rivals   []rival
	// errorRate is the share of its attachments that are wrong.
	errorRate float64
}

// rival holds only the examples in which another tree differs from the sentence's.
type rival struct {
	replaces []int
	examples []example
	change   rivals.Change
	weight   float64
}

// analyzedTree is all of a tree that does not depend on what was heard.
type analyzedTree struct {
	boundaries []loglinear.Boundary
	features   []loglinear.Features
}

func analyzeTree(m *loglinear.Model, r scoring.Reading) analyzedTree {
	boundaries := loglinear.Analyze(r)
	return analyzedTree{boundaries, m.FeaturesOf(r, boundaries)}
}

func (a analyzedTree) examples(heard []int, certainty []speech.Certainty) []example {
	examples := make([]example, len(a.boundaries))
	for i, h := range loglinear.Histories(a.boundaries, heard) {
		level := uint8(loglinear.LevelOf(heard[i]))
		switch examples[i] = (example{&a.features[i], h, level, level}); certainty[i] {
		case speech.Exact:
		case speech.Unsized:
			examples[i].low, examples[i].high = scoring.Intermediate, scoring.Long
		case speech.Unknown:
			examples[i].low, examples[i].high = scoring.Clitic, scoring.Long
		}
	}
	return examples
}

// sentencesOf gives one for each hearing of the utterance.
func sentencesOf(m *loglinear.Model, u speech.Utterance) []sentence {
	hearings, errorRate := u.Hearings(), parserErrorRate*loglinear.Indicator(u.Parsed)
	truth, sentences := analyzeTree(m, u.Reading), make([]sentence, len(hearings))
	for i, heard := range hearings {
		sentences[i] = sentence{examples: truth.examples(heard, u.Certainty), errorRate: errorRate}
	}
	if len(u.Words) > maxRivalledWords {
		return sentences
	}
	for r := range rivals.Attachments(u.Tree) {
		other := analyzeTree(m, scoring.Reading{Sentence: u.Sentence, Tree: r.Tree})
		for i, heard := range hearings {
			sentences[i].addRival(other.examples(heard, u.Certainty), r.Change)
		}
	}
	return sentences
}

func (s *sentence) addRival(examples []example, change rivals.Change) {
	r := rival{change: change}
	for i, e := range examples {
		switch own := s.examples[i]; {
		case *e.features != *own.features:
			e.features = new(*e.features) // so that the rest of the rival can be freed
		case e.history != own.history:
			e.features = own.features
		default:
			continue
		}
		r.replaces, r.examples = append(r.replaces, i), append(r.examples, e)
	}
	s.rivals = append(s.rivals, r)
}

// balance gives the higher and the lower rivals the same weight in all. Most true
// attachments are low, and a liking for low would otherwise pay.
func balance(sentences []sentence) {
	counts := map[rivals.Change]float64{}
	for _, s := range sentences {
		for _, r := range s.rivals {
			counts[r.change]++
		}
	}
	for _, s := range sentences {
		for i := range s.rivals {
			r := &s.rivals[i]
			r.weight = (counts[rivals.Raised] + counts[rivals.Lowered]) / (2 * counts[r.change])
		}
	}
}
