// Package cutter finds where words start in a script with no spaces, from the three
// characters on each side of a place.
package cutter

import (
	"errors"
	"math/bits"

	"github.com/caesura-tts/caesura/engine/internal/lang"
	"github.com/caesura-tts/caesura/engine/internal/learn/linear"
	"github.com/caesura-tts/caesura/engine/internal/model/shipped"
	modelv1 "github.com/caesura-tts/caesura/gen/go/caesura/model/v1"
)

// ID names the method in model files.
const ID = "cutter"

// Unit is the weight that stands for a log-odds of 1.
const Unit = 32

// Model is safe for concurrent use.
type Model struct{ weights []byte }

// New checks the parameters, and uses them in place.
func New(parameters *modelv1.CutterParameters) (*Model, error) {
	if bits.OnesCount(uint(len(parameters.GetWeights()))) != 1 {
		return nil, errors.New("the cutter's weights are not a power of two in number")
	}
	return &Model{parameters.GetWeights()}, nil
}

var embedded = shipped.PerLanguage(ID, New)

// For gives a language's StartsWord, which reads its model on first use. In a
// build without that model, each character is a word.
func For(code string) func(before, after []rune) bool {
	return func(before, after []rune) bool {
		m, err := embedded(code)
		return err != nil || m.StartsWord(before, after)
	}
}

// StartsWord is as lang.Language's.
func (m *Model) StartsWord(before, after []rune) bool {
	sum, mask := 0, uint32(len(m.weights)-1)
	for _, feature := range Describe(before, after) {
		sum += int(int8(m.weights[feature&mask]))
	}
	return sum > 0
}

const window = 2 * lang.CutContext

// Features are hashes. Trained models depend on them.
type Features [21]uint32

// Describe gives every run of up to three characters in the window, the middle
// four, and their scripts.
func Describe(before, after []rune) (features Features) {
	var letters, scripts [window]uint32
	for i, r := range before[max(len(before)-lang.CutContext, 0):] {
		at := max(lang.CutContext-len(before), 0) + i
		letters[at], scripts[at] = classify(r)
	}
	for i, r := range after[:min(len(after), lang.CutContext)] {
		letters[lang.CutContext+i], scripts[lang.CutContext+i] = classify(r)
	}
	count := 0
	add := func(value uint32) {
		features[count] = linear.Join(uint32(count), value)
		count++
	}
	for from := range letters {
		run := uint32(0)
		for _, letter := range letters[from:min(from+3, window)] {
			run = run*0x9E3779B1 + letter
			add(run)
		}
	}
	near := scripts[1]<<12 | scripts[2]<<8 | scripts[3]<<4 | scripts[4]
	add(linear.Join4(letters[1], letters[2], letters[3], letters[4]))
	add(near & 0xFF0)
	add(near)
	add(scripts[0]<<20 | near<<4 | scripts[5])
	add(linear.Join(letters[2], near))
	add(linear.Join(letters[3], near))
	return features
}

// The scripts. 0 is the edge of the text.
const (
	han = iota + 1
	hiragana
	katakana
	digit
	latin
	other
)

// classify gives all digits one letter, and all Latin letters another.
func classify(r rune) (letter, script uint32) {
	const toFullWidth = '０' - '0'
	if '！' <= r && r <= '～' {
		r -= toFullWidth
	}
	switch {
	case 0x3400 <= r && r < 0xA000, r == '々':
		return uint32(r), han
	case 'ぁ' <= r && r <= 'ゟ':
		return uint32(r), hiragana
	case 'ァ' <= r && r <= 'ヿ' && r != '・':
		return uint32(r), katakana
	case '0' <= r && r <= '9':
		return '0', digit
	case 'a' <= r && r <= 'z', 'A' <= r && r <= 'Z':
		return 'a', latin
	}
	return uint32(r), other
}
