package neuraltrain

import (
	"math"
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"

	"github.com/caesura-tts/caesura/engine/corpus"
	"github.com/caesura-tts/caesura/engine/internal/labels/levels"
	"github.com/caesura-tts/caesura/engine/internal/phrase/neural"
	"github.com/caesura-tts/caesura/engine/internal/prosody"
)

// target is what the network should say of a word and the juncture after it.
type target struct {
	// hard holds labels, and soft the probabilities of a teacher or an ensemble.
	// Both are NaN where unknown.
	hard, soft neural.Outputs
	classes    syntaxClasses
}

var unknownTarget = func() (t target) {
	for i := range t.hard {
		t.hard[i], t.soft[i] = float32(math.NaN()), float32(math.NaN())
	}
	return t
}()

func known(value float32) bool { return !math.IsNaN(float64(value)) }

func indicator(condition bool) float32 {
	if condition {
		return 1
	}
	return 0
}

// example is a sentence to learn from.
type example struct {
	neural.Sequence
	targets []target
	// written is the whole sentence.
	written *prosody.Sentence
	// labels is nil, and speaker empty, unless the sentence's breaks are known.
	labels  *levels.Sentence
	speaker string
	// primary says that it is from the first corpus, whose speaker the model
	// imitates. The other corpora teach it the language.
	primary   bool
	hasSyntax bool
}

func newExample(s *prosody.Sentence, tagged bool) (*example, error) {
	words, err := neural.NewSequence(s, tagged, nil)
	return &example{Sequence: words, targets: slices.Repeat([]target{unknownTarget}, len(s.Words)), written: s}, err
}

// addBreaks takes a corpus's breaks as labels. With a usualMS, it also takes the
// pauses' lengths.
func (e *example) addBreaks(s *levels.Sentence, usualMS float64) {
	e.labels, e.speaker, e.primary = s, speakerOf(s), s.Corpus == 0
	for i, word := range s.Source.Words {
		if masked := strings.HasPrefix(s.Words[i].Core, "<"); masked {
			e.Tokens[i].Name, e.Tokens[i].Syllables = "", 2
		}
		hard := &e.targets[i].hard
		if word.Break == corpus.SentenceEnd || word.Break == corpus.Unknown {
			continue
		}
		if word.Votes != corpus.Missing {
			hard[neural.VotesOutput] = float32(word.Votes)
			continue
		}
		hard[neural.PauseOutput] = indicator(paused(word))
		hard[neural.LengtheningOutput] = float32(neural.Clamp(s.Lengthening[i], 3) / 2)
		if s.HasMinors && !paused(word) {
			hard[neural.MinorOutput] = indicator(s.Breaks[i] == prosody.Minor)
		}
		if paused(word) && word.PauseMS > 0 && usualMS > 0 {
			hard[neural.DurationOutput] = float32(math.Log(word.PauseMS / usualMS))
		}
	}
}

// paused says whether the model should call a break major. Every silence counts,
// so that p_major is the probability that a reader pauses.
func paused(word corpus.Word) bool { return word.Break == corpus.Pause || word.Break == corpus.Major }

// voted says that the sentence was marked on the page, not spoken.
func voted(s *levels.Sentence) bool { return s.Source.Words[0].Votes != corpus.Missing }

// speakerOf takes a sentence's id to start with its speaker or its recording.
func speakerOf(s *levels.Sentence) string {
	end := strings.IndexByte(s.Source.ID, '_')
	if end <= 0 {
		end = max(strings.IndexByte(s.Source.ID, '-'), 0)
	}
	return strconv.Itoa(s.Corpus) + " " + s.Source.ID[:end]
}

// How often an example is varied, so that the network also knows text as a
// recognizer writes it, in lower case, and as it arrives live.
const (
	bareShare, lowerCaseShare  = 0.14, 0.08
	unfinishedShare, liveShare = 0.15, 0.15
)

// window cuts a long example to a random part.
func (e example) window(random *rand.Rand) example {
	if words := len(e.Tokens); words > neural.WindowWords {
		from := min(max(random.IntN(words+neural.WindowWords)-neural.WindowWords, 0), words-neural.WindowWords)
		e.Sequence, e.targets = e.Part(from, from+neural.WindowWords), e.targets[from:from+neural.WindowWords]
	}
	return e
}

// augment returns the example as it is shown once.
func (e example) augment(random *rand.Rand) example {
	switch draw := random.Float64(); {
	case draw < bareShare:
		e = e.bare()
	case draw < bareShare+lowerCaseShare:
		e.Caseless = true
	}
	switch draw := random.Float64(); {
	case draw < unfinishedShare:
		end := 1 + random.IntN(len(e.Tokens))
		e.Sequence, e.targets = e.Part(0, end), e.targets[:end]
		e.Live = true
	case draw < unfinishedShare+liveShare:
		e.Live = true
	}
	return e
}

// bare hides case and punctuation, and asks the network where the punctuation stood.
func (e example) bare() example {
	written := e.Sequence
	e.Tokens, e.targets, e.Caseless = slices.Clone(e.Tokens), slices.Clone(e.targets), true
	for i := range e.Tokens {
		e.Tokens[i].Before, e.Tokens[i].After = 0, 0
		if i+1 < len(e.Tokens) {
			e.targets[i].hard[neural.PunctuationOutput] = indicator(written.Punctuated(i))
		}
	}
	return e
}
