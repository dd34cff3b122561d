package wire

import (
	"fmt"

	"github.com/caesura-tts/caesura/engine"
	caesurav1 "github.com/caesura-tts/caesura/gen/go/caesura/v1"
)

// SentenceMessage gives the message for a sentence, with no id.
func SentenceMessage(s engine.Sentence) *caesurav1.Sentence {
	m := &caesurav1.Sentence{Text: s.Text, Parse: s.Parse}
	for _, word := range s.Words {
		m.Words = append(m.Words, &caesurav1.InputWord{
			Text: word.Text, Punctuation: word.Punctuation, PartOfSpeech: word.PartOfSpeech,
			Syllables: count(word.Syllables), Constraint: caesurav1.Constraint(word.Constraint),
		})
	}
	return m
}

var engineConstraints = map[caesurav1.Constraint]engine.Constraint{
	caesurav1.Constraint_CONSTRAINT_UNSPECIFIED: engine.Unconstrained,
	caesurav1.Constraint_CONSTRAINT_FORBID:      engine.Forbid,
	caesurav1.Constraint_CONSTRAINT_FORCE_BREAK: engine.ForceBreak,
	caesurav1.Constraint_CONSTRAINT_FORCE_MAJOR: engine.ForceMajor,
}

// Sentence undoes SentenceMessage. A fault in the message is an *engine.InputError.
func Sentence(given *caesurav1.Sentence) (engine.Sentence, error) {
	sentence := engine.Sentence{Text: given.GetText(), Parse: given.GetParse(), Words: make([]engine.InputWord, len(given.GetWords()))}
	for i, word := range given.GetWords() {
		constraint, known := engineConstraints[word.GetConstraint()]
		if !known {
			return sentence, badField(fmt.Sprintf("words[%d].constraint", i), "%d is not a constraint", word.GetConstraint())
		}
		if word.Syllables != nil && word.GetSyllables() == 0 {
			return sentence, explicitZero(fmt.Sprintf("words[%d].syllables", i))
		}
		sentence.Words[i] = engine.InputWord{
			Text: word.GetText(), Punctuation: word.Punctuation, PartOfSpeech: word.GetPartOfSpeech(),
			Syllables: int(word.GetSyllables()), Constraint: constraint,
		}
	}
	return sentence, nil
}
