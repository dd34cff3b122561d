package loglineartrain

import (
	"cmp"
	"context"
	"maps"
	"math/rand/v2"
	"slices"

	"github.com/caesura-tts/caesura/engine/internal/labels/speech"
	"github.com/caesura-tts/caesura/engine/internal/lang"
	"github.com/caesura-tts/caesura/engine/internal/model/learning"
	"github.com/caesura-tts/caesura/engine/internal/model/shipped"
	"github.com/caesura-tts/caesura/engine/internal/phrase/neural"
	"github.com/caesura-tts/caesura/engine/internal/prosody"
	"github.com/caesura-tts/caesura/engine/internal/score/loglinear"
	modelv1 "github.com/caesura-tts/caesura/gen/go/caesura/model/v1"
)

const (
	minEpochs    = 2
	minUpdates   = 1000 // so that a small corpus is learned as fully as a large one
	batchSize    = 32   // sentences
	learningRate = 0.15
)

var phrasedTreebanks = learning.Setting{
	Name: "phrased-treebanks", Default: "0", Help: "how many of the last treebanks have no corpus, and get their breaks from the default phraser",
}

func train(ctx context.Context, training *learning.Training) (learning.Trained, error) {
	phrased, err := training.Count(phrasedTreebanks.Name, 0, len(training.Treebanks))
	if err != nil {
		return learning.Trained{}, err
	}
	spoken := *training
	spoken.Treebanks = training.Treebanks[:len(training.Treebanks)-phrased]
	utterances, err := speech.FromTraining(ctx, &spoken)
	if err != nil {
		return learning.Trained{}, err
	}
	language := utterances[0].Language
	phraser, err := defaultPhraser(language)
	if err != nil {
		return learning.Trained{}, err
	}
	emissions, err := speech.FitEmissions(ctx, phraser, utterances)
	if err != nil {
		return learning.Trained{}, err
	}
	parameters := &modelv1.ListenerParameters{Emissions: emissions.Save()}
	if language == training.Language {
		parameters.Words = commonFunctionWords(utterances)
	}
	for _, treebank := range training.Treebanks[len(spoken.Treebanks):] {
		labelled, err := speech.Phrase(ctx, language, phraser, treebank)
		if err != nil {
			return learning.Trained{}, err
		}
		utterances = append(utterances, labelled...)
	}
	t := newTrainer(parameters.Words)
	if err := t.fit(ctx, utterances, training.Progress); err != nil {
		return learning.Trained{}, err
	}
	for _, weight := range t.Weights {
		parameters.Weights = append(parameters.Weights, float32(weight))
	}
	return learning.Trained{Parameters: parameters}, nil
}

func defaultPhraser(language *lang.Language) (prosody.Phraser, error) {
	file, err := shipped.Model(neural.Method.ID, language.Code)
	if err != nil {
		return nil, err
	}
	return neural.Method.LoadPhraser(language, file.GetParameters())
}

func (t *trainer) fit(ctx context.Context, utterances []speech.Utterance, progress func(stage string, done, total int)) error {
	var sentences []sentence
	for i, u := range utterances {
		if err := ctx.Err(); err != nil {
			return err
		}
		sentences = append(sentences, sentencesOf(t.Model, u)...)
		progress("rival trees", i+1, len(utterances))
	}
	balance(sentences)
	random := rand.New(rand.NewPCG(1, 1))
	batches := (len(sentences) + batchSize - 1) / batchSize
	epochs := max(minEpochs, minUpdates/batches)
	for epoch := range epochs {
		random.Shuffle(len(sentences), func(i, j int) { sentences[i], sentences[j] = sentences[j], sentences[i] })
		for batch := range slices.Chunk(sentences, batchSize) {
			if err := ctx.Err(); err != nil {
				return err
			}
			for i := range batch {
				t.observe(&batch[i])
			}
			t.update(float64(len(batch))/float64(len(sentences)), learningRate*float64(epochs-epoch)/float64(epochs))
		}
		progress("epochs", epoch+1, epochs)
	}
	return nil
}

func commonFunctionWords(utterances []speech.Utterance) []string {
	counts := map[string]int{}
	for _, u := range utterances {
		for i := range u.Words {
			if u.Words[i].Class != lang.Content {
				counts[u.Words[i].Lower]++
			}
		}
	}
	words := slices.SortedFunc(maps.Keys(counts), func(a, b string) int { return cmp.Or(counts[b]-counts[a], cmp.Compare(a, b)) })
	return words[:min(len(words), loglinear.MaxWords)]
}
