// Package render writes phrasings in the forms that people and synthesizers read.
package render

import (
	"cmp"
	"errors"
	"fmt"
	"io"

	"github.com/caesura-tts/caesura/engine"
	"github.com/caesura-tts/caesura/engine/internal/lang/languages"
)

// Format is a form of output. docs/guides/output.md shows each.
type Format string

// The formats.
const (
	Marks       Format = "marks"        // a sentence a line, with | and || at the breaks
	TSV         Format = "tsv"          // the corpus format
	JSON        Format = "json"         // a phrasing a line
	SSML        Format = "ssml"         // one SSML 1.1 document
	Chunks      Format = "chunks"       // a major phrase a line
	TimedChunks Format = "timed-chunks" // the same, each after its pause in milliseconds and a tab
	Commas      Format = "commas"       // a sentence a line, with commas added at major breaks
)

// encoder appends one format to a buffer.
type encoder interface {
	phrasing(out []byte, p engine.Phrasing) ([]byte, error)
	end(out []byte) []byte
}

// Writer writes whole sentences, or the phrasings of live text, as one document.
// It is not safe for concurrent use.
type Writer struct {
	w       io.Writer
	encoder encoder
	buffer  []byte
	err     error
}

var errClosed = errors.New("the writer is closed")

// Options say how to write.
type Options struct {
	Format Format
	// Language is the code of the text's language, or "" for English. With
	// engine.AutoLanguage, SSML takes that of the first phrasing.
	Language string
	// Accents gives a table its p_accent column even if no phrasing follows.
	Accents bool
	// Live makes each phrasing one chunk, even if it joins several short phrases.
	Live bool
	// Vendor keeps SSML to what one service accepts.
	Vendor Vendor
	// Voice is the name for a voice element around all the SSML that has none.
	// Azure needs it, and the other vendors refuse it.
	Voice string
	// VendorModel is the model_id that a request to ElevenLabs will name. It decides
	// which tags are written. With none, they all are.
	VendorModel string
	// Fit writes SSML for Polly as documents that each fit in a request, one a line.
	Fit bool
}

// NewWriter takes the code of the text's language, or "" for English.
func NewWriter(w io.Writer, format Format, languageCode string) (*Writer, error) {
	return New(w, Options{Format: format, Language: languageCode})
}

// New is NewWriter with more options. A fault in the options for SSML is an *engine.InputError.
func New(w io.Writer, options Options) (*Writer, error) {
	format := options.Format
	if options.Language == engine.AutoLanguage {
		options.Language = ""
	}
	language, err := languages.Resolve(options.Language)
	if err = cmp.Or(err, options.checkVendor()); err != nil {
		return nil, err
	}
	var e encoder
	switch format {
	case Marks:
		e = &sentenceLines{word: taggedText, juncture: breakMark}
	case Commas:
		e = &sentenceLines{word: taggedText, juncture: addedComma(language)}
	case TSV:
		e = &table{accents: options.Accents}
	case JSON:
		e = newJSONLines()
	case SSML:
		e = newSpeech(language, options)
		if options.Vendor == ElevenLabs {
			e = newElevenLabs(language, options.VendorModel)
		} else if options.Fit {
			e = &fitted{whole: e, live: options.Live}
		}
	case Chunks, TimedChunks:
		e = chunkLines{timed: format == TimedChunks, live: options.Live}
	default:
		return nil, fmt.Errorf("format %.40q is not known: use marks, tsv, json, ssml, chunks, timed-chunks or commas", format)
	}
	return &Writer{w: w, encoder: e}, nil
}

// Write passes a phrasing to the underlying writer at once, in one call.
func (w *Writer) Write(p engine.Phrasing) error {
	if w.err != nil || len(p.Words) == 0 {
		return w.err
	}
	out, err := w.encoder.phrasing(w.buffer[:0], p)
	if _, refused := errors.AsType[*engine.InputError](err); refused {
		w.err = err // The document cannot go on.
	}
	if err != nil {
		return err
	}
	w.buffer = out
	_, w.err = w.w.Write(out)
	return w.err
}

// Close ends the document. It does not close the underlying writer.
func (w *Writer) Close() error {
	err := w.err
	if errors.Is(err, errClosed) {
		return nil
	}
	if out := w.encoder.end(nil); err == nil && len(out) > 0 {
		_, err = w.w.Write(out)
	}
	w.err = errClosed
	return err
}
