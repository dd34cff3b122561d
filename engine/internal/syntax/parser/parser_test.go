package parser

import (
	"strings"
	"testing"

	"github.com/caesura-tts/caesura/engine/internal/prosody"
	"github.com/caesura-tts/caesura/engine/internal/syntax/penn"
	"github.com/caesura-tts/caesura/engine/internal/syntax/token"
	modelv1 "github.com/caesura-tts/caesura/gen/go/caesura/model/v1"
)

func TestARootIsNeverAChild(t *testing.T) {
	parent := &penn.Node{Label: "S"}
	adopt(parent, &penn.Node{Label: penn.Root, Children: []*penn.Node{{Label: "UH", Word: "oh"}}}, false)
	if got := parent.String(); got != "(S (UH oh))" {
		t.Errorf("got %s", got)
	}
}

func TestRunOnIsCutAtItsStrongestPunctuation(t *testing.T) {
	tokens := make([]token.Token, 2*maxPiece)
	tokens[10].Before, tokens[150].Before, tokens[180].Before = prosody.Period, prosody.Semicolon, prosody.Comma
	if got := pieceLength(tokens); got != 150 {
		t.Errorf("got %d, want 150", got)
	}
	if deepest := maxPiece + 2*MaxWrappers + (maxPiece-1)*MaxWrappers; deepest > penn.MaxDepth {
		t.Errorf("a piece can be %d deep", deepest)
	}
}

func TestLoadRefusesAModelThatCouldNotFinish(t *testing.T) {
	for want, model := range map[string]*modelv1.ParserModel{
		"beam is 0":         {},
		"two words or more": {Beam: 1, Actions: []*modelv1.ParserAction{{}}},
		"action 0":          {Beam: 1, Actions: []*modelv1.ParserAction{{Partial: true}}},
		"no way to finish":  {Beam: 1, Actions: []*modelv1.ParserAction{{}, {Label: "NP", Partial: true}}},
	} {
		if _, err := Load(model); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}
