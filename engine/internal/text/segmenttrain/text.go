package segmenttrain

import (
	"fmt"
	"path/filepath"
	"regexp"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/caesura-tts/caesura/engine/internal/lang"
	"github.com/caesura-tts/caesura/engine/internal/model/learning"
	"github.com/caesura-tts/caesura/engine/internal/syntax/treebank"
	"github.com/caesura-tts/caesura/engine/internal/text/segment"
)

// A passage is running text in units: sentences or, in unlabelled text, paragraphs.
type passage []string

func isCoNLLU(file learning.File) bool { return strings.EqualFold(filepath.Ext(file.Name), ".conllu") }

// readSentences takes CoNLL-U, or plain text with a sentence a line.
func readSentences(file learning.File) ([]passage, error) {
	switch {
	case strings.EqualFold(filepath.Ext(file.Name), ".txt"):
		return []passage{readLines(file)}, nil
	case !isCoNLLU(file):
		return nil, fmt.Errorf("%s: give a .conllu file, or a .txt file with one sentence a line", file.Name)
	}
	paragraphs, found := []passage{nil}, false
	for line := range strings.Lines(file.Text) {
		if sentence, ok := strings.CutPrefix(line, "# text = "); ok {
			paragraphs[len(paragraphs)-1], found = append(paragraphs[len(paragraphs)-1], sentence), true
		} else if strings.HasPrefix(line, "# newpar") || strings.HasPrefix(line, "# newdoc") {
			paragraphs = append(paragraphs, nil)
		}
	}
	if !found {
		return nil, fmt.Errorf(`%s: no sentence has a "# text = " line`, file.Name)
	}
	return paragraphs, nil
}

func readLines(file learning.File) passage { return strings.Split(file.Text, "\n") }

// unitWord is a word with its punctuation, as the scanner would give it.
type unitWord struct {
	text     string
	endsUnit bool
}

var citation = regexp.MustCompile(` ?\[[0-9]+\]`)

func (p passage) words() []unitWord {
	var words []unitWord
	waiting := ""
	for _, unit := range p {
		if strings.Contains(unit, "[") {
			unit = citation.ReplaceAllString(unit, "")
		}
		for field := range strings.FieldsSeq(unit) {
			first, _ := utf8.DecodeRuneInString(field)
			switch _, core, _ := segment.Cut(field); {
			case core != "":
				words, waiting = append(words, unitWord{text: waiting + field}), ""
			case len(words) == 0 || len(field) == utf8.RuneLen(first) && unicode.In(first, unicode.Ps, unicode.Pi):
				waiting = field + " "
			default:
				words[len(words)-1].text += " " + field
			}
		}
		if len(words) > 0 {
			words[len(words)-1].endsUnit = true
		}
	}
	return words
}

// counter gathers the lexicon.
type counter map[string]*segment.Counts

func (c counter) of(word string) *segment.Counts {
	word = lang.Fold(word)
	if c[word] == nil {
		c[word] = &segment.Counts{}
	}
	return c[word]
}

func (c counter) addText(words []unitWord) {
	afterEnd, afterWord := true, false
	for _, w := range words {
		lead, core, tail := segment.Cut(w.text)
		first, _ := utf8.DecodeRuneInString(core)
		if unicode.IsLetter(first) {
			counts := c.of(core)
			switch {
			case !unicode.IsUpper(first):
				counts.Lower++
			case afterEnd:
				counts.Initial++
			case afterWord && lead == "":
				counts.Medial++
			}
			if strings.HasPrefix(tail, ".") {
				counts.Dotted++
			} else {
				counts.Bare++
			}
		}
		// A full stop after a short word may be an abbreviation's.
		afterEnd = w.endsUnit || strings.ContainsAny(tail, "!?") || tail == "." && len(core) > 4 && unicode.IsLower(first)
		afterWord = tail == "" || tail == ","
	}
}

func (c counter) addVerbs(file learning.File) error {
	sentences, err := treebank.ParseCoNLLU(file.Text)
	if err != nil {
		return fmt.Errorf("%s: %w", file.Name, err)
	}
	for _, s := range sentences {
		for _, token := range s.Tokens {
			counts := c.of(token.Form)
			counts.Tagged++
			if form := treebank.Attribute(token.Feats, "VerbForm"); form == "Fin" || form == "Inf" {
				counts.Verb++
			}
		}
	}
	return nil
}
