package engine

import (
	"context"

	"github.com/caesura-tts/caesura/engine/internal/live"
	"github.com/caesura-tts/caesura/engine/internal/prosody"
	"github.com/caesura-tts/caesura/engine/internal/text"
)

// scanBytes is how much text is scanned at a time, which bounds the tokens
// held however large a piece is.
const scanBytes = 4096

// maxKeptWords keeps an idle stream from pinning a long sentence's memory.
const maxKeptWords = 256

// Stream phrases running text that arrives in pieces. The phrasings are the same
// however the text is cut. It is not safe for concurrent use. After an error,
// Cancel makes it usable again.
type Stream struct {
	phraser *Phraser
	scanner *text.Scanner
	chunker *live.Chunker // nil for whole sentences

	scanned  []text.Token
	sentence []text.Token
	words    []prosody.Word
	// written and answered are offsets in all the input.
	written, answered int
	silence           silence
	// skipped is for the next phrasing, and leftOver is what the last flush gave to none.
	skipped, leftOver []Skipped
	// untold waits for its language to be told.
	untold []text.Token
	watch  watch
}

// Stream starts a stream of running text.
func (p *Phraser) Stream() *Stream {
	reading := p.reading
	reading.Previews = p.live != nil
	s := &Stream{scanner: text.NewScanner(reading), watch: p.newWatch()}
	s.use(p)
	return s
}

// use phrases the pending words, and those to come, with p.
func (s *Stream) use(p *Phraser) {
	if s.phraser = p; p.live == nil {
		return
	}
	options := p.options
	options.MaxChars = 0 // the chunker keeps to the cap itself
	chunker := live.NewChunker(*p.live, p.model.language,
		func(ctx context.Context, window *prosody.Sentence) (prosody.Prediction, error) {
			return p.predict(ctx, window, options)
		})
	chunker.Follow(p.phraser, options)
	if s.chunker != nil {
		chunker.TakeOver(s.chunker, p.word)
	}
	s.chunker = chunker
}

// Write takes the next piece and returns the phrasings that it decides. With an
// error, it returns those that came before the fault.
func (s *Stream) Write(ctx context.Context, piece string) ([]Phrasing, error) {
	s.written += len(piece)
	var phrasings []Phrasing
	for piece != "" {
		size := min(len(piece), scanBytes)
		tokens, scanErr := s.scanner.Write(s.scanned[:0], piece[:size])
		piece = piece[size:]
		var err error
		if phrasings, err = s.take(ctx, phrasings, tokens, scanErr, false); err != nil {
			return phrasings, err
		}
	}
	return phrasings, nil
}

// Flush phrases the pending text as if it ended here. It also returns the span
// of what is left over: trailing space and markup. An SSML document stays open.
func (s *Stream) Flush(ctx context.Context) ([]Phrasing, Span, error) {
	return s.flush(ctx, s.scanner.Flush)
}

// FlushIdle is Flush for text that has paused but may not have ended. A reasoning
// block stays open too, so that the rest of it is not spoken.
func (s *Stream) FlushIdle(ctx context.Context) ([]Phrasing, Span, error) {
	return s.flush(ctx, s.scanner.FlushIdle)
}

func (s *Stream) flush(ctx context.Context, flushScanner func([]text.Token) ([]text.Token, error)) ([]Phrasing, Span, error) {
	tokens, scanErr := flushScanner(s.scanned[:0])
	phrasings, err := s.take(ctx, nil, tokens, scanErr, true)
	if err != nil {
		return phrasings, Span{s.answered, s.answered}, err
	}
	phrasings = s.releaseChunk(phrasings)
	leftOver := appendSkipped(s.skipped, s.scanner.Skipped())
	rest := s.restart()
	s.leftOver = leftOver
	return phrasings, rest, nil
}

// Skipped gives, after a flush, what is not spoken in the span that was left over.
func (s *Stream) Skipped() []Skipped { return s.leftOver }

// OpenTags gives, after a flush, the start tags of the elements that are still
// open. They are all the state that outlasts it.
func (s *Stream) OpenTags() string { return s.scanner.OpenTags() }

// Resume makes a new stream go on from another's flush, given its OpenTags. They
// count in no span. A fault in them is an *InputError.
func (s *Stream) Resume(openTags string) error {
	if err := s.scanner.Resume(openTags); err != nil {
		return badInput("open_tags", "%v", err)
	}
	return nil
}

// Cancel drops the pending text and returns its span.
func (s *Stream) Cancel() Span {
	s.scanner.Discard()
	s.silence = silence{}
	return s.restart()
}

func (s *Stream) restart() Span {
	s.sentence, s.words, s.skipped, s.leftOver, s.untold = nil, nil, nil, nil, nil
	s.watch.restart()
	if s.chunker != nil {
		s.chunker.Reset()
	}
	rest := Span{s.answered, s.written}
	s.answered = s.written
	return rest
}

func (s *Stream) take(ctx context.Context, phrasings []Phrasing, tokens []text.Token, scanErr error, ended bool) ([]Phrasing, error) {
	s.scanned = tokens
	add := s.add
	if s.phraser.engine != nil {
		add = s.addInItsLanguage
	}
	err := ctx.Err()
	for i := 0; i < len(tokens) && err == nil; i++ {
		phrasings, err = add(ctx, phrasings, &tokens[i])
	}
	if err == nil && (ended || scanErr != nil) {
		phrasings, err = s.releaseUntold(ctx, phrasings)
	}
	if err == nil && scanErr != nil {
		err = badInput("text", "%v", scanErr)
	}
	return phrasings, err
}

func (s *Stream) add(ctx context.Context, phrasings []Phrasing, token *text.Token) ([]Phrasing, error) {
	switch {
	case token.Text == "":
		return s.addWordless(s.releaseChunk(phrasings), *token), nil
	case s.chunker != nil:
		return s.addToChunk(ctx, phrasings, token)
	}
	return s.addToSentence(ctx, phrasings, token)
}

func (s *Stream) addWordless(phrasings []Phrasing, token text.Token) []Phrasing {
	lateScene := token.EndsScene && !token.PauseRequested
	if lateScene {
		if token.PauseMS = s.phraser.timing.restOfScene(s.silence); token.PauseMS == 0 {
			if token.Markup != nil {
				s.skipped = appendSkipped(s.skipped, token.Markup.Skipped)
			}
			return phrasings
		}
	}
	phrasings = s.answer(phrasings, []text.Token{token}, wordless())
	if lateScene && token.PauseMS > 0 {
		word := &phrasings[len(phrasings)-1].Words[0]
		word.PauseRequested, word.PauseConfigured = true, true
	}
	return phrasings
}

func (s *Stream) addToSentence(ctx context.Context, phrasings []Phrasing, token *text.Token) ([]Phrasing, error) {
	s.sentence = append(s.sentence, *token)
	if !token.EndsSentence && len(s.sentence) < maxSentenceWords {
		return phrasings, nil
	}
	tokens := s.sentence
	s.sentence = s.sentence[:0]
	analysed := s.phraser.analyse(tokens, s.words)
	if s.words = analysed.Words; len(tokens) > maxKeptWords {
		s.sentence, s.words = nil, nil
	}
	prediction, err := s.phraser.predict(ctx, analysed, s.phraser.options)
	if err != nil {
		return phrasings, err
	}
	if !token.EndsSentence {
		prediction.Breaks[len(tokens)-1] = prosody.Major
	}
	return s.answer(phrasings, tokens, &prediction), nil
}

func (s *Stream) addToChunk(ctx context.Context, phrasings []Phrasing, token *text.Token) ([]Phrasing, error) {
	chunks, err := s.chunker.Add(ctx, *token, s.phraser.word(token))
	for i := range chunks {
		phrasings = s.answer(phrasings, chunks[i].Tokens, &chunks[i].Prediction)
	}
	return phrasings, err
}

// releaseChunk answers a short chunk that was waiting to be joined.
func (s *Stream) releaseChunk(phrasings []Phrasing) []Phrasing {
	if s.chunker != nil {
		for _, chunk := range s.chunker.Flush() {
			phrasings = s.answer(phrasings, chunk.Tokens, &chunk.Prediction)
		}
	}
	return phrasings
}

func (s *Stream) answer(phrasings []Phrasing, tokens []text.Token, prediction *prosody.Prediction) []Phrasing {
	phrasing := s.phraser.phrasing(tokens, prediction)
	phrasing.Span = Span{s.answered, tokens[len(tokens)-1].End}
	s.answered, phrasing.LikelyLanguage = phrasing.Span.End, s.watch.see(tokens)
	if s.skipped != nil {
		phrasing.Skipped, s.skipped = append(s.skipped, phrasing.Skipped...), nil
	}
	s.silence.follow(&phrasing.Words[len(tokens)-1])
	return append(phrasings, phrasing)
}
