package engine

import (
	"context"
	"strings"

	"github.com/caesura-tts/caesura/engine/internal/score/alignment"
	"github.com/caesura-tts/caesura/engine/internal/score/scoring"
	"github.com/caesura-tts/caesura/engine/internal/syntax/dependency"
	"github.com/caesura-tts/caesura/engine/internal/syntax/penn"
)

// readCandidate is a candidate that is ready to score.
type readCandidate struct {
	reading scoring.Reading
	heard   []int
	scorer  scoring.Scorer
}

// candidateReader reads one candidate at a time, so that only one is in memory.
type candidateReader struct {
	judge
	textReader
	request *ScoreRequest
	// transcript holds the request's own word times, if they have texts.
	transcript alignment.Transcript
	words      int // so far
}

func (e *Engine) newCandidateReader(ctx context.Context, request *ScoreRequest, j judge) (*candidateReader, error) {
	r := &candidateReader{judge: j, request: request, transcript: request.Heard.transcript()}
	return r, r.prepareForText(ctx, e)
}

func (r *candidateReader) read(ctx context.Context, i int) (readCandidate, error) {
	candidate := &r.request.Candidates[i]
	heard, transcript, prefix := &candidate.Heard, candidate.Heard.transcript(), candidateField(i, "")
	if _, entries := heard.forms(); entries == 0 {
		heard, transcript, prefix = &r.request.Heard, r.transcript, ""
	}
	names, entries := heard.forms()
	c, err := r.readForm(ctx, i, entries)
	if err != nil {
		return c, err
	}
	words := c.reading.Words
	switch {
	case entries == 0:
		return c, badInput("break_indices",
			"nothing was heard for candidates[%d]: set break_indices, tobi_indices, pauses_ms or word_times", i)
	case transcript != nil:
		if c.heard, err = transcript.Indices(c.reading.Sentence); err != nil {
			return c, badInput(prefix+"word_times", "they cannot be aligned with candidates[%d]: %v", i, err)
		}
	case entries != len(words):
		texts := make([]string, len(words))
		for w := range words {
			texts[w] = words[w].Text
		}
		return c, badInput(prefix+names[0], "there are %d but candidates[%d] has %d spoken words (%.200s), so position %d has no partner: "+
			"send one a word, the last included, or send word_times with texts to have them aligned",
			entries, i, len(words), strings.Join(texts, " "), min(entries, len(words))+1)
	default:
		c.heard = heard.indices(c.reading)
	}
	return c, nil
}

// readForm takes the number of words that were heard, which can settle a tree's.
func (r *candidateReader) readForm(ctx context.Context, i, heardWords int) (readCandidate, error) {
	name, written := r.request.Candidates[i].form()
	field, parse := candidateField(i, name), penn.Parse
	switch name {
	case "text":
		return r.readText(ctx, i)
	case "conllu":
		parse = dependency.Parse
	}
	tree, err := parse(written)
	if err != nil {
		return readCandidate{}, badInput(field, "%v", err)
	}
	if err := r.count(i, field, tree.End); err != nil {
		return readCandidate{}, err
	}
	tree.Fit(heardWords)
	return readCandidate{reading: scoring.NewReading(r.language, tree), scorer: r.scorer}, nil
}

func (r *candidateReader) count(i int, field string, words int) error {
	if words == 0 {
		return badInput(field, "it has no words")
	}
	if words > maxCandidateWords {
		return badInput(field, "it has %d words and the limit is %d", words, maxCandidateWords)
	}
	if r.words += words; r.words > maxScoredWords {
		return badInput("candidates", "they pass the limit of %d words in all at candidate %d", maxScoredWords, i)
	}
	return nil
}

// transcript is nil unless the word times have texts.
func (h *Heard) transcript() alignment.Transcript {
	var transcript alignment.Transcript
	for i, t := range h.WordTimes {
		transcript.Add(i, t.Text, t.StartMS, t.EndMS)
	}
	return transcript
}

// indices needs a checked Heard with one entry for each word of the reading.
func (h *Heard) indices(reading scoring.Reading) []int {
	switch {
	case len(h.BreakIndices) > 0:
		return h.BreakIndices
	case len(h.ToBIIndices) > 0:
		return scoring.FromToBI(h.ToBIIndices)
	case len(h.PausesMS) > 0:
		return scoring.FromPauses(h.PausesMS)
	}
	pauses, durations := make([]float64, len(h.WordTimes)), make([]float64, len(h.WordTimes))
	for i, t := range h.WordTimes {
		durations[i] = t.EndMS - t.StartMS
		if i > 0 {
			pauses[i-1] = max(t.StartMS-h.WordTimes[i-1].EndMS, 0)
		}
	}
	return scoring.FromTiming(reading.Sentence, pauses, durations)
}
