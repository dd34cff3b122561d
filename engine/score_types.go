package engine

// ScoreRequest asks which of several parses a speaker meant.
type ScoreRequest struct {
	// Language is a tag such as "de"; the default is "en". Text can be scored in any
	// language that has a phrasing model, and trees in English and German.
	Language string
	// Model names a scoring model or, for text, a phrasing one. The default is "default".
	Model string
	// Correlation scores by the correlation of predicted and heard breaks.
	Correlation bool
	// Heard applies to each candidate that has none of its own.
	Heard      Heard
	Candidates []Candidate
	// NoCommaPrior ranks text by the breaks alone. Otherwise a text candidate with
	// no prior gets one from how well its commas are placed.
	NoCommaPrior bool
}

// Heard is the breaks of an utterance in one of four forms, with one entry a
// spoken word. Word times that have texts may cut the words in another way.
type Heard struct {
	BreakIndices []int // 0 to 6
	ToBIIndices  []int // 0 to 4
	PausesMS     []float64
	WordTimes    []WordTime
}

// WordTime is where a recognizer found a word.
type WordTime struct {
	StartMS, EndMS float64
	// Text is the word as the recognizer wrote it. Times with texts are aligned
	// with each candidate's words.
	Text string
}

// Candidate is one reading of an utterance. Set one of Parse, CoNLLU and Text.
type Candidate struct {
	// Parse is in Penn brackets, skeletal or tagged.
	Parse string
	Heard Heard
	// PriorLogProbability comes from the caller's parser and is at most 0.
	PriorLogProbability float64
	// CoNLLU is one sentence's dependency tree, as spaCy or Stanza writes it.
	CoNLLU string
	// Text is plain text whose punctuation gives the reading.
	Text string
	// HasPrior says that a PriorLogProbability of 0 is meant, and not left out.
	HasPrior bool
}

func (c *Candidate) hasPrior() bool { return c.HasPrior || c.PriorLogProbability != 0 }

// Ranking is the answer to a ScoreRequest.
type Ranking struct {
	// Best is the index of the winner, the first of them in a tie.
	Best int
	// Tied lists all the winners when there are several.
	Tied []int
	// Candidates are in the order sent.
	Candidates []CandidateScore
	// HasProbabilities is false when the scores are correlations.
	HasProbabilities bool
}

// CandidateScore says how well a parse explains what was heard.
type CandidateScore struct {
	// Score is the mean log-probability a word, or the correlation.
	Score          float64
	LogProbability float64
	Posterior      float64
	Junctures      []JunctureScore
	// PriorLogProbability went into Posterior and Best, if HasPrior. It is the
	// caller's, or else that of the text's commas.
	PriorLogProbability float64
	HasPrior            bool
}

// JunctureScore is the part that the break after one word played.
type JunctureScore struct {
	Word       string
	BreakIndex int
	// Share sums, over a candidate, to its LogProbability or its correlation.
	Share float64
}
