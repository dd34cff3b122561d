// Package lang says what the engine must know about a language. Each language
// is a folder below this one and a line in package languages.
package lang

import "slices"

// Class is a word class found by table look-up (Ostendorf and Veilleux 1994,
// section 3.2).
type Class uint8

// The word classes. All but Content are function words.
const (
	Content Class = iota
	Conjunction
	Auxiliary
	Determiner
	Preposition
	Pronoun
	General // quantifiers and function-like adverbs

	NumClasses = int(General) + 1
)

// Pronunciation is the size and shape of a spoken word.
type Pronunciation struct {
	Syllables int // at least 1
	Phones    int
	Stress    int // the syllable with primary stress, from 1
}

// CutContext is how many characters Language.StartsWord sees on each side.
const CutContext = 3

// Language is immutable and safe for concurrent use. Its functions take a word
// in lower case, with straight apostrophes and no punctuation around it.
type Language struct {
	Code string
	// Aliases are its three-letter codes.
	Aliases []string
	Name    string
	// Methods lists the IDs of the methods that work in the language. Each one
	// that learns has a shipped model, <ID>-<Code>.model.
	Methods []string
	// Fallback marks the stand-in for languages that have no folder.
	Fallback bool
	// Declared says that it has no lists of words. Class then knows no function
	// word, and its phraser reads more of each word's letters instead.
	Declared bool

	Class func(word string) Class
	// TagClass is the class of a part-of-speech tag, and whether the tag is known.
	TagClass func(tag string) (Class, bool)
	// WideTags lists, by class, the tags of other classes that its words also
	// take. Such a tag does not overrule the word's class.
	WideTags [NumClasses][]string
	// Syllables counts numbers, dates and addresses at their spoken length.
	Syllables func(word string) int
	Pronounce func(word string) Pronunciation

	// Particles can complete a verb, as in "give up".
	Particles WordSet
	// Genitives can begin a genitive after its noun, as in "das Haus des Vaters".
	Genitives WordSet

	// WordLength is how long its words take to say, as a multiple of English ones.
	// Settings that count words are scaled by it. 0 is 1.
	WordLength float64
	// Unspaced says that no spaces show where its words end.
	Unspaced bool
	// StartsWord is nil unless the language has a model for that. It says
	// whether a word starts between two runs of characters, each CutContext long
	// unless the text between spaces ends sooner.
	StartsWord func(before, after []rune) bool

	Writing *Writing
	Syntax  Syntax
}

// Offers says whether a method works in the language.
func (l *Language) Offers(methodID string) bool { return slices.Contains(l.Methods, methodID) }
