package neural

import (
	"errors"
	"fmt"
	"slices"

	"github.com/caesura-tts/caesura/engine/internal/learn/nn"
	"github.com/caesura-tts/caesura/engine/internal/model/modelfile"
	"github.com/caesura-tts/caesura/engine/internal/phrase/lattice"
	modelv1 "github.com/caesura-tts/caesura/gen/go/caesura/model/v1"
)

// The network's outputs for a juncture. Model files rely on this order.
const (
	PauseOutput       = iota // log-odds of a pause
	MinorOutput              // log-odds of a minor break, given no pause
	LengtheningOutput        // of the word before
	VotesOutput              // log-odds that a person would mark a pause on the page
	DurationOutput           // log of the pause over the usual one
	BoundOutput              // log-odds that syntax allows no break
	PunctuationOutput        // log-odds that hidden punctuation stood here
	OthersOutput             // how the speakers of later corpora differ in PauseOutput
	AccentOutput             // log-odds that the word before is prominent
	OtherAccentOutput        // the same, by the standard of later corpora

	numOutputs
)

type Outputs [numOutputs]float32

const (
	MaxScore   = 10
	MaxPauseMS = 60_000
)

type Model struct {
	ReadsTags, ReadsCapitals, Accents bool
	OthersShare, BondDoubt            float64
	Features                          []Feature
	Vocabulary                        vocabulary
	Network                           *nn.Network
	Calibration                       Calibration
	Bonus                             Bonus
	lengths                           *lattice.Lengths
	Pauses                            Pauses
}

func Load(parameters []byte) (*Model, error) {
	var saved modelv1.DefaultPhraser
	if err := modelfile.UnmarshalSharing(parameters, &saved); err != nil {
		return nil, fmt.Errorf("unreadable parameters: %w", err)
	}
	m := &Model{
		ReadsCapitals: saved.GetReadsCapitals(), Accents: saved.GetAccents(), OthersShare: saved.GetOthersShare(),
		BondDoubt: saved.GetBondDoubt(),
		ReadsTags: saved.GetReadsTags(), Features: saved.GetFeatures(), Vocabulary: NewVocabulary(saved.GetFeatures()),
		Pauses: Pauses{saved.GetMajorPauseMs(), saved.GetSentencePauseMs(), saved.GetParagraphPauseMs()},
		Bonus:  Bonus{saved.GetMinorBonus(), saved.GetMajorBonus()},
	}
	var err error
	if m.Network, err = nn.Load(saved.GetNetwork(), len(m.Features)); err != nil {
		return nil, err
	}
	c := &m.Calibration
	c.Favour = saved.GetPunctuationFavour()
	if !within([]float64{m.OthersShare}, 0, 1) || !fill(c.Weights[:], saved.GetCalibration()) || !within([]float64{m.Bonus.Minor, m.Bonus.Major, m.BondDoubt, c.Favour}, -MaxScore, MaxScore) ||
		!fill(c.Lengths.Minor[:], saved.GetMinorLengths()) || !fill(c.Lengths.Major[:], saved.GetMajorLengths()) {
		return nil, errors.New("a score is missing, huge or not a number")
	}
	if !within([]float64{m.Pauses.MajorMS, m.Pauses.SentenceMS, m.Pauses.ParagraphMS}, 0, MaxPauseMS) {
		return nil, errors.New("a pause is negative, huge or not a number")
	}
	m.lengths = lattice.NewLengths(c.Lengths)
	return m, nil
}

func fill(scores, saved []float64) bool {
	copy(scores, saved)
	return len(saved) == len(scores) && within(saved, -MaxScore, MaxScore)
}

func within(values []float64, low, high float64) bool {
	return !slices.ContainsFunc(values, func(v float64) bool { return !(low <= v && v <= high) })
}
