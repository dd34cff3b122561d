package neuraltrain

import (
	"github.com/caesura-tts/caesura/engine/internal/phrase/neural"
	modelv1 "github.com/caesura-tts/caesura/gen/go/caesura/model/v1"
)

func save(m *neural.Model) *modelv1.DefaultPhraser {
	return &modelv1.DefaultPhraser{
		ReadsCapitals: m.ReadsCapitals, Accents: m.Accents, OthersShare: m.OthersShare, BondDoubt: m.BondDoubt,
		ReadsTags: m.ReadsTags, Features: m.Features, Network: m.Network.Save(),
		Calibration: m.Calibration.Weights[:], MinorBonus: m.Bonus.Minor, MajorBonus: m.Bonus.Major,
		PunctuationFavour: m.Calibration.Favour, MinorLengths: m.Calibration.Lengths.Minor[:], MajorLengths: m.Calibration.Lengths.Major[:],
		MajorPauseMs: m.Pauses.MajorMS, SentencePauseMs: m.Pauses.SentenceMS, ParagraphPauseMs: m.Pauses.ParagraphMS,
	}
}
