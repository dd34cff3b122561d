package hierarchy_test

import (
	"github.com/caesura-tts/caesura/engine/internal/phrase/hierarchy"
	"github.com/caesura-tts/caesura/engine/internal/phrase/hierarchytrain"
)

func init() { hierarchy.Estimate = hierarchytrain.Estimate }
