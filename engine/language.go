package engine

import (
	"context"

	"github.com/caesura-tts/caesura/engine/internal/lang/identify"
	"github.com/caesura-tts/caesura/engine/internal/phrase/punctuation"
	"github.com/caesura-tts/caesura/engine/internal/text"
)

// AutoLanguage, as Config.Language, has the language of each turn and paragraph
// told from its words. Phrasing.Language reports it.
const AutoLanguage = "auto"

// autoPhraser starts in the default language.
func (e *Engine) autoPhraser(config Config) (*Phraser, error) {
	if config.Model != "" && config.Model != DefaultModel && config.Model != punctuation.Method.ID {
		return nil, badInput("model", "not every language has a model named %.80q: name the language, or leave the model unset", config.Model)
	}
	config.Language = ""
	p, err := e.Phraser(config)
	if err != nil {
		return nil, err
	}
	p.told, p.reading.Identifier, p.watcher = p.model.language.Code, p.watcher, nil
	p.engine, p.modelName = e, config.Model
	return p, nil
}

// in gives the same configuration in a language that was told from the text. A
// model that cannot do all that it asks, as the fallback cannot, does the rest.
func (p *Phraser) in(guess identify.Guess) (*Phraser, error) {
	if p.engine == nil || guess.Code == "" || guess.Code == p.told {
		return p, nil
	}
	other := *p
	var err error
	if other.model, err = p.engine.find(PhrasingTask, guess.Code, p.modelName); err != nil {
		return nil, err
	}
	other.told = guess.Code
	other.phraser, err = other.model.phraser()
	return &other, err
}

// forSentence gives the phraser for the language of all the words.
func (p *Phraser) forSentence(sentence Sentence) (*Phraser, error) {
	if p.engine == nil {
		return p, nil
	}
	guesser := p.reading.Identifier.Guesser(p.told)
	for _, word := range sentence.Words {
		guesser.Add(word.Text)
	}
	guess := guesser.Guess()
	if len(sentence.Words) == 0 {
		tokens, err := p.scanSentence(sentence.Text)
		if err != nil {
			return nil, err
		}
		guess = tokens[len(tokens)-1].Guess
	}
	return p.in(guess)
}

// watch looks at each paragraph until one is plainly in another language than the
// model's, and tells that once.
type watch struct {
	guesser  identify.Guesser
	expected string
	active   bool
}

func (p *Phraser) newWatch() watch {
	if p.watcher == nil {
		return watch{}
	}
	return watch{p.watcher.Guesser(p.model.language.Code), p.model.language.Code, true}
}

// restart begins a paragraph.
func (w *watch) restart() {
	if w.active {
		w.guesser.Restart(w.expected)
	}
}

// see returns the other language's code, or "".
func (w *watch) see(tokens []text.Token) string {
	for i := 0; i < len(tokens) && w.active; i++ {
		token := &tokens[i]
		guess := w.guesser.Add(token.Text)
		if guess.Unexpected && (guess.Final || token.EndsSentence) {
			w.active = false
			return guess.Code
		}
		if token.EndsParagraph {
			w.restart()
		}
	}
	return ""
}

// addInItsLanguage takes a token when the language is told from the text. Live
// text goes by the guess so far. Whole sentences wait until it is final.
func (s *Stream) addInItsLanguage(ctx context.Context, phrasings []Phrasing, token *text.Token) ([]Phrasing, error) {
	s.untold = append(s.untold, *token)
	if s.chunker == nil && !token.Guess.Final && !token.EndsParagraph && token.Text != "" {
		return phrasings, nil
	}
	return s.releaseUntold(ctx, phrasings)
}

func (s *Stream) releaseUntold(ctx context.Context, phrasings []Phrasing) ([]Phrasing, error) {
	tokens := s.untold
	if s.untold = s.untold[:0]; len(tokens) == 0 {
		return phrasings, nil
	}
	phraser, err := s.phraser.in(tokens[len(tokens)-1].Guess)
	if err == nil && phraser != s.phraser {
		s.use(phraser)
	}
	for i := 0; i < len(tokens) && err == nil; i++ {
		phrasings, err = s.add(ctx, phrasings, &tokens[i])
	}
	return phrasings, err
}
