// Package pronouncetrain learns syllables, phones and stress from a lexicon.
package pronouncetrain

import (
	"context"
	"fmt"
	"hash/crc32"
	"math/rand/v2"

	"github.com/caesura-tts/caesura/engine/internal/lang/pronounce"
	"github.com/caesura-tts/caesura/engine/internal/model/learning"
	"github.com/caesura-tts/caesura/engine/internal/model/method"
	"github.com/caesura-tts/caesura/engine/internal/prosody"
	modelv1 "github.com/caesura-tts/caesura/gen/go/caesura/model/v1"
)

// Trainer is the package's line in the table of methods.
var Trainer = &learning.Trainer{
	Method: &method.Method{
		ID:          pronounce.ID,
		Description: "syllables, phones and stress from a word's letters",
		Learned:     true,
	},
	Train: train,
}

const (
	heldOutShare = 20 // one word in so many
	minWords     = 100
)

func train(ctx context.Context, training *learning.Training) (learning.Trained, error) {
	entries, err := readLexicon(training.Lexicon)
	if err != nil {
		return learning.Trained{}, err
	}
	if len(entries) < minWords {
		return learning.Trained{}, fmt.Errorf(
			"%s needs a lexicon in CMUdict's format with at least %d words whose vowels carry stress digits; found %d",
			pronounce.ID, minWords, len(entries))
	}
	learned, heldOut := split(entries, everydayWords(training))
	parameters, err := fit(ctx, learned, training.Progress)
	if err != nil {
		return learning.Trained{}, err
	}
	model, err := pronounce.New(parameters)
	if err != nil {
		return learning.Trained{}, err
	}
	return learning.Trained{Parameters: parameters, Scores: score(model, heldOut)}, nil
}

// everydayWords are those of the training's corpora, if it has any.
func everydayWords(training *learning.Training) map[string]bool {
	words := map[string]bool{}
	for _, c := range training.Corpora {
		for _, sentence := range c.Sentences {
			for _, w := range sentence.Words {
				words[prosody.NewWord(training.Language, w.Text).Lower] = true
			}
		}
	}
	return words
}

// split goes by spelling, so that a word keeps its side when the lexicon grows.
// Everyday words are never held out: an error in one would cost too much.
func split(entries []entry, everyday map[string]bool) (training, heldOut []entry) {
	for _, e := range entries {
		if !everyday[e.word] && crc32.ChecksumIEEE([]byte(e.word))%heldOutShare == 0 {
			heldOut = append(heldOut, e)
		} else {
			training = append(training, e)
		}
	}
	return training, heldOut
}

func fit(ctx context.Context, entries []entry, progress func(string, int, int)) (*modelv1.PronunciationParameters, error) {
	l, random := newLearner(), rand.New(rand.NewPCG(1, 1))
	for epoch := range epochs {
		for _, i := range random.Perm(len(entries)) {
			if err := ctx.Err(); err != nil {
				return nil, err
			}
			l.learn(entries[i])
		}
		progress("learning pronunciations", epoch+1, epochs)
	}
	return &modelv1.PronunciationParameters{
		Syllables: l.syllables.quantize(),
		Phones:    l.phones.quantize(),
		Stress:    l.stress.quantize(),
	}, nil
}

// score gives the share of words that the model gets exactly right. Stress
// counts only in words of two syllables or more.
func score(model *pronounce.Model, entries []entry) map[string]float64 {
	right, asked := map[string]float64{}, map[string]float64{}
	check := func(name string, got, want int) {
		asked[name]++
		if got == want {
			right[name]++
		}
	}
	for _, e := range entries {
		p := model.Pronounce(e.word)
		check("syllables_accuracy", p.Syllables, e.Syllables)
		check("phones_accuracy", p.Phones, e.Phones)
		if e.Syllables > 1 && e.Stress > 0 {
			check("stress_accuracy", p.Stress, e.Stress)
		}
	}
	scores := map[string]float64{"held_out_words": float64(len(entries))}
	for name, total := range asked {
		scores[name] = right[name] / total
	}
	return scores
}
