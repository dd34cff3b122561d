package pronouncetrain

import (
	"fmt"
	"strings"

	"github.com/caesura-tts/caesura/engine/internal/lang"
	"github.com/caesura-tts/caesura/engine/internal/model/learning"
)

// maxEntry bounds a word's letters and its phones, since learning its stress
// takes time for each syllable.
const maxEntry = 100

// entry is a word with its first pronunciation. Stress is 0 if none is marked.
type entry struct {
	word string
	lang.Pronunciation
}

// readLexicon reads lines such as "water W AO1 T ER0". It passes over variants
// such as "a(2)" and over words with digits, stops or hyphens, which the
// engine takes apart before it asks the model.
func readLexicon(files []learning.File) ([]entry, error) {
	var entries []entry
	seen := map[string]bool{}
	for _, file := range files {
		number := 0
		for line := range strings.Lines(file.Text) {
			number++
			line, _, _ = strings.Cut(line, "#")
			fields := strings.Fields(line)
			if len(fields) == 0 || strings.HasPrefix(line, ";;;") {
				continue
			}
			e, err := readEntry(fields)
			if err != nil {
				return nil, fmt.Errorf("%s:%d: %w", file.Name, number, err)
			}
			if e.Syllables > 0 && !seen[e.word] && strings.Trim(e.word, "abcdefghijklmnopqrstuvwxyz'") == "" {
				seen[e.word] = true
				entries = append(entries, e)
			}
		}
	}
	return entries, nil
}

func readEntry(fields []string) (entry, error) {
	word, phones := fields[0], fields[1:]
	if len(phones) == 0 {
		return entry{}, fmt.Errorf(`%.40q has no phones: a line reads "water W AO1 T ER0"`, word)
	}
	if len(word) > maxEntry || len(phones) > maxEntry {
		return entry{}, fmt.Errorf("%.40q is longer than the limit of %d letters or phones", word, maxEntry)
	}
	e := entry{word: strings.ToLower(word), Pronunciation: lang.Pronunciation{Phones: len(phones)}}
	for _, phone := range phones {
		// Only vowels carry a digit, and 1 is primary stress.
		digit := phone[len(phone)-1]
		if '0' <= digit && digit <= '2' {
			e.Syllables++
		}
		if digit == '1' && e.Stress == 0 {
			e.Stress = e.Syllables
		}
	}
	return e, nil
}
