package evaluate

import (
	"context"
	"fmt"
	"slices"
	"strings"
	"unicode"

	"github.com/caesura-tts/caesura/engine"
	"github.com/caesura-tts/caesura/engine/corpus"
	"github.com/caesura-tts/caesura/engine/internal/lang/languages"
)

// shortChunkWords is the length of the longest chunk that counts as short.
const shortChunkWords = 14

// LiveComparison is several ways to cut live text, measured on one corpus.
type LiveComparison struct {
	Corpus    string `json:"corpus"`
	Sentences int    `json:"sentences"`
	// Reports has one for each model, then for cutting at sentence ends, at
	// punctuation and where the reader paused.
	Reports []LiveReport `json:"cutters"`
}

// LiveReport says how soon and how well text is cut into chunks.
type LiveReport struct {
	Name string `json:"name"`
	// FirstChunkWait is the median number of words that had arrived when a
	// sentence's first chunk came, look-ahead included.
	FirstChunkWait float64 `json:"first_chunk_wait"`
	// Cuts counts those inside sentences at junctures whose label is known.
	Cuts int `json:"cuts"`
	// CutsAtPauses is the share of them at which the reader paused.
	CutsAtPauses float64 `json:"cuts_at_pauses"`
	Chunks       int     `json:"chunks"`
	// ShortChunks is the share of chunks with 14 words or fewer.
	ShortChunks float64 `json:"short_chunks"`
}

// cutting is how one sentence was cut.
type cutting struct {
	wait int
	cuts []cut // inside the sentence
}

type cut struct {
	word int
	// inside says that the cut is within what the corpus has as one word.
	inside bool
}

type cutter struct {
	name string
	cut  func(reading) (cutting, error)
}

// CompareLive feeds each sentence to a new stream of each model, a word at a
// time. The models must be configured for live text. Of the options it uses
// Language and Bare.
func CompareLive(ctx context.Context, c *corpus.Corpus, models []Model, options Options) (*LiveComparison, error) {
	language, err := languages.Find(options.Language)
	if err != nil {
		return nil, err
	}
	readings, err := newReadings(c, language, options.Bare)
	if err != nil {
		return nil, err
	}
	var cutters []cutter
	for _, m := range models {
		cutters = append(cutters, cutter{m.Name, func(r reading) (cutting, error) { return cutLive(ctx, m.Phraser.Stream(), r) }})
	}
	cutters = append(cutters,
		cutByRule("at sentence ends", func(reading, int) bool { return false }),
		cutByRule("at punctuation", func(r reading, i int) bool { return r.punctuated[i] }),
		cutByRule("the reader", func(r reading, i int) bool {
			heard, _ := r.heard(i)
			return heard == engine.MajorBreak
		}),
	)
	comparison := &LiveComparison{Corpus: c.Name, Sentences: len(readings)}
	for _, cutter := range cutters {
		report, err := cutter.measure(readings)
		if err != nil {
			return nil, fmt.Errorf("%s on %s: %w", cutter.name, c.Name, err)
		}
		comparison.Reports = append(comparison.Reports, report)
	}
	return comparison, nil
}

// cutByRule is charged no look-ahead.
func cutByRule(name string, cutsAfter func(r reading, word int) bool) cutter {
	return cutter{name, func(r reading) (cutting, error) {
		c := cutting{wait: len(r.Words)}
		for i := range len(r.Words) - 1 {
			if cutsAfter(r, i) {
				c.wait = min(c.wait, i+1)
				c.cuts = append(c.cuts, cut{word: i})
			}
		}
		return c, nil
	}}
}

func cutLive(ctx context.Context, stream *engine.Stream, r reading) (cutting, error) {
	c := cutting{wait: len(r.Words)}
	var chunks []engine.Phrasing
	ends := make([]int, len(r.Words)) // of each word, with the space after it
	written := 0
	for i := range r.Words {
		answered, err := stream.Write(ctx, r.written(i))
		if err != nil {
			return c, err
		}
		if len(answered) > 0 {
			c.wait = min(c.wait, i+1)
		}
		chunks = append(chunks, answered...)
		written += len(r.written(i))
		ends[i] = written
	}
	rest, _, err := stream.Flush(ctx)
	if err != nil {
		return c, err
	}
	chunks = append(chunks, rest...)
	text := r.text() + " "
	for _, chunk := range chunks[:max(len(chunks)-1, 0)] {
		end := chunk.Words[len(chunk.Words)-1].Span.End
		word, _ := slices.BinarySearch(ends, end)
		c.cuts = append(c.cuts, cut{word, strings.ContainsFunc(text[end:ends[word]], unicode.IsLetter)})
	}
	return c, nil
}

func (c cutter) measure(readings []reading) (LiveReport, error) {
	report := LiveReport{Name: c.name}
	waits := make([]float64, len(readings))
	atPauses, short := 0, 0
	for s, r := range readings {
		cutting, err := c.cut(r)
		if err != nil {
			return report, r.fault(s, err)
		}
		waits[s] = float64(cutting.wait)
		start := 0
		for _, cut := range cutting.cuts {
			heard, known := r.heard(cut.word)
			report.Cuts += one(known || cut.inside)
			atPauses += one(heard == engine.MajorBreak && !cut.inside)
			short += one(cut.word+1-start <= shortChunkWords)
			start = cut.word + one(!cut.inside)
		}
		short += one(len(r.Words)-start <= shortChunkWords)
		report.Chunks += len(cutting.cuts) + 1
	}
	report.FirstChunkWait = quantile(waits, 0.5)
	report.CutsAtPauses, report.ShortChunks = ratio(atPauses, report.Cuts), ratio(short, report.Chunks)
	return report, nil
}
