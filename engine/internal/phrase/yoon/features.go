package yoon

import (
	"strconv"

	"github.com/caesura-tts/caesura/engine/internal/prosody"
	"github.com/caesura-tts/caesura/engine/internal/syntax"
	"github.com/caesura-tts/caesura/engine/internal/syntax/chunk"
)

// The columns of the paper's Table 1, and then ours.
const (
	wordColumn = iota
	wordsToEnd
	syllables
	phones
	stress
	partOfSpeech
	phraseType
	wordsToPhraseEnd
	relation
	entityType
	wordsToEntityEnd
	punctuation

	numFeatures
)

// window is a word and one on each side.
const window = 3

// Row holds a word's features. One that does not apply is empty.
type Row [numFeatures]string

// Boundary stands between sentences.
var Boundary = func() (r Row) {
	for f := range r {
		r[f] = "#"
	}
	return r
}()

// unknowable is a value that no instance in memory has.
const unknowable = "\x00"

var phraseTypes = map[chunk.Kind]string{
	chunk.Noun: "NP", chunk.Name: "NP", chunk.Pronoun: "NP",
	chunk.Verb: "VP", chunk.Auxiliary: "VP", chunk.Infinitive: "VP",
	chunk.Adjective: "AP", chunk.Adverb: "AVP", chunk.Preposition: "P", chunk.Particle: "PRT",
}

// Shallow is a sentence with its tags and chunks.
type Shallow struct {
	*prosody.Sentence
	tags   []string
	Chunks []chunk.Chunk
}

func Analyse(s *prosody.Sentence) (*Shallow, error) {
	tags, err := syntax.Tags(s)
	if err != nil {
		return nil, err
	}
	chunks, err := chunk.Find(s, tags)
	return &Shallow{s, tags, chunks}, err
}

// Annotator finds the features of Table 1.
type Annotator struct {
	Relations, Entities Labeller
	punctuation         bool
}

func (a *Annotator) Rows(sentence *prosody.Sentence) ([]Row, error) {
	s, err := Analyse(sentence)
	if err != nil {
		return nil, err
	}
	rows := make([]Row, len(s.Words))
	entities := a.Entities.Label(s)
	toEntityEnd := 0
	for i := len(rows) - 1; i >= 0; i-- {
		rows[i] = a.wordFeatures(s, i)
		if i+1 == len(rows) || entities[i+1] != entities[i] || s.Punctuated(i) {
			toEntityEnd = 0
		}
		if toEntityEnd++; entities[i] != "" {
			rows[i][entityType], rows[i][wordsToEntityEnd] = entities[i], strconv.Itoa(toEntityEnd)
		}
	}
	for k, role := range a.Relations.Label(s) {
		c := s.Chunks[k]
		for i := c.Start; i < c.End; i++ {
			rows[i][phraseType], rows[i][wordsToPhraseEnd], rows[i][relation] = phraseTypes[c.Kind], strconv.Itoa(c.End-i), role
		}
	}
	return rows, nil
}

func (a *Annotator) wordFeatures(s *Shallow, i int) Row {
	w := &s.Words[i]
	sound := s.Language.Pronounce(w.Lower)
	r := Row{
		wordColumn: w.Lower, wordsToEnd: strconv.Itoa(len(s.Words) - i), partOfSpeech: s.tags[i],
		syllables: strconv.Itoa(s.Syllables(i)), phones: strconv.Itoa(sound.Phones), stress: strconv.Itoa(sound.Stress),
	}
	if s.Open {
		r[wordsToEnd] = unknowable
	}
	if a.punctuation && s.Punctuated(i) && i+1 < len(s.Words) {
		r[punctuation] = ";"
		if s.MarksAt(i)&prosody.Pausing == prosody.Comma {
			r[punctuation] = ","
		}
	}
	return r
}
