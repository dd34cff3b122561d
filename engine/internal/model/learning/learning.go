// Package learning describes how a method is trained. Only trainers import it,
// and package engine imports no trainer.
package learning

import (
	"context"

	"google.golang.org/protobuf/proto"

	"github.com/caesura-tts/caesura/engine/corpus"
	"github.com/caesura-tts/caesura/engine/internal/lang"
	"github.com/caesura-tts/caesura/engine/internal/model/method"
)

// Trainer is one line of the table of trainers in package train.
type Trainer struct {
	*method.Method
	// Train is deterministic.
	Train    func(ctx context.Context, training *Training) (Trained, error)
	Settings []Setting
	// Adapts says that Train can start from Training.Base.
	Adapts bool
}

// Setting is a choice that training offers.
type Setting struct {
	Name, Default, Help string
}

// Training is what a method learns from.
type Training struct {
	Language *lang.Language
	Corpora  []*corpus.Corpus
	// Treebanks are annotated text: .conllu, .mrg or .iob2.
	Treebanks []File
	// HeldOutTreebanks are for Trained.Scores only.
	HeldOutTreebanks []File
	// Lexicon is in CMUdict's format.
	Lexicon []File
	// Base holds the parameters of a model to adapt, or is nil.
	Base []byte
	// Settings has a value for each of the method's settings.
	Settings map[string]string
	// Progress is never nil.
	Progress func(stage string, done, total int)
}

// File is an input that the method decodes itself.
type File struct {
	Name string
	Text string
}

// Trained is the outcome of a training.
type Trained struct {
	Parameters proto.Message
	// Scores were measured on data that the model did not learn from.
	Scores map[string]float64
}
