// Package commas knows where writers put commas, and makes that the prior of
// candidates that differ in their punctuation.
package commas

import (
	"errors"
	"math/bits"

	"github.com/caesura-tts/caesura/engine/internal/learn/linear"
	"github.com/caesura-tts/caesura/engine/internal/model/shipped"
	modelv1 "github.com/caesura-tts/caesura/gen/go/caesura/model/v1"
)

const (
	// ID names the method in model files.
	ID = "commas"
	// Unit is the stored weight that stands for a log-odds of 1.
	Unit = 32
)

// Model is a logistic regression over hashed features. It is safe for concurrent use.
type Model struct{ weights []byte }

// New checks the parameters, and uses them in place.
func New(parameters *modelv1.CommaParameters) (*Model, error) {
	if bits.OnesCount(uint(len(parameters.GetWeights()))) != 1 {
		return nil, errors.New("the comma model's weights are not a power of two in number")
	}
	return &Model{parameters.GetWeights()}, nil
}

// Shipped gives the model of a language, by its code.
var Shipped = shipped.PerLanguage(ID, New)

// LogOdds is that of a comma at a juncture with these features.
func (m *Model) LogOdds(features []linear.Feature) float64 {
	sum, mask := 0, linear.Feature(len(m.weights)-1)
	for _, feature := range features {
		sum += int(int8(m.weights[feature&mask]))
	}
	return float64(sum) / Unit
}
