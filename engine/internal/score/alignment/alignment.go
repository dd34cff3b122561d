// Package alignment matches a recognizer's words with a candidate's, which may
// be cut, spelled or heard differently.
package alignment

import (
	"fmt"
	"slices"
	"strings"
	"unicode"

	"golang.org/x/text/width"

	"github.com/caesura-tts/caesura/engine/internal/lang"
	"github.com/caesura-tts/caesura/engine/internal/prosody"
	"github.com/caesura-tts/caesura/engine/internal/syntax/treebank"
)

const (
	// maxRun is the most words on one side that can stand for a word or a few on
	// the other, as those of a long number do.
	maxRun = 12
	// maxMisheard is the longest run of words that may be quite unlike the candidate's.
	maxMisheard = 3
	// A recognizer may add two words in a row, or drop one.
	maxAdded, maxDropped = 2, 1
	// charactersPerWord widens those limits in a script with no spaces, where one word
	// can be a single Chinese character or several kana.
	charactersPerWord = 2
)

// Word is one that a recognizer heard.
type Word struct {
	text, key      string
	position       int
	startMS, endMS float64
}

// Transcript is the words that were heard, in order.
type Transcript []Word

// Add appends the word at some position of the caller's list. It leaves out what
// is only punctuation, whose time then counts as silence. The characters of a script
// with no spaces share their word's time.
func (t *Transcript) Add(position int, text string, startMS, endMS float64) {
	pieces := characters(strings.TrimSpace(text))
	for i, piece := range pieces {
		end := endMS
		if left := len(pieces) - i; left > 1 {
			end = startMS + (endMS-startMS)/float64(left)
		}
		if key := keyOf(piece); key != "" {
			*t = append(*t, Word{piece, key, position, startMS, end})
		}
		startMS = end
	}
}

// keyOf keeps what is pronounced, in lower case and the usual width. Katakana
// become hiragana, since recognizers write many words in either.
func keyOf(text string) string {
	return strings.Map(func(c rune) rune {
		if 'ァ' <= c && c <= 'ヶ' {
			return c - 'ァ' + 'ぁ'
		}
		if unicode.In(c, unicode.Letter, unicode.Number, unicode.Sc) || strings.ContainsRune("&%+=@§°×", c) {
			return c
		}
		return -1
	}, lang.Fold(width.Fold.String(text)))
}

// place counts the words of the candidate and of the transcript.
type place struct{ written, heard int }

// block is a run of the candidate's words and the run that was heard for them.
// Either may be empty.
type block struct{ start, end place }

type aligner struct {
	// sentence is in characters where its script has no spaces, and owners gives the
	// candidate's word for each of its own.
	sentence   *prosody.Sentence
	owners     []int
	keys       []string
	transcript Transcript
}

func newAligner(s *prosody.Sentence, t Transcript) *aligner {
	s, owners := inCharacters(s)
	a := &aligner{s, owners, make([]string, len(s.Words)), t}
	for i := range s.Words {
		a.keys[i] = keyOf(s.Words[i].Core)
	}
	return a
}

// align covers both sides with blocks, from left to right.
func (a *aligner) align() ([]block, error) {
	var blocks, unlike []block
	misheard := 0
	for at := (place{}); !a.atEnd(at); at = blocks[len(blocks)-1].end {
		end, found := a.match(at)
		if !found {
			if end, found = a.nextMatch(at); !found {
				return nil, a.mismatch(block{at, place{len(a.keys), len(a.transcript)}})
			}
			if b := (block{at, end}); !a.alike(b) {
				written, heard := b.sizes()
				if n := a.unitsPerWord(b); max(written, heard) > n*maxMisheard || heard-written > n*maxAdded || written-heard > n*maxDropped {
					return nil, a.mismatch(b)
				}
				unlike, misheard = append(unlike, b), misheard+max(written, 1)
			}
		}
		blocks = append(blocks, block{at, end})
	}
	if misheard == len(a.keys) || misheard > max(len(a.keys)/3, a.unitsPerWord(block{end: place{written: len(a.keys)}})) {
		return nil, fmt.Errorf("too many words differ, starting where %w", a.mismatch(unlike[0]))
	}
	return blocks, nil
}

// unitsPerWord is above 1 if either side of a block is in characters.
func (a *aligner) unitsPerWord(b block) int {
	inCharacters := func(key string) bool { return strings.ContainsFunc(key, treebank.IsUnspaced) }
	if slices.ContainsFunc(a.keys[b.start.written:b.end.written], inCharacters) ||
		slices.ContainsFunc(a.transcript[b.start.heard:b.end.heard], func(w Word) bool { return inCharacters(w.key) }) {
		return charactersPerWord
	}
	return 1
}

func (b block) sizes() (written, heard int) {
	return b.end.written - b.start.written, b.end.heard - b.start.heard
}

func (a *aligner) atEnd(at place) bool { return at == place{len(a.keys), len(a.transcript)} }

// match finds the shortest runs from a place that spell the same, as "well-known"
// and "well", "-known" do.
func (a *aligner) match(from place) (end place, found bool) {
	var written, heard string // what each side has beyond the other
	for end = from; end.written-from.written <= maxRun && end.heard-from.heard <= maxRun; {
		if written == "" && end.written < len(a.keys) {
			written, end.written = a.keys[end.written], end.written+1
			if written == "" && heard == "" { // a sign that nobody reads aloud
				return end, true
			}
		} else if written == "" {
			break
		}
		if heard == "" {
			if end.heard == len(a.transcript) {
				break
			}
			heard, end.heard = a.transcript[end.heard].key, end.heard+1
		}
		common := min(len(written), len(heard))
		if written[:common] != heard[:common] {
			break
		}
		if written, heard = written[common:], heard[common:]; written == "" && heard == "" {
			return end, true
		}
	}
	return from, false
}

// nextMatch finds where the two sides agree again. It takes the nearest place
// with the fewest words left unpaired. Since a word such as "and" recurs, it wants
// two matches in a row where the runs differ in length.
func (a *aligner) nextMatch(from place) (best place, found bool) {
	const loneMatchCost = 8
	least := 0
	for written := 0; written <= min(maxRun, len(a.keys)-from.written); written++ {
		for heard := 0; heard <= min(maxRun, len(a.transcript)-from.heard); heard++ {
			cost := 2*max(written, heard) - min(written, heard)
			if found && cost >= least {
				continue
			}
			at := place{from.written + written, from.heard + heard}
			next, matches := a.match(at)
			if !matches && !a.atEnd(at) {
				continue
			}
			if _, again := a.match(next); written != heard && !again && !a.atEnd(next) {
				cost += loneMatchCost
			}
			if !found || cost < least {
				best, least, found = at, cost, true
			}
		}
	}
	return best, found
}

// alike says whether the two sides of a block could be the same speech: digits
// and words of about their spoken length, or words that share half their letters.
func (a *aligner) alike(b block) bool {
	var written, heard strings.Builder
	for _, key := range a.keys[b.start.written:b.end.written] {
		written.WriteString(key)
	}
	for _, word := range a.transcript[b.start.heard:b.end.heard] {
		heard.WriteString(word.key)
	}
	if strings.ContainsFunc(written.String()+heard.String(), func(c rune) bool { return !unicode.IsLetter(c) }) {
		writtenSizes, heardSizes := a.syllables(b)
		x, y := sum(writtenSizes), sum(heardSizes)
		return 3*min(x, y) >= max(x, y)
	}
	return similarity([]rune(written.String()), []rune(heard.String())) >= 0.5
}

func (a *aligner) syllables(b block) (written, heard []float64) {
	for i := b.start.written; i < b.end.written; i++ {
		written = append(written, float64(a.sentence.Syllables(i)))
	}
	for _, word := range a.transcript[b.start.heard:b.end.heard] {
		heard = append(heard, float64(a.sentence.Language.Syllables(prosody.NewWord(a.sentence.Language, word.text).Lower)))
	}
	return written, heard
}

func sum(values []float64) (total float64) {
	for _, value := range values {
		total += value
	}
	return total
}

// similarity is 2·|longest common subsequence| / (|a| + |b|). Only the start of a
// long text can be common, which bounds the work.
func similarity(a, b []rune) float64 {
	const maxLetters = 48
	var row [maxLetters + 1]int
	columns := min(len(b), maxLetters)
	for i := range min(len(a), maxLetters) {
		diagonal := 0
		for j := range columns {
			if a[i] == b[j] {
				diagonal++
			}
			diagonal, row[j+1] = row[j+1], max(diagonal, row[j], row[j+1])
		}
	}
	return 2 * float64(row[columns]) / float64(len(a)+len(b))
}

// mismatch says where a block starts on both sides, and what each has there.
func (a *aligner) mismatch(b block) error {
	const quoted = 6
	var written, heard []string
	for i := b.start.written; i < min(b.end.written, b.start.written+quoted); i++ {
		written = append(written, a.sentence.Words[i].Core)
	}
	for _, word := range a.transcript[b.start.heard:min(b.end.heard, b.start.heard+quoted)] {
		heard = append(heard, word.text)
	}
	quote := func(words []string) string {
		if len(words) == 0 {
			return "nothing"
		}
		return fmt.Sprintf("%.120q", strings.Join(words, " "))
	}
	position := a.transcript[len(a.transcript)-1].position + 1
	if b.start.heard < len(a.transcript) {
		position = a.transcript[b.start.heard].position
	}
	word := a.owners[len(a.owners)-1] + 1
	if b.start.written < len(a.owners) {
		word = a.owners[b.start.written]
	}
	return fmt.Errorf("the candidate has %s at word %d, but %s was heard at word_times[%d]",
		quote(written), word+1, quote(heard), position)
}
