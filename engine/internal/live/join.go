package live

import (
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/caesura-tts/caesura/engine/internal/prosody"
	"github.com/caesura-tts/caesura/engine/internal/text"
)

// join gives out a chunk, after any that was held, or holds it for the next.
func (c *Chunker) join(chunks []Chunk, next Chunk) []Chunk {
	if limit := c.policy.MaxChars; limit > 0 && chars(c.held.Tokens)+chars(next.Tokens) > limit+1 {
		chunks = c.release(chunks)
	}
	if c.held.Tokens == nil {
		c.held = next
	} else {
		held, p := &c.held.Prediction, &next.Prediction
		c.held.Tokens, held.Breaks = append(c.held.Tokens, next.Tokens...), slices.Concat(held.Breaks, p.Breaks)
		held.PBreak, held.PMajor = slices.Concat(held.PBreak, p.PBreak), slices.Concat(held.PMajor, p.PMajor)
		held.PAccent, held.PauseMS = slices.Concat(held.PAccent, p.PAccent), slices.Concat(held.PauseMS, p.PauseMS)
	}
	if c.waits(c.held.Tokens) {
		return chunks
	}
	return c.release(chunks)
}

func (c *Chunker) release(chunks []Chunk) []Chunk {
	if c.held.Tokens != nil {
		chunks, c.held, c.speaking = append(chunks, c.held), Chunk{}, true
	}
	return chunks
}

// waits says whether a chunk is too little to synthesize alone.
func (c *Chunker) waits(tokens []text.Token) bool {
	last := &tokens[len(tokens)-1]
	if c.policy.JoinBelow == 0 || last.PauseRequested || len(tokens) >= longestChunk ||
		c.policy.Unjoinable != nil && c.policy.Unjoinable(last) {
		return false
	}
	if !slices.ContainsFunc(tokens, func(t text.Token) bool { return strings.ContainsFunc(t.Text, unicode.IsLetter) }) {
		return c.speaking || last.Constraint == prosody.ForceMajor
	}
	// After a question or a paragraph's last sentence, nothing more may come for a
	// while. A heading has no such mark, and waits for what it introduces.
	marks := prosody.NewWord(c.language, last.Text).After
	finished := last.EndsSentence && marks&prosody.Question != 0 || last.EndsParagraph && marks&sentenceMarks != 0
	return c.speaking && !finished && len(tokens) < c.policy.JoinBelow
}

// chars counts the tokens' code points, with a space after each.
func chars(tokens []text.Token) int {
	count := len(tokens)
	for i := range tokens {
		count += utf8.RuneCountInString(tokens[i].Text)
	}
	return count
}
