package neuraltrain

import (
	"slices"

	"github.com/caesura-tts/caesura/engine/corpus"
	"github.com/caesura-tts/caesura/engine/internal/phrase/neural"
	"github.com/caesura-tts/caesura/engine/internal/prosody"
)

// typicalPauses stand where the corpora give no lengths.
var typicalPauses = neural.Pauses{MajorMS: prosody.UsualMajorMS, SentenceMS: prosody.UsualSentenceMS, ParagraphMS: prosody.UsualParagraphMS}

// measurePauses replaces the pauses of which there are enough examples: in the first
// corpus, or in all if they are by one speaker. No corpus marks paragraphs, so
// theirs is among the longest between sentences.
func measurePauses(p *neural.Pauses, corpora []*corpus.Corpus, oneSpeaker bool) {
	if !oneSpeaker {
		corpora = corpora[:min(len(corpora), 1)]
	}
	const enough, paragraphQuantile = 10, 0.95
	var inside, between []float64
	for _, c := range corpora {
		for _, s := range c.Sentences {
			for _, word := range s.Words {
				if ms := min(word.PauseMS, neural.MaxPauseMS); ms > 0 && paused(word) {
					inside = append(inside, ms)
				} else if ms > 0 && word.Break == corpus.SentenceEnd {
					between = append(between, ms)
				}
			}
		}
	}
	if len(inside) >= enough {
		p.MajorMS = quantile(inside, 0.5)
	}
	if len(between) >= enough {
		p.SentenceMS, p.ParagraphMS = quantile(between, 0.5), quantile(between, paragraphQuantile)
	}
}

func quantile(values []float64, share float64) float64 {
	slices.Sort(values)
	return values[int(share*float64(len(values)))]
}
