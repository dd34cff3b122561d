package alignment

import (
	"math"
	"strings"

	"github.com/caesura-tts/caesura/engine/internal/prosody"
	"github.com/caesura-tts/caesura/engine/internal/score/scoring"
)

// Indices gives the break that was heard after each word of a sentence. Its
// error says where the words cannot be aligned. The transcript is not empty.
func (t Transcript) Indices(s *prosody.Sentence) ([]int, error) {
	a := newAligner(s, t)
	blocks, err := a.align()
	if err != nil {
		return nil, err
	}
	times := newTiming(t, len(a.keys))
	for _, b := range blocks {
		if written, heard := b.sizes(); written == 1 && heard == 1 {
			times.assign(b, []float64{1})
		} else {
			times.assignBySyllables(a, b)
		}
	}
	times = times.inWords(a.owners)
	scoring.UncoverSilences(s, times.pausesMS, times.durationsMS, times.punctuated)
	return scoring.FromTiming(s, times.pausesMS, times.durationsMS), nil
}

// timing carries a transcript's times over to a candidate's words.
type timing struct {
	transcript            Transcript
	pausesMS, durationsMS []float64
	// punctuated marks the words after which the recognizer wrote punctuation.
	punctuated []bool
}

func newTiming(t Transcript, words int) timing {
	return timing{t, make([]float64, words), make([]float64, words), make([]bool, words)}
}

// assignBySyllables divides a block until one side of each part is a single word.
// A word that was dropped keeps no length, and one that was added only its silences.
func (t *timing) assignBySyllables(a *aligner, b block) {
	written, heard := a.syllables(b)
	if len(written) == 0 {
		for h := b.start.heard; h < b.end.heard; h++ {
			t.addPauseBefore(b.start.written, h)
		}
		return
	}
	for at := b.start; len(heard) > 0; {
		words, heardWords := 1, 1
		if len(written) > len(heard) {
			words = leadingShare(written, heard)
		} else {
			heardWords = leadingShare(heard, written)
		}
		end := place{at.written + words, at.heard + heardWords}
		t.assign(block{at, end}, written[:words])
		at, written, heard = end, written[words:], heard[heardWords:]
	}
}

// leadingShare counts the first of many words that best match the first of fewer
// in their share of the syllables. It leaves at least one for each of the others.
func leadingShare(many, few []float64) int {
	target := sum(many) * few[0] / sum(few)
	count, size := 1, many[0]
	for count <= len(many)-len(few) && (len(few) == 1 || math.Abs(size+many[count]-target) < math.Abs(size-target)) {
		count, size = count+1, size+many[count]
	}
	return count
}

// assign shares the time of a block's heard words among its written ones, by size.
func (t *timing) assign(b block, sizes []float64) {
	t.addPauseBefore(b.start.written, b.start.heard)
	spokenMS := 0.0
	for _, word := range t.transcript[b.start.heard:b.end.heard] {
		spokenMS += word.endMS - word.startMS
	}
	for i, size := range sizes {
		t.durationsMS[b.start.written+i] = spokenMS * (size / sum(sizes))
	}
	last := t.transcript[b.end.heard-1].text
	closing := last[len(strings.TrimRightFunc(last, func(c rune) bool { return prosody.MarksOf(string(c)) != 0 })):]
	t.punctuated[b.end.written-1] = prosody.MarksOf(closing)&prosody.Pausing != 0
}

func (t *timing) addPauseBefore(written, heard int) {
	if written > 0 && heard > 0 {
		t.pausesMS[written-1] += max(t.transcript[heard].startMS-t.transcript[heard-1].endMS, 0)
	}
}
