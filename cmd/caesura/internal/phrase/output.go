package phrase

import (
	"bufio"
	"cmp"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/caesura-tts/caesura/cmd/caesura/internal/cli"
	"github.com/caesura-tts/caesura/cmd/caesura/internal/configflags"
	"github.com/caesura-tts/caesura/engine"
	"github.com/caesura-tts/caesura/engine/render"
)

// output writes the phrasings of all the inputs as one document.
type output struct {
	buffer   *bufio.Writer
	renderer *render.Writer
	// eager says that somebody is waiting for each phrasing.
	eager bool
	// ranked says to write each alternative on a line of its own.
	ranked bool
	begun  bool
	// reports says that the format has a place for what is skipped. Unless it is eager,
	// last is held back to take what is skipped after it.
	reports bool
	last    *engine.Phrasing

	// warnOfPhonemes says that ElevenLabs may skip a word that has them.
	warnOfPhonemes bool

	notes *cli.LanguageNotes
}

func newOutput(w, notes io.Writer, options render.Options, config engine.Config) (*output, error) {
	format := options.Format
	options.Language, options.Accents, options.Live = config.Language, config.Accents, config.Live != nil
	buffer := bufio.NewWriterSize(w, 64<<10)
	renderer, err := render.New(buffer, options)
	if err != nil {
		return nil, cmp.Or(configflags.BlameFlag(err), fmt.Errorf("--format: %w", err))
	}
	ranked := config.NBest > 0 && format != render.JSON
	if ranked && format != render.Marks {
		return nil, errors.New("--n-best needs --format marks or json")
	}
	return &output{
		buffer: buffer, renderer: renderer, eager: config.Live != nil || cli.IsTerminal(w), ranked: ranked, notes: &cli.LanguageNotes{Writer: notes, Asked: config.Language},
		reports:        format == render.JSON,
		warnOfPhonemes: options.Vendor == render.ElevenLabs && options.VendorModel == "",
	}, nil
}

// write also takes a phrasing with no words, for what was skipped after the last one.
func (o *output) write(p engine.Phrasing) error {
	switch wordless := len(p.Words) == 0; {
	case wordless && !o.reports:
		return nil
	case wordless && o.last != nil:
		o.last.Span.End, o.last.Skipped = p.Span.End, append(o.last.Skipped, p.Skipped...)
		return nil
	case wordless:
		p.Words = []engine.Word{{Span: engine.Span{Start: p.Span.End, End: p.Span.End}, Break: engine.SentenceBreak}}
	case o.reports && !o.eager:
		err := o.endInput()
		o.last = &p
		return err
	}
	return o.render(p)
}

// endInput writes the phrasing that was held back.
func (o *output) endInput() error {
	last := o.last
	if o.last = nil; last == nil {
		return nil
	}
	return o.render(*last)
}

func (o *output) render(p engine.Phrasing) error {
	o.notes.Of(p)
	o.begun = true
	if o.warnOfPhonemes && slices.ContainsFunc(p.Words, func(w engine.Word) bool { return strings.Contains(w.SSML, "<phoneme") }) {
		o.warnOfPhonemes = false
		fmt.Fprintln(o.notes, "caesura: most of ElevenLabs' models skip a word that has phonemes: name yours with --vendor-model")
	}
	write := o.renderer.Write
	if o.ranked {
		write = o.writeAlternatives
	}
	if err := write(p); err != nil || !o.eager {
		return err
	}
	return o.buffer.Flush()
}

func (o *output) writeAlternatives(p engine.Phrasing) error {
	p.Words = slices.Clone(p.Words)
	for _, alternative := range p.Alternatives {
		for i, level := range alternative.Breaks {
			p.Words[i].Break = level
		}
		p.Words[len(p.Words)-1].Break = engine.SentenceBreak // or the line would not end
		fmt.Fprintf(o.buffer, "%.3f\t", alternative.LogProbability)
		if err := o.renderer.Write(p); err != nil {
			return err
		}
	}
	return o.buffer.WriteByte('\n')
}

func (o *output) close() error { return cmp.Or(o.renderer.Close(), o.buffer.Flush()) }
