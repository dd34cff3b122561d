package engine

import (
	"context"
	"errors"
	"slices"

	"github.com/caesura-tts/caesura/engine/internal/lang/identify"
	"github.com/caesura-tts/caesura/engine/internal/lang/languages"
	"github.com/caesura-tts/caesura/engine/internal/live"
	"github.com/caesura-tts/caesura/engine/internal/model/method"
	"github.com/caesura-tts/caesura/engine/internal/phrase/constraints"
	"github.com/caesura-tts/caesura/engine/internal/prosody"
	"github.com/caesura-tts/caesura/engine/internal/syntax"
	"github.com/caesura-tts/caesura/engine/internal/text"
)

// maxSentenceWords bounds the memory that one sentence takes.
const maxSentenceWords = 100_000

// Phraser is a model with a checked configuration. It is safe for concurrent use.
type Phraser struct {
	model   *Model
	phraser prosody.Phraser
	options prosody.Options
	reading text.Options
	live    *live.Policy
	timing  *timing

	// With AutoLanguage, engine has the other languages' models, and told is the code
	// of this one's. Without, watcher may notice that the text is in another.
	engine    *Engine
	modelName string
	told      string
	watcher   *identify.Model
}

// Phraser checks a configuration and loads its model. A fault in the
// configuration is an *InputError.
func (e *Engine) Phraser(config Config) (*Phraser, error) {
	if config.Language == AutoLanguage {
		return e.autoPhraser(config)
	}
	model, err := e.find(PhrasingTask, config.Language, config.Model)
	if err != nil {
		return nil, err
	}
	if err := config.check(model); err != nil {
		return nil, err
	}
	reading, err := config.reading(model)
	if err != nil {
		return nil, err
	}
	phraser, err := model.phraser()
	if err != nil {
		return nil, err
	}
	var watcher *identify.Model
	if model.language == languages.All[0] { // A caller may not have thought about the default.
		if watcher, err = identify.Shipped(); err != nil {
			return nil, err
		}
	}
	options := config.options()
	timing := newTiming(config.Pauses, options.Rate)
	return &Phraser{
		model: model, phraser: phraser, options: options, timing: timing, live: config.livePolicy(timing), reading: reading,
		watcher: watcher,
	}, nil
}

// Model describes the model in use.
func (p *Phraser) Model() ModelInfo { return p.model.Info() }

// Text splits running text into sentences and phrases them. The spans of the
// phrasings cover all of the text, unless it has no words and so no phrasings.
// A Stream tells what was skipped even then.
func (p *Phraser) Text(ctx context.Context, running string) ([]Phrasing, error) {
	stream := p.Stream()
	phrasings, err := stream.Write(ctx, running)
	if err != nil {
		return nil, err
	}
	last, rest, err := stream.Flush(ctx)
	if err != nil {
		return nil, err
	}
	if phrasings = append(phrasings, last...); len(phrasings) > 0 {
		last := &phrasings[len(phrasings)-1]
		last.Span.End, last.Skipped = rest.End, append(last.Skipped, stream.Skipped()...)
	}
	return phrasings, nil
}

func (p *Phraser) word(token *text.Token) prosody.Word {
	word := prosody.NewWord(p.model.language, token.Text)
	word.Glued, word.Constraint = token.Glued, token.Constraint
	if token.Markup != nil && token.Markup.Unpunctuated && !token.EndsSentence {
		word.After = 0
	}
	return word
}

// analyse reuses the memory of spare.
func (p *Phraser) analyse(tokens []text.Token, spare []prosody.Word) *prosody.Sentence {
	s := &prosody.Sentence{Language: p.model.language, Words: slices.Grow(spare[:0], len(tokens))[:len(tokens)]}
	for i := range tokens {
		s.Words[i] = p.word(&tokens[i])
	}
	return s
}

func (p *Phraser) predict(ctx context.Context, s *prosody.Sentence, options prosody.Options) (prosody.Prediction, error) {
	if err := ctx.Err(); err != nil {
		return prosody.Prediction{}, err
	}
	text.BindNumbers(s)
	prediction, err := p.phraser.Phrase(ctx, s, options)
	if errors.Is(err, syntax.ErrNoParser) {
		return prediction, badInput("parse", "%v", err)
	}
	if err == nil && !p.model.can(method.Constraints) {
		constraints.Impose(s, options.MaxChars, &prediction)
	}
	return prediction, err
}

// phrasing joins the tokens of a sentence to the prediction for them.
func (p *Phraser) phrasing(tokens []text.Token, prediction *prosody.Prediction) Phrasing {
	phrasing := Phrasing{
		Words:             make([]Word, len(tokens)),
		EndsParagraph:     tokens[len(tokens)-1].EndsParagraph,
		HasProbabilities:  prediction.PMajor != nil,
		HasAccents:        prediction.PAccent != nil,
		HasLogProbability: prediction.HasLogProb,
		Fallback:          p.model.language.Fallback,
		Language:          p.told,
	}
	if markup := tokens[0].Markup; markup != nil {
		phrasing.OpenTags = markup.OpenTags.String()
	}
	if prediction.HasLogProb {
		phrasing.LogProbability, phrasing.ModelLogProbability = prediction.LogProb, prediction.LogProb-prediction.Bonus
	}
	for i := range tokens {
		token, word := &tokens[i], &phrasing.Words[i]
		*word = Word{
			Text: token.Text, Span: Span{token.Start, token.End}, Glued: token.Glued,
			Break: Break(prediction.Breaks[i]), PauseRequested: token.PauseRequested, PauseMS: token.PauseMS,
		}
		if token.Markup != nil {
			word.TaggedText, word.SSML = token.Markup.TaggedText, token.Markup.SSML
			phrasing.Skipped = appendSkipped(phrasing.Skipped, token.Markup.Skipped)
		}
		if phrasing.HasProbabilities {
			word.PBreak, word.PMajor = prediction.PBreak[i], prediction.PMajor[i]
		}
		if phrasing.HasAccents {
			word.PAccent = prediction.PAccent[i]
		}
		if word.Break != NoBreak && !token.PauseRequested && token.Text != "" {
			p.timing.pause(word, token, prediction, i)
		}
	}
	for _, parse := range prediction.Alternatives {
		breaks := make([]Break, len(parse.Breaks))
		for i, b := range parse.Breaks {
			breaks[i] = Break(b)
		}
		phrasing.Alternatives = append(phrasing.Alternatives, Alternative{breaks, parse.LogProb})
	}
	return phrasing
}

// wordless stands in for a prediction where there is only markup.
func wordless() *prosody.Prediction {
	return &prosody.Prediction{Phrasing: prosody.Phrasing{Breaks: []prosody.Break{prosody.End}}}
}
