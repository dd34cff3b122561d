// Package questionstrain answers the trees' questions for a corpus, and calibrates
// the bonus for a break.
package questionstrain

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strconv"

	"github.com/caesura-tts/caesura/engine/internal/labels/levels"
	"github.com/caesura-tts/caesura/engine/internal/labels/speech"
	"github.com/caesura-tts/caesura/engine/internal/model/learning"
	"github.com/caesura-tts/caesura/engine/internal/phrase/questions"
	"github.com/caesura-tts/caesura/engine/internal/score/scoring"
)

// Settings are those that ReadTraining takes, with a method's own questions.
func Settings(questions string) []learning.Setting {
	return []learning.Setting{
		{Name: "questions", Default: questions, Help: "the 1994 paper's questions: 1-8 words, 9-13 syntax, 14 length ratio, 15 tags"},
		{Name: "commas", Default: "true", Help: "false leaves out question 6, on punctuation"},
		{Name: "miss-cost", Default: "3", Help: "the weight of a break against no break in growing a tree"},
		{Name: "false-rate", Default: "0.04", Help: "the most false breaks to allow on the training set, as a share of unbroken junctures"},
		learning.CorpusLanguage,
	}
}

// Training is a learning.Training with its settings read and its questions answered.
type Training struct {
	Asked     questions.Set
	MissCost  float64
	Sentences []Sentence
	// Utterances are the same sentences with their trees, for a scorer.
	Utterances []speech.Utterance
	falseRate  float64
}

// Sentence is a training sentence with the answers for each juncture inside it.
type Sentence struct {
	levels.Sentence
	Answers []questions.Answers
}

// ReadTraining prepares the corpora for growing trees.
func ReadTraining(ctx context.Context, from *learning.Training) (*Training, error) {
	training, err := readSettings(from.Settings)
	if err != nil {
		return nil, err
	}
	if training.falseRate, err = number(from.Settings, "false-rate", 0.001, 1); err != nil {
		return nil, err
	}
	language, err := from.CorpusLanguage()
	if err != nil {
		return nil, err
	}
	labelled, usable := levels.Label(language, from.Corpora), false
	for i, s := range labelled {
		answers, err := training.Asked.Answer(ctx, s.Sentence)
		if err != nil {
			return nil, err
		}
		training.Sentences = append(training.Sentences, Sentence{s, answers})
		usable = usable || slices.Contains(s.Known[:len(answers)], true)
		from.Progress("answering questions", i+1, len(labelled))
	}
	if !usable {
		return nil, errors.New("no corpus has a labelled juncture inside a sentence")
	}
	return training, nil
}

// ReadScorerTraining is ReadTraining for a model that scores. It takes the
// treebanks' trees, and reads breaks as those of a request are read.
func ReadScorerTraining(ctx context.Context, from *learning.Training) (*Training, error) {
	training, err := readSettings(from.Settings)
	if err != nil {
		return nil, err
	}
	if !training.Asked.NeedsTree() {
		return nil, errors.New("setting questions: a scorer needs one of 9 to 13, or it cannot tell trees apart")
	}
	if training.Utterances, err = speech.FromTraining(ctx, from); err != nil {
		return nil, err
	}
	for _, u := range training.Utterances {
		s := Sentence{Sentence: levels.Sentence{Sentence: u.Sentence, Breaks: scoring.ToBreaks(u.Indices)}}
		for _, certainty := range u.Certainty {
			s.Known = append(s.Known, certainty != speech.Unknown)
		}
		s.Answers = training.Asked.AnswerFromTree(u.Sentence, u.Tree)
		training.Sentences = append(training.Sentences, s)
	}
	return training, nil
}

func readSettings(settings map[string]string) (*Training, error) {
	asked, err := questions.ParseSet(settings["questions"])
	if err != nil {
		return nil, fmt.Errorf("setting questions: %w", err)
	}
	commas, err := Flag(settings, "commas")
	if err != nil {
		return nil, err
	}
	if !commas {
		asked &^= 1 << questions.Punctuation
	}
	training := &Training{Asked: asked}
	if training.MissCost, err = number(settings, "miss-cost", 0.01, 100); err != nil {
		return nil, err
	}
	return training, nil
}

func number(settings map[string]string, name string, least, most float64) (float64, error) {
	value, err := strconv.ParseFloat(settings[name], 64)
	if err != nil || !(least <= value && value <= most) {
		return 0, fmt.Errorf("setting %s: %q is not a number from %v to %v", name, settings[name], least, most)
	}
	return value, nil
}

// Flag reads a setting that is true or false.
func Flag(settings map[string]string, name string) (bool, error) {
	value, err := strconv.ParseBool(settings[name])
	if err != nil {
		return false, fmt.Errorf("setting %s: %q is not true or false", name, settings[name])
	}
	return value, nil
}
