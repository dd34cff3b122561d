package text

import (
	"github.com/caesura-tts/caesura/engine/internal/lang/identify"
	"github.com/caesura-tts/caesura/engine/internal/lang/languages"
	"github.com/caesura-tts/caesura/engine/internal/text/reading"
	"github.com/caesura-tts/caesura/engine/internal/text/sentences"
	"github.com/caesura-tts/caesura/engine/internal/text/words"
)

// identifier stands before the stage of sentences when the language is not given.
// It has each word read in the likeliest language of its paragraph so far. The
// stages of markup run ahead of the words, and so keep the first language.
type identifier struct {
	*sentences.Stage
	scanner *Scanner
	guesser identify.Guesser
}

func (i *identifier) Join(word *words.Word, gap *words.Gap, next *words.Word) {
	if gap.Blank || gap.Boundary == reading.Paragraph {
		i.Stage.Join(word, gap, next)
		i.guesser.Restart(i.guesser.Guess().Code)
		i.add(next.Text)
		return
	}
	i.add(next.Text)
	i.Stage.Join(word, gap, next)
}

func (i *identifier) add(word string) {
	s, guess := i.scanner, i.guesser.Add(word)
	if guess.Code != s.tokens.guess.Code {
		language, _ := languages.Resolve(guess.Code) // Every code of the model is well formed.
		s.words.Language, s.tokens.options.Language = language, language
		s.sentences.SetLanguage(language)
	}
	s.tokens.guess = guess
}
