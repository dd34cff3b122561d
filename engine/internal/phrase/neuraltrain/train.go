package neuraltrain

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"slices"
	"strconv"

	"github.com/caesura-tts/caesura/engine/corpus"
	"github.com/caesura-tts/caesura/engine/internal/labels/recut"
	"github.com/caesura-tts/caesura/engine/internal/learn/nn"
	"github.com/caesura-tts/caesura/engine/internal/model/learning"
	"github.com/caesura-tts/caesura/engine/internal/phrase/neural"
)

const (
	layers      = 2
	usualEpochs = 4
	peakRate    = 0.005
	// One block of sentences in heldOutEvery is kept for calibration.
	heldOutEvery = 16
	// fewestShown gives a small corpus enough steps to learn from scratch.
	fewestShown              = 4000
	maxEpochs                = 1000
	maxAdvisers              = 16
	maxPunctuation           = 3
	minFeatures, maxFeatures = 100, 1_000_000
	// Past largeDataset sentences, a feature needs three occurrences for an
	// embedding, not two, which keeps the file small.
	largeDataset = 20_000
)

func train(ctx context.Context, training *learning.Training) (learning.Trained, error) {
	t, err := newTrainer(training)
	if err != nil {
		return learning.Trained{}, err
	}
	if t.Base != nil {
		err = t.adapt(ctx)
	} else {
		err = t.learn(ctx)
	}
	if err != nil {
		return learning.Trained{}, err
	}
	return learning.Trained{Parameters: save(t.model)}, nil
}

// trainer is one run of training.
type trainer struct {
	*learning.Training
	dataset
	epochs, advisers, mostFeatures int
	// punctuation is the setting of that name.
	punctuation int
	model       *neural.Model
	random      *rand.Rand
	// unheard says that no corpus has speech in the model's language.
	unheard bool
}

func newTrainer(training *learning.Training) (*trainer, error) {
	t := &trainer{
		Training: training, random: rand.New(rand.NewPCG(1, 1)),
		model: &neural.Model{Calibration: plainCalibration, Pauses: typicalPauses, ReadsCapitals: true},
	}
	if err := t.readSettings(); err != nil {
		return nil, err
	}
	if err := t.readData(); err != nil {
		return nil, err
	}
	return t, t.setEpochs()
}

func (t *trainer) readSettings() (err error) {
	if t.Base != nil {
		if t.model, err = neural.Load(t.Base); err != nil {
			return err
		}
	}
	if t.advisers, err = t.Count("advisers", 0, maxAdvisers); err != nil {
		return err
	}
	if t.punctuation, err = t.Count("punctuation", 0, maxPunctuation); err != nil {
		return err
	}
	if t.mostFeatures, err = t.Count("features", minFeatures, maxFeatures); err != nil {
		return err
	}
	others, err := t.Count("others", 0, 100)
	if err != nil {
		return err
	}
	t.model.OthersShare, t.model.Calibration.Favour = float64(others)/100, 0
	switch {
	case t.Base != nil && t.advisers > 0:
		return errors.New("adapting uses no advisers: leave out that setting")
	case t.Base != nil && others > 0:
		return errors.New("adapting takes all corpora as one speaker's: leave out the setting others")
	}
	return nil
}

func (t *trainer) readData() error {
	spokenLanguage, err := t.CorpusLanguage()
	if err != nil {
		return err
	}
	foreign := spokenLanguage != t.Language
	if t.Base == nil {
		t.model.ReadsTags = foreign
	} else if len(t.Treebanks) > 0 || foreign {
		return errors.New("adapting takes only corpora in the model's language: leave out treebanks and corpus-lang")
	}
	t.tagged = t.model.ReadsTags
	corpora := recut.Corpora(spokenLanguage, t.Corpora)
	spoken := slices.DeleteFunc(slices.Clone(corpora), onlyAnnotated)
	t.unheard = foreign || len(spoken) == 0
	measurePauses(&t.model.Pauses, spoken, t.Base != nil)
	if err := t.addCorpora(spokenLanguage, spoken, t.model.Pauses, t.Base != nil); err != nil {
		return err
	}
	for _, file := range t.Treebanks {
		if err := t.addTreebank(t.Language, file.Name, file.Text); err != nil {
			return err
		}
	}
	for _, c := range corpora {
		if err := t.addAnnotations(spokenLanguage, c); err != nil {
			return err
		}
	}
	if len(spoken) == 0 && (t.Base != nil || !t.teaches(neural.PauseOutput)) || len(t.examples) == 0 {
		return errNoBreaks
	}
	t.model.Accents = t.model.Accents || t.Base == nil && t.teaches(neural.AccentOutput)
	return nil
}

// onlyAnnotated knows a file of accents or of a teacher's probabilities.
func onlyAnnotated(c *corpus.Corpus) bool {
	heard := func(w corpus.Word) bool { return w.Break != corpus.Unknown && w.Break != corpus.SentenceEnd }
	return !slices.ContainsFunc(c.Sentences, func(s corpus.Sentence) bool {
		return s.Annotations == nil || slices.ContainsFunc(s.Words, heard)
	})
}

// calibrates says whether an example shows how the model's speaker breaks.
func (t *trainer) calibrates(e *example) bool {
	if e.labels == nil {
		return t.unheard && !t.tagged && known(e.targets[0].soft[neural.PauseOutput])
	}
	return !voted(e.labels) && (e.primary || t.Base != nil)
}

// divide holds out one fold of the examples that can calibrate the model. A fold
// is blocks of neighbouring sentences, which share less with the rest than
// scattered ones would.
func (t *trainer) divide(folds, fold int) (rest, heldOut []*example) {
	const longestBlock = 20
	block := min(1+len(t.examples)/100, longestBlock)
	for i, e := range t.examples {
		if t.calibrates(e) && i/block%folds == fold && len(heldOut) < enoughHeldOut {
			heldOut = append(heldOut, e)
		} else {
			rest = append(rest, e)
		}
	}
	return rest, heldOut
}

func (t *trainer) setEpochs() error {
	setting := t.Settings["epochs"]
	if setting == "auto" {
		if t.epochs = adaptingEpochs; t.Base == nil {
			withBreaks := 0
			for _, e := range t.examples {
				withBreaks += int(indicator(e.labels != nil || known(e.targets[0].soft[neural.PauseOutput])))
			}
			t.epochs = max(usualEpochs, min(fewestShown/max(withBreaks, 1), maxEpochs))
		}
		return nil
	}
	var err error
	if t.epochs, err = strconv.Atoi(setting); err != nil || t.epochs < 1 || t.epochs > maxEpochs {
		return fmt.Errorf("epochs: %q is neither auto nor a whole number from 1 to %d", setting, maxEpochs)
	}
	return nil
}

// learn trains a model from nothing.
func (t *trainer) learn(ctx context.Context) error {
	examples, heldOut := t.divide(heldOutEvery, heldOutEvery-1)
	if t.advisers > 0 {
		if err := t.distilEnsemble(ctx, examples); err != nil {
			return err
		}
	}
	err := t.newDescent(t.model, layers, examples).run(ctx, examples, t.epochs, peakRate,
		func(done, total int) { t.Progress("training the network", done, total) })
	if err != nil {
		return err
	}
	// Calibration should see the network as users will: in 8 bits.
	if t.model.Network, err = nn.Load(t.model.Network.Save(), len(t.model.Features)); err != nil {
		return err
	}
	validation, err := t.validate(ctx, t.model, heldOut)
	if err != nil {
		return err
	}
	t.doubtBonds(validation)
	return t.calibrate(ctx, validation)
}

// newDescent also gives the model a network, if it has none.
func (t *trainer) newDescent(m *neural.Model, layers int, examples []*example) *descent {
	d := &descent{model: m, random: t.random, wordCounts: map[neural.Feature]int{}, augments: true}
	counts := map[neural.Feature]int{}
	for _, e := range examples {
		e.Describe(m.ReadsCapitals, func(_ int, features []neural.Feature) {
			d.wordCounts[features[0]]++
			for _, f := range features {
				counts[f]++
			}
		})
	}
	if m.Network != nil {
		return d
	}
	d.speakers = map[string]int{}
	for _, e := range examples {
		if _, met := d.speakers[e.speaker]; !met && e.labels != nil {
			d.speakers[e.speaker], d.biases = len(d.biases), append(d.biases, 0, 0)
		}
	}
	for f, count := range counts {
		if count >= 3 || count == 2 && len(examples) < largeDataset {
			m.Features = append(m.Features, f)
		}
	}
	slices.SortFunc(m.Features, func(a, b neural.Feature) int { return cmp.Or(counts[b]-counts[a], cmp.Compare(a, b)) })
	m.Features = append(m.Features[:min(len(m.Features), t.mostFeatures)], neural.UnknownDistance)
	slices.Sort(m.Features)
	m.Features = slices.Compact(m.Features)
	m.Vocabulary = neural.NewVocabulary(m.Features)
	m.Network = nn.New(nn.Shape{Features: len(m.Features), Layers: layers, Outputs: allOutputs}, t.random)
	return d
}
