// Package identify tells which language a text is in, a word at a time. Most
// scripts name their language. A linear model parts those written in Latin or
// Cyrillic letters.
package identify

import (
	"errors"
	"math/bits"
	"slices"
	"strings"
	"unicode"

	"github.com/caesura-tts/caesura/engine/internal/learn/linear"
	"github.com/caesura-tts/caesura/engine/internal/model/shipped"
	modelv1 "github.com/caesura-tts/caesura/gen/go/caesura/model/v1"
)

// ID names the method in model files. Its one file stands under the default language.
const ID = "identifier"

const (
	// MaxLanguages is the width of a row of weights.
	MaxLanguages = 16
	// Unit is the weight that stands for a log-odds of 1.
	Unit = 64
)

// Model is safe for concurrent use.
type Model struct {
	languages []string
	weights   []byte
}

// New checks the parameters, and uses them in place.
func New(parameters *modelv1.IdentifierParameters) (*Model, error) {
	m := &Model{parameters.GetLanguages(), parameters.GetWeights()}
	if len(m.languages) < 2 || len(m.languages) > MaxLanguages || len(m.weights) < MaxLanguages || bits.OnesCount(uint(len(m.weights))) != 1 {
		return nil, errors.New("the identifier's sizes do not agree")
	}
	return m, nil
}

var embedded = shipped.PerLanguage(ID, New)

// Shipped gives the project's own model.
func Shipped() (*Model, error) { return embedded("en") }

type scores [MaxLanguages]float32

func (m *Model) add(sums *scores, word string, first bool) {
	var room [MaxFeatures]uint32
	features, weight := Describe(room[:0], word, first)
	var own [MaxLanguages]int32
	mask := uint32(len(m.weights)/MaxLanguages - 1)
	for _, feature := range features {
		for i, w := range (*[MaxLanguages]byte)(m.weights[(feature&mask)*MaxLanguages:]) {
			own[i] += int32(int8(w))
		}
	}
	// Any word may be a loan, so none rules a language out.
	const mostAgainst = 6 * Unit
	best := slices.Max(own[:len(m.languages)])
	for i, sum := range own {
		sums[i] += weight * float32(max(sum-best, -mostAgainst)) / Unit
	}
}

const (
	longestWord, longestRun = 16, 4
	// MaxFeatures is the most that a word has.
	MaxFeatures = (longestWord+2)*longestRun + 1
)

// Describe appends the hashes of a word and of its runs of letters. Trained models
// depend on them. A word with a capital may be a name from anywhere, so it weighs less.
func Describe(features []uint32, word string, first bool) (_ []uint32, weight float32) {
	if strings.ContainsAny(word, "0123456789/@_=") {
		return features, 0
	}
	var room [longestWord + 2]uint32
	letters, whole := room[:1], uint32(0)
	weight = 1
	for _, r := range word {
		if len(letters) > longestWord || !unicode.IsLetter(r) && r != '¿' && r != '¡' && r != '\'' && r != '’' {
			continue
		}
		if r == '’' {
			r = '\''
		}
		if len(letters) == 1 && !first && unicode.IsUpper(r) {
			weight = 0.4
		}
		letter := uint32(unicode.ToLower(r))
		letters, whole = append(letters, letter), whole*0x9E3779B1+letter
	}
	if len(letters) == 1 {
		return features, 0
	}
	letters = append(letters, 0)
	for from := range letters {
		run := uint32(1)
		for _, letter := range letters[from:min(from+longestRun, len(letters))] {
			run = run*0x9E3779B1 + letter
			features = append(features, linear.Join(1, run))
		}
	}
	return append(features, linear.Join(2, whole)), weight
}
