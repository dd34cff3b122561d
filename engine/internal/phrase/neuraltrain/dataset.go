package neuraltrain

import (
	"errors"
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"

	"github.com/caesura-tts/caesura/engine/corpus"
	"github.com/caesura-tts/caesura/engine/internal/labels/levels"
	"github.com/caesura-tts/caesura/engine/internal/labels/recut"
	"github.com/caesura-tts/caesura/engine/internal/lang"
	"github.com/caesura-tts/caesura/engine/internal/phrase/neural"
	"github.com/caesura-tts/caesura/engine/internal/prosody"
	"github.com/caesura-tts/caesura/engine/internal/syntax/treebank"
)

// dataset gathers examples. A sentence that several files annotate becomes one.
type dataset struct {
	// tagged says that the network reads tags, not words.
	tagged   bool
	examples []*example
	byText   map[string][]*example
	classes  classNumbers

	hasAccents bool
}

func textOf(words []string) string { return strings.Join(words, " ") }

func (d *dataset) add(s *prosody.Sentence, text string) (*example, error) {
	e, err := newExample(s, d.tagged)
	if d.byText == nil {
		d.byText = map[string][]*example{}
	}
	d.examples, d.byText[text] = append(d.examples, e), append(d.byText[text], e)
	return e, err
}

// addCorpora adds the sentences whose breaks are known. Only the first corpus
// gives the pauses' lengths, unless all are by one speaker.
func (d *dataset) addCorpora(language *lang.Language, corpora []*corpus.Corpus, usual neural.Pauses, oneSpeaker bool) error {
	sentences := levels.Label(language, corpora)
	for i := range sentences {
		s := &sentences[i]
		e, err := d.add(s.Sentence, textOf(s.Source.Texts()))
		if err != nil {
			return err
		}
		if s.Corpus == 0 || oneSpeaker {
			e.addBreaks(s, usual.MajorMS)
		} else {
			e.addBreaks(s, 0)
		}
	}
	return nil
}

func (d *dataset) addTreebank(language *lang.Language, name, text string) error {
	sentences, err := treebank.ParseCoNLLU(text)
	if err != nil {
		return fmt.Errorf("%s: this method reads treebanks in CoNLL-U: %w", name, err)
	}
	tagged := d.tagged
	defer func() { d.tagged = tagged }()
	d.tagged = false // the treebank's own tags take the tagger's place
	for i := range sentences {
		s := &sentences[i]
		words := s.Words()
		if len(words) < 2 {
			continue
		}
		texts, ending := recut.Words(language, treebank.Texts(words))
		e, _ := d.add(prosody.NewSentence(language, texts), textOf(texts)) // only the tagger can fail
		e.Tagged, e.hasSyntax = tagged, true
		bonds, roles := s.Bonds(words), s.Roles(words)
		for i, word := range ending {
			if word == recut.Inside {
				e.targets[i].classes, e.targets[i].hard[neural.BoundOutput] = d.classes.of(treebank.Roles{}), 1
				continue
			}
			e.targets[i].classes = d.classes.of(roles[word])
			if i+1 < len(texts) {
				e.targets[i].hard[neural.BoundOutput] = indicator(bonds[word] != treebank.Unbound)
			}
			if tagged {
				e.Tokens[i].Name = s.Tokens[words[word].Main].UPOS
			}
		}
	}
	return nil
}

// addAnnotations adds a corpus's accents or a teacher's probabilities to the
// examples with the same words, or else to new ones.
func (d *dataset) addAnnotations(language *lang.Language, c *corpus.Corpus) error {
	// Corpora disagree on what is prominent, so only the first sets the standard.
	accent := neural.AccentOutput
	if d.hasAccents {
		accent = neural.OtherAccentOutput
	}
	for _, s := range c.Sentences {
		if s.Annotations == nil {
			continue
		}
		text := textOf(s.Texts())
		same := slices.DeleteFunc(slices.Clone(d.byText[text]), func(e *example) bool { return len(e.targets) != len(s.Words) })
		if len(same) == 0 {
			e, err := d.add(prosody.NewSentence(language, s.Texts()), text)
			if err != nil {
				return err
			}
			same = append(same, e)
		}
		// The newest few are enough, and keep a file of repeats from taking quadratic time.
		for _, e := range same[max(len(same)-4, 0):] {
			d.annotate(e, s.Annotations, accent)
		}
		if len(d.byText[text]) > 64 {
			d.byText[text] = same[len(same)-1:]
		}
	}
	return nil
}

func (d *dataset) annotate(e *example, annotations []corpus.Annotation, accent int) {
	takesSyntax := !e.hasSyntax && !slices.ContainsFunc(annotations, func(a corpus.Annotation) bool { return a.Syntax == "" })
	e.hasSyntax = e.hasSyntax || takesSyntax
	for i, a := range annotations {
		t := &e.targets[i]
		soften := func(output int, probability float64) {
			if probability != corpus.Missing {
				t.soft[output] = float32(probability)
			}
		}
		if a.Prominence != corpus.Missing {
			t.hard[accent], d.hasAccents = indicator(a.Prominence > 0), true
		}
		soften(neural.AccentOutput, a.PAccent)
		if i+1 < len(annotations) {
			soften(neural.PauseOutput, a.PPause)
			soften(neural.OthersOutput, a.PPauseOthers)
			soften(neural.MinorOutput, a.PMinor)
			soften(neural.BoundOutput, a.PBound)
		}
		if takesSyntax {
			t.classes = d.classes.of(treebank.Roles(strings.Split(a.Syntax, " ")))
		}
	}
}

// teaches says whether any example has a label or a probability for an output.
func (d *dataset) teaches(output int) bool {
	return slices.ContainsFunc(d.examples, func(e *example) bool {
		return slices.ContainsFunc(e.targets, func(t target) bool { return known(t.hard[output]) || known(t.soft[output]) })
	})
}

var errNoBreaks = errors.New("no sentences to learn from: name at least one corpus with breaks, or with a teacher's p_pause")

// drawBreaks stands in for a speaker where there is none. It draws breaks from a
// teacher's probabilities, for calibration alone.
func (e *example) drawBreaks(random *rand.Rand, othersShare float64) {
	words := len(e.targets)
	e.labels = &levels.Sentence{
		Sentence: e.written, Source: corpus.Sentence{Words: make([]corpus.Word, words)},
		Breaks: make([]prosody.Break, words), Known: make([]bool, words), HasMinors: true,
	}
	for i, t := range e.targets {
		pause := t.soft[neural.PauseOutput]
		if known(t.soft[neural.OthersOutput]) && random.Float64() < othersShare {
			pause = t.soft[neural.OthersOutput]
		}
		word := &e.labels.Source.Words[i]
		word.Break, e.labels.Known[i] = corpus.None, known(pause)
		if random.Float32() < pause {
			word.Break, e.labels.Breaks[i] = corpus.Pause, prosody.Major
		} else if random.Float32() < t.soft[neural.MinorOutput] {
			e.labels.Breaks[i] = prosody.Minor
		}
	}
}
