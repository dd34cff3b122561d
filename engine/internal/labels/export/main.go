// Command export writes a corpus, a treebank or plain text as JSON lines for
// scripts/teacher, so that the teacher's words and labels are the engine's own.
//
// Usage: go run ./engine/internal/labels/export LANGUAGE FILE
//
// A .txt file has a paragraph a line, and a .lines file a sentence a line.
package main

import (
	"bufio"
	"encoding/json"
	"errors"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"strings"

	"github.com/caesura-tts/caesura/engine/corpus"
	"github.com/caesura-tts/caesura/engine/internal/labels/levels"
	"github.com/caesura-tts/caesura/engine/internal/lang"
	"github.com/caesura-tts/caesura/engine/internal/lang/languages"
	"github.com/caesura-tts/caesura/engine/internal/prosody"
	"github.com/caesura-tts/caesura/engine/internal/syntax/treebank"
	"github.com/caesura-tts/caesura/engine/internal/text"
)

// sentence has one entry a word in each list, which is null or empty where unknown.
type sentence struct {
	ID      string                `json:"id"`
	Words   []string              `json:"words"`
	Values  map[string][]*float64 `json:"values"`
	Classes map[string][]string   `json:"classes"`
	// Punctuated is for corpora alone.
	Punctuated []bool `json:"punctuated,omitempty"`
	// Unspaced says that the words are characters, with no spaces between.
	Unspaced bool `json:"unspaced,omitempty"`
}

func newSentence(id string, words []string) sentence {
	return sentence{ID: id, Words: words, Values: map[string][]*float64{}, Classes: map[string][]string{}}
}

func (s sentence) set(name string, word int, value float64) {
	if s.Values[name] == nil {
		s.Values[name] = make([]*float64, len(s.Words))
	}
	s.Values[name][word] = &value
}

func (s sentence) mark(name string, word int, holds bool) {
	if s.set(name, word, 0); holds {
		s.set(name, word, 1)
	}
}

func main() {
	if err := run(os.Args[1:]); err != nil {
		fmt.Fprintln(os.Stderr, "export:", err)
		os.Exit(1)
	}
}

func run(args []string) error {
	if len(args) != 2 {
		return errors.New("usage: export LANGUAGE FILE")
	}
	language, err := languages.Find(args[0])
	if err != nil {
		return err
	}
	read := fromCorpus
	switch filepath.Ext(args[1]) {
	case ".conllu":
		read = fromTreebank
	case ".txt":
		read = fromText
	case ".lines":
		read = fromLines
	}
	sentences, err := read(language, args[1])
	if err != nil {
		return err
	}
	out := bufio.NewWriter(os.Stdout)
	for _, s := range sentences {
		if language.Unspaced {
			s = s.byCharacters(filepath.Ext(args[1]) == ".conllu")
		}
		if err := json.NewEncoder(out).Encode(s); err != nil {
			return err
		}
	}
	return out.Flush()
}

func fromCorpus(language *lang.Language, path string) ([]sentence, error) {
	c, err := corpus.OpenIn(language.Code, path)
	if err != nil {
		return nil, err
	}
	var sentences []sentence
	for _, labelled := range levels.Label(language, []*corpus.Corpus{c}) {
		s := newSentence(labelled.Source.ID, labelled.Source.Texts())
		for i, word := range labelled.Source.Words {
			s.Punctuated = append(s.Punctuated, labelled.Punctuated(i))
			if notes := labelled.Source.Annotations; notes != nil && notes[i].Prominence != corpus.Missing {
				s.mark("accent", i, notes[i].Prominence > 0)
				s.mark("strong_accent", i, notes[i].Prominence > 1)
			}
			switch paused := word.Break == corpus.Pause || word.Break == corpus.Major; {
			case word.Break == corpus.SentenceEnd || word.Break == corpus.Unknown || word.Votes != corpus.Missing:
			default:
				s.mark("pause", i, paused)
				if lengthening := labelled.Lengthening[i]; !math.IsNaN(lengthening) {
					s.set("lengthening", i, min(max(lengthening, -3), 3)/2)
				}
				if labelled.HasMinors && !paused {
					s.mark("minor", i, labelled.Breaks[i] == prosody.Minor)
				}
			}
		}
		sentences = append(sentences, s)
	}
	return sentences, nil
}

func fromTreebank(_ *lang.Language, path string) ([]sentence, error) {
	data, err := os.ReadFile(path)
	if err != nil {
		return nil, err
	}
	trees, err := treebank.ParseCoNLLU(string(data))
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	var sentences []sentence
	for _, tree := range trees {
		words := tree.Words()
		if len(words) < 2 {
			continue
		}
		s := newSentence("", treebank.Texts(words))
		for i, bond := range tree.Bonds(words)[:len(words)-1] {
			s.mark("bound", i, bond != treebank.Unbound)
		}
		for _, roles := range tree.Roles(words) {
			for role, name := range treebank.RoleNames {
				s.Classes[name] = append(s.Classes[name], roles[role])
			}
		}
		sentences = append(sentences, s)
	}
	return sentences, nil
}

// fromText reads a paragraph a line.
func fromText(language *lang.Language, path string) ([]sentence, error) {
	return scan(text.Options{Language: language, Plain: true}, path)
}

// fromLines reads a sentence a line, for a language that has no segmenter yet.
func fromLines(language *lang.Language, path string) ([]sentence, error) {
	if !language.Unspaced {
		return scan(text.Options{Language: language, Plain: true, OneSentence: true}, path)
	}
	data, err := os.ReadFile(path)
	var sentences []sentence
	for line := range strings.Lines(string(data)) {
		sentences = append(sentences, newSentence("", strings.Fields(line)))
	}
	return sentences, err
}

func scan(options text.Options, path string) ([]sentence, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	var sentences []sentence
	lines := bufio.NewScanner(file)
	lines.Buffer(nil, 1<<24)
	for lines.Scan() {
		scanner := text.NewScanner(options)
		tokens, err := scanner.Write(nil, lines.Text())
		if err == nil {
			tokens, err = scanner.Flush(tokens)
		}
		if err != nil {
			return nil, fmt.Errorf("%s: %w", path, err)
		}
		var words []string
		for _, token := range tokens {
			if words = append(words, token.Text); token.EndsSentence {
				sentences, words = append(sentences, newSentence("", words)), nil
			}
		}
	}
	return sentences, lines.Err()
}
