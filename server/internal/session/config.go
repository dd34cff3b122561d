package session

import (
	"github.com/caesura-tts/caesura/engine"
	"github.com/caesura-tts/caesura/engine/wire"
	caesurav1 "github.com/caesura-tts/caesura/gen/go/caesura/v1"
	"github.com/caesura-tts/caesura/server/internal/fault"
)

// settings are a call's checked configuration.
type settings struct {
	config  engine.Config
	phraser *engine.Phraser
	unit    spanUnit
	format  format
	// openTags are those that running text starts inside.
	openTags string
}

// newSettings checks a configuration, which may be nil. Its phraser is live only
// if the caller tuned live answers.
func newSettings(e *engine.Engine, c *caesurav1.Config) (*settings, error) {
	if c == nil {
		c = &caesurav1.Config{}
	}
	if err := wire.CheckConfig(c); err != nil {
		return nil, fault.InConfig(err)
	}
	config := wire.Config(c)
	phraser, err := e.Phraser(config)
	if err != nil {
		return nil, fault.InConfig(err)
	}
	format, err := newFormat(c)
	if err == nil && c.GetOpenTags() != "" {
		err = phraser.Stream().Resume(c.GetOpenTags())
	}
	if err != nil {
		return nil, fault.InConfig(err)
	}
	return &settings{config: config, phraser: phraser, unit: spanUnit(c.GetSpanUnit()), format: format, openTags: c.GetOpenTags()}, nil
}

// wirePhrasing returns a message even with an error. The message points into p.
func (s *settings) wirePhrasing(p engine.Phrasing, spans *spanCounter) (m *caesurav1.Phrasing, err error) {
	m = wire.PhrasingMessage(p, spans.offset)
	m.Rendered, err = s.format.render(p)
	return m, err
}
