package neuraltrain

import (
	"bytes"
	"context"
	"errors"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/caesura-tts/caesura/engine/corpus"
	"github.com/caesura-tts/caesura/engine/internal/lang/de"
	"github.com/caesura-tts/caesura/engine/internal/lang/en"
	"github.com/caesura-tts/caesura/engine/internal/model/learning"
	"github.com/caesura-tts/caesura/engine/internal/model/modelfile"
	"github.com/caesura-tts/caesura/engine/internal/model/shipped"
	"github.com/caesura-tts/caesura/engine/internal/phrase/neural"
	"github.com/caesura-tts/caesura/engine/internal/prosody"
	"github.com/caesura-tts/caesura/engine/internal/syntax"
)

// habitualSpeaker makes a corpus whose reader pauses for pauseMS after one word,
// and makes a minor break after another.
func habitualSpeaker(sentences int, majorAfter, minorAfter string, pauseMS float64) *corpus.Corpus {
	random, texts := rand.New(rand.NewPCG(1, 1)), strings.Fields("boats nets ropes gulls waves rocks")
	c := &corpus.Corpus{}
	for range sentences {
		var s corpus.Sentence
		for _, i := range random.Perm(len(texts)) {
			word := corpus.Word{Text: texts[i], Break: corpus.None, BoundaryStrength: corpus.Missing, Votes: corpus.Missing}
			switch word.Text {
			case majorAfter:
				word.Break, word.PauseMS = corpus.Pause, pauseMS
			case minorAfter:
				word.Break = corpus.Minor
			}
			s.Words = append(s.Words, word)
		}
		s.Words[len(texts)-1].Break = corpus.SentenceEnd
		c.Sentences = append(c.Sentences, s)
	}
	return c
}

func newTraining(c *corpus.Corpus, settings ...string) *learning.Training {
	training := &learning.Training{
		Language: en.Language, Corpora: []*corpus.Corpus{c}, Settings: map[string]string{}, Progress: func(string, int, int) {},
	}
	for _, s := range Trainer.Settings {
		training.Settings[s.Name] = s.Default
	}
	for pair := range slices.Chunk(settings, 2) {
		training.Settings[pair[0]] = pair[1]
	}
	return training
}

func trained(t *testing.T, training *learning.Training) []byte {
	t.Helper()
	result, err := train(t.Context(), training)
	if err != nil {
		t.Fatal(err)
	}
	parameters, err := modelfile.Marshal(result.Parameters)
	if err != nil {
		t.Fatal(err)
	}
	return parameters
}

func predict(t *testing.T, parameters []byte, text string) prosody.Prediction {
	t.Helper()
	m, err := neural.Load(parameters)
	if err != nil {
		t.Fatal(err)
	}
	prediction, err := m.Phrase(t.Context(), prosody.NewSentence(en.Language, strings.Fields(text)), prosody.Options{Rate: 1, Accents: true})
	if err != nil {
		t.Fatal(err)
	}
	return prediction
}

func shippedParameters(t *testing.T) []byte {
	t.Helper()
	file, err := shipped.Model(neural.Method.ID, "en")
	if err != nil {
		t.Fatal(err)
	}
	return file.GetParameters()
}

const twoTrees = "1\tGulls\t_\tNOUN\tNNS\t_\t2\tnsubj\t_\t_\n2\tfly\t_\tVERB\tVBP\t_\t0\troot\t_\t_\n\n" +
	"1\tcycles\t_\tNOUN\tNNS\t_\t2\tdep\t_\t_\n2\tloop\t_\tVERB\tVBP\t_\t1\tdep\t_\t_\n3\ton\t_\tADP\tRP\t_\t0\troot\t_\t_\n"

func TestTrainingLearnsBothLevelsAndIsDeterministic(t *testing.T) {
	training := newTraining(habitualSpeaker(240, "nets", "gulls", 300), "epochs", "4", "advisers", "1")
	training.Treebanks = []learning.File{{Name: "two.conllu", Text: twoTrees}}
	parameters := trained(t, training)
	if !bytes.Equal(parameters, trained(t, training)) {
		t.Error("two runs gave different models")
	}
	got := predict(t, parameters, "ropes gulls boats nets rocks waves")
	want := []prosody.Break{prosody.None, prosody.Minor, prosody.None, prosody.Major, prosody.None, prosody.End}
	if !slices.Equal(got.Breaks, want) || math.Abs(got.PauseMS[3]-300) > 60 {
		t.Errorf("got %v with a pause of %.0f ms", got.Breaks, got.PauseMS[3])
	}
}

func TestAdaptingLearnsWhereASpeakerPauses(t *testing.T) {
	training := newTraining(habitualSpeaker(200, "nets", "", 500))
	training.Base = shippedParameters(t)
	const text = "ropes gulls boats nets rocks waves"
	before, after := predict(t, training.Base, text), predict(t, trained(t, training), text)
	if after.PMajor[3] < before.PMajor[3]+0.2 || after.PauseMS[3] < before.PauseMS[3]+100 {
		t.Errorf("p_major went from %.2f to %.2f, and the pause from %.0f to %.0f ms",
			before.PMajor[3], after.PMajor[3], before.PauseMS[3], after.PauseMS[3])
	}
}

func TestOneSentenceIsEnoughToTrain(t *testing.T) {
	parameters := trained(t, newTraining(habitualSpeaker(1, "nets", "", 300), "epochs", "2"))
	if got := predict(t, parameters, "quite other words"); len(got.Breaks) != 3 || math.IsNaN(got.LogProb) {
		t.Errorf("got %+v", got)
	}
}

func TestBadSettingsAreNamed(t *testing.T) {
	for name, value := range map[string]string{"epochs": "0", "advisers": "many", "corpus-lang": "fr"} {
		_, err := train(t.Context(), newTraining(habitualSpeaker(1, "", "", 0), name, value))
		if err == nil || !strings.Contains(err.Error(), name) {
			t.Errorf("%s=%s: got %v", name, value, err)
		}
	}
}

func TestTrainingThatStopsBeforeThereIsANetworkGivesTheCause(t *testing.T) {
	training := newTraining(habitualSpeaker(1, "nets", "", 300), "advisers", "1")
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := train(ctx, training); !errors.Is(err, context.Canceled) {
		t.Errorf("cancelled: got %v", err)
	}
	training.Language = de.Language
	if _, err := train(t.Context(), training); !errors.Is(err, syntax.ErrNoParser) {
		t.Errorf("German advisers: got %v", err)
	}
}

func TestAdaptingRefusesAdvisers(t *testing.T) {
	training := newTraining(habitualSpeaker(1, "nets", "", 300), "advisers", "1")
	training.Base = shippedParameters(t)
	if _, err := train(t.Context(), training); err == nil || !strings.Contains(err.Error(), "advisers") {
		t.Errorf("got %v", err)
	}
}

// taught is habitualSpeaker's corpus as a teacher would label it, who also finds
// one word prominent.
func taught(sentences int) *corpus.Corpus {
	c := habitualSpeaker(sentences, "nets", "gulls", 0)
	for s := range c.Sentences {
		sentence := &c.Sentences[s]
		for i, word := range sentence.Words {
			likely := func(holds bool) float64 { return 0.02 + 0.9*float64(indicator(holds)) }
			sentence.Annotations = append(sentence.Annotations, corpus.Annotation{
				Prominence: corpus.Missing, PPause: likely(word.Text == "nets"), PPauseOthers: likely(word.Text == "ropes"),
				PMinor: likely(word.Text == "gulls"), PBound: likely(word.Text == "boats"), PAccent: likely(word.Text == "rocks"),
				Syntax: "NOUN obj obj conj 1 1",
			})
			if word.Break != corpus.SentenceEnd {
				sentence.Words[i].Break = corpus.Unknown
			}
		}
	}
	return c
}

func TestATeachersProbabilitiesAloneTrainAModel(t *testing.T) {
	const text = "ropes gulls boats nets rocks waves"
	got := predict(t, trained(t, newTraining(taught(400), "epochs", "4")), text)
	if got.Breaks[3] != prosody.Major || got.PBreak[1]-got.PMajor[1] < 0.2 || got.PBreak[2] != 0 || got.PAccent[4] < 0.7 || got.PAccent[3] > 0.2 {
		t.Errorf("got %+v", got)
	}
	got = predict(t, trained(t, newTraining(taught(400), "epochs", "4", "others", "100")), text)
	if got.PMajor[0] < 0.5 || got.PMajor[3] > 0.2 {
		t.Errorf("as the other speakers: got %.2f", got.PMajor)
	}
}

func TestANetworkThatLearnedNoSyntaxClosesNoJuncture(t *testing.T) {
	got := predict(t, trained(t, newTraining(habitualSpeaker(200, "nets", "gulls", 300), "epochs", "1")), "ropes gulls boats nets rocks waves")
	if slices.Contains(got.PBreak, 0) {
		t.Errorf("got %v", got.PBreak)
	}
}

func TestFavouringPunctuationMakesOtherPausesLessLikely(t *testing.T) {
	const text = "ropes gulls boats nets rocks, waves"
	usual := trained(t, newTraining(taught(400), "epochs", "2"))
	favouring := trained(t, newTraining(taught(400), "epochs", "2", "punctuation", "2"))
	if bare := "ropes nets waves"; !slices.Equal(predict(t, favouring, bare).PMajor, predict(t, usual, bare).PMajor) {
		t.Error("a bare sentence's probabilities changed")
	}
	plain, got := predict(t, usual, text), predict(t, favouring, text)
	if got.PMajor[3] >= plain.PMajor[3] || got.PMajor[4] <= plain.PMajor[4] {
		t.Errorf("got %.3f, from %.3f", got.PMajor, plain.PMajor)
	}
}
