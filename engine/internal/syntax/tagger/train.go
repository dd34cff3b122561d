package tagger

import (
	"slices"

	"github.com/caesura-tts/caesura/engine/internal/syntax/token"
)

// Retag returns a copy of the tokens with the tagger's tags for their own.
func (t *Tagger) Retag(tokens []token.Token) []token.Token {
	tokens = slices.Clone(tokens)
	for i := range tokens {
		tokens[i].Tag = ""
	}
	t.Tag(tokens, false)
	return tokens
}
