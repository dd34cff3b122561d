package session

import (
	"io"
	"strings"

	"github.com/caesura-tts/caesura/engine"
	"github.com/caesura-tts/caesura/engine/render"
	caesurav1 "github.com/caesura-tts/caesura/gen/go/caesura/v1"
)

var renderFormats = map[caesurav1.Format]render.Format{
	caesurav1.Format_FORMAT_MARKS:  render.Marks,
	caesurav1.Format_FORMAT_SSML:   render.SSML,
	caesurav1.Format_FORMAT_COMMAS: render.Commas,
}

// format is how a call wants its results as text. An empty Format is not at all.
type format render.Options

func newFormat(c *caesurav1.Config) (format, error) {
	f := format{
		Format: renderFormats[c.GetFormat()], Language: c.GetLanguage(),
		Vendor: render.Vendor(c.GetSsmlVendor()), Voice: c.GetSsmlVoice(), VendorModel: c.GetSsmlVendorModel(), Fit: c.GetSsmlFit(),
	}
	if f.Vendor == "" && f.Voice == "" && f.VendorModel == "" && !f.Fit {
		return f, nil
	}
	_, err := render.New(io.Discard, render.Options(f))
	return f, err
}

// render gives one phrasing as a document of its own.
func (f format) render(p engine.Phrasing) (string, error) {
	d, err := f.newDocument()
	if err != nil {
		return "", err
	}
	if err := d.add(p); err != nil {
		return "", err
	}
	return d.finish()
}

// document gathers phrasings in a format. With no format it is nil, and stays empty.
type document struct {
	text   strings.Builder
	writer *render.Writer
}

func (f format) newDocument() (d *document, err error) {
	if f.Format != "" {
		d = &document{}
		d.writer, err = render.New(&d.text, render.Options(f))
	}
	return d, err
}

func (d *document) add(p engine.Phrasing) error {
	if d == nil {
		return nil
	}
	return d.writer.Write(p)
}

func (d *document) finish() (string, error) {
	if d == nil {
		return "", nil
	}
	err := d.writer.Close()
	return strings.TrimSuffix(d.text.String(), "\n"), err
}
