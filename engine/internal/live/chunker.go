// Package live cuts text into major phrases while it is still arriving.
package live

import (
	"context"
	"slices"

	"github.com/caesura-tts/caesura/engine/internal/lang"
	"github.com/caesura-tts/caesura/engine/internal/prosody"
	"github.com/caesura-tts/caesura/engine/internal/text"
)

// Chunk is a major phrase, or several that Policy.JoinBelow joined, with a
// prediction that covers just its tokens.
type Chunk struct {
	Tokens     []text.Token
	Prediction prosody.Prediction
}

// Chunker decides on each juncture in turn and never takes a chunk back. What it
// gives depends only on the tokens that it has been given.
type Chunker struct {
	policy      Policy
	language    *lang.Language
	newFollower func() prosody.Follower
	turn
}

// turn is what a flush or a cancel forgets.
type turn struct {
	follower prosody.Follower
	tokens   []text.Token
	// words holds the words of tokens, and then any previews.
	words []prosody.Word
	// passed counts the tokens after which it was decided not to cut.
	passed int
	// speaking says that a chunk has been given out.
	speaking bool
	// held is a chunk that was too short to go alone.
	held Chunk
}

// NewChunker returns a chunker at the start of a turn.
func NewChunker(policy Policy, language *lang.Language, predict Predictor) *Chunker {
	return &Chunker{policy: policy.inWordsOf(language), language: language, newFollower: func() prosody.Follower { return &window{predict: predict} }}
}

// Follow uses the phraser's own way with live text, if it has one, which is
// cheaper than the Predictor.
func (c *Chunker) Follow(phraser prosody.Phraser, options prosody.Options) {
	if resumable, ok := phraser.(prosody.Resumable); ok && resumable.Follow(options) != nil {
		c.newFollower = func() prosody.Follower { return numberBinder{resumable.Follow(options)} }
	}
}

// TakeOver goes on with the turn of a chunker for another language, and reads its
// pending words again.
func (c *Chunker) TakeOver(old *Chunker, read func(*text.Token) prosody.Word) {
	c.turn = turn{tokens: old.tokens, words: old.words, speaking: old.speaking, held: old.held}
	for i := range c.words {
		token := &text.Token{Text: c.words[i].Text}
		if i < len(c.tokens) {
			token = &c.tokens[i]
		}
		c.words[i] = read(token)
	}
}

// Reset drops the pending words and starts a new turn.
func (c *Chunker) Reset() { c.turn = turn{} }

// Flush gives out a chunk that was waiting to be joined. It is called after the
// turn's last token.
func (c *Chunker) Flush() []Chunk { return c.release(nil) }

// Add takes the next token and its word, and returns the chunks now decided.
func (c *Chunker) Add(ctx context.Context, token text.Token, word prosody.Word) ([]Chunk, error) {
	if !token.Preview {
		c.tokens = append(c.tokens, token)
	}
	if at := len(c.tokens) - 1; token.Preview || at == len(c.words) {
		c.words = append(c.words, word)
	} else {
		c.words[at] = word
	}
	var chunks []Chunk
	for c.due(token.EndsSentence) {
		seen, err := c.look(ctx, token.EndsSentence)
		if err != nil {
			return chunks, err
		}
		var size int
		if size, c.passed = c.policy.choose(&seen, c.passed); size == 0 {
			break
		}
		chunk, err := c.cut(ctx, &seen, size)
		if err != nil {
			return chunks, err
		}
		chunks = c.join(chunks, chunk)
	}
	return chunks, nil
}

// due says whether anything could be decided now. The model is asked only then.
func (c *Chunker) due(ended bool) bool {
	if len(c.tokens) == 0 {
		return false
	}
	pending := prosody.Sentence{Words: c.words}
	for i := c.passed; i < len(c.tokens); i++ {
		if pending.Punctuated(i) || forced(&c.words[i]) {
			return true
		}
	}
	return ended || c.passed < len(c.tokens) && len(c.words)-1-c.passed >= c.policy.lookahead(c.passed, !c.speaking) ||
		c.policy.MaxChars > 0 && fitting(c.words, c.policy.MaxChars) < len(c.words)
}

func (c *Chunker) look(ctx context.Context, ended bool) (seen view, err error) {
	if c.follower == nil {
		c.follower = c.newFollower()
	}
	pending := &prosody.Sentence{Language: c.language, Words: c.words, Open: !ended}
	if ended {
		pending.Words = c.words[:len(c.tokens)] // previews belong to the next sentence
	}
	prediction, err := c.follower.PredictPending(ctx, pending, c.passed)
	return view{pending, prediction, len(c.tokens), !c.speaking, len(c.held.Tokens)}, err
}

// cut takes the first tokens as one major phrase.
func (c *Chunker) cut(ctx context.Context, seen *view, size int) (Chunk, error) {
	endsSentence := c.tokens[size-1].EndsSentence
	prediction, err := c.follower.CutChunk(ctx, size, endsSentence)
	if err != nil {
		return Chunk{}, err
	}
	prediction.PBreak, prediction.PMajor = between(seen.PBreak, 0, size), between(seen.PMajor, 0, size)
	for i, level := range prediction.Breaks {
		prediction.Breaks[i] = min(level, prosody.Minor)
	}
	if prediction.Breaks[size-1] = prosody.Major; endsSentence {
		prediction.Breaks[size-1] = prosody.End
	}
	chunk := Chunk{slices.Clone(c.tokens[:size]), prediction}
	c.tokens, c.words, c.passed = slices.Delete(c.tokens, 0, size), slices.Delete(c.words, 0, size), max(c.passed-size, 0)
	return chunk, nil
}
