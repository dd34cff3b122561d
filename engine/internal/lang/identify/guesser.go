package identify

import (
	"slices"
	"unicode"
)

// Guess is the likeliest language of the words so far.
type Guess struct {
	// Code is empty for the zero Guess.
	Code string
	// Final says that more words will not change it.
	Final bool
	// Unexpected says that the words are plainly not in the expected language.
	Unexpected bool
}

const (
	// The log-odds by which a paragraph is expected to go on in the language before it.
	continuity = 3
	// A language is plainly ruled out when it is so far behind, after so many words.
	plainLead, plainWords = 9, 3
	// A guess is final when all others are, after enoughWords, or else after mostWords.
	enoughWords, mostWords = 6, 40
	// Japanese seldom goes so many characters with no kana.
	plainHan = 10
	// Names and terms in Latin letters stand in every other script, and seldom the
	// other way round. So a word in another script counts for this many.
	foreignWord = 2.5
)

// scripts lists those that name their language. A Chinese, Japanese or Thai letter
// counts as a part of a word.
var scripts = [...]struct {
	letters *unicode.RangeTable
	code    string
	part    float32
}{
	{unicode.Han, "zh", 0.6}, {unicode.Hiragana, "ja", 0.4}, {unicode.Katakana, "ja", 0.3}, {unicode.Hangul, "ko", 0},
	{unicode.Arabic, "ar", 0}, {unicode.Devanagari, "hi", 0}, {unicode.Greek, "el", 0}, {unicode.Hebrew, "he", 0},
	{unicode.Thai, "th", 0.25}, {unicode.Lao, "lo", 0.25}, {unicode.Khmer, "km", 0.25}, {unicode.Myanmar, "my", 0.25},
	{unicode.Georgian, "ka", 0}, {unicode.Armenian, "hy", 0}, {unicode.Bengali, "bn", 0}, {unicode.Gujarati, "gu", 0},
	{unicode.Gurmukhi, "pa", 0}, {unicode.Tamil, "ta", 0}, {unicode.Telugu, "te", 0}, {unicode.Kannada, "kn", 0},
	{unicode.Malayalam, "ml", 0}, {unicode.Sinhala, "si", 0}, {unicode.Ethiopic, "am", 0}, {unicode.Tibetan, "bo", 0.25},
}

const han, hiragana, katakana = 0, 1, 2

// Guesser follows one text. What it says depends only on the words that it was given.
type Guesser struct {
	model *Model
	guess Guess
	// expected is the language of the paragraph before, or the default.
	expected string
	evidence
}

// evidence is that of one paragraph.
type evidence struct {
	words int
	// latin and cyrillic count words, and each has the scores of its own.
	latin, cyrillic     float32
	inLatin, inCyrillic scores
	inScript            [len(scripts)]float32
}

// Guesser starts a text that is expected to be in the given language.
func (m *Model) Guesser(expected string) Guesser {
	return Guesser{model: m, guess: Guess{Code: expected}, expected: expected}
}

// Guess is the last that Add returned.
func (g *Guesser) Guess() Guess { return g.guess }

// Restart forgets the words so far, as at a new paragraph.
func (g *Guesser) Restart(expected string) { *g = g.model.Guesser(expected) }

// Add takes the next word, with its punctuation.
func (g *Guesser) Add(word string) Guess {
	if g.guess.Final {
		return g.guess
	}
	g.weigh(word)
	g.words++
	code, words, lead := g.likeliest()
	g.guess = Guess{
		Code:       code,
		Final:      lead.overNext >= plainLead && words >= enoughWords || g.words >= mostWords,
		Unexpected: code != g.expected && lead.overExpected >= plainLead && words >= plainWords,
	}
	return g.guess
}

func (g *Guesser) weigh(word string) {
	latin, cyrillic, spaced := false, false, -1
	for _, r := range word {
		switch {
		case !unicode.IsLetter(r):
		case r < 0x370 || unicode.Is(unicode.Latin, r):
			latin = true
		case unicode.Is(unicode.Cyrillic, r):
			cyrillic = true
		default:
			for i := range scripts {
				if unicode.Is(scripts[i].letters, r) {
					if g.inScript[i] += scripts[i].part; scripts[i].part == 0 {
						spaced = i
					}
					break
				}
			}
		}
	}
	switch {
	case spaced >= 0:
		g.inScript[spaced]++
	case cyrillic:
		g.cyrillic++
		g.model.add(&g.inCyrillic, word, g.words == 0)
	case latin:
		g.latin++
		g.model.add(&g.inLatin, word, g.words == 0)
	}
}

// leads are in log-odds.
type leads struct{ overNext, overExpected float32 }

var byScript = leads{plainLead, plainLead}

// likeliest gives a language, the words in its script, and how far ahead it is.
func (g *Guesser) likeliest() (code string, words float32, lead leads) {
	counts := g.inScript
	kana := counts[hiragana] + counts[katakana]
	counts[han], counts[hiragana], counts[katakana] = counts[han]+kana, 0, 0
	most := slices.Max(counts[:])
	switch {
	case most == 0 && g.latin == 0 && g.cyrillic == 0:
		return g.expected, 0, leads{}
	case g.latin >= foreignWord*max(most, g.cyrillic):
		code, lead = g.leader(&g.inLatin)
		return code, g.latin, lead
	case g.cyrillic >= most:
		code, lead = g.leader(&g.inCyrillic)
		return code, g.cyrillic, leads{lead.overNext, plainLead}
	case counts[han] < most:
		return scripts[slices.Index(counts[:], most)].code, most, byScript
	case kana > 0:
		return "ja", most, byScript
	case most >= plainHan*scripts[han].part:
		return "zh", most, byScript
	case g.expected == "ja":
		return "ja", most, leads{}
	}
	return "zh", most, leads{overExpected: plainLead}
}

func (g *Guesser) leader(sums *scores) (code string, lead leads) {
	const lowest = -1e9
	var best, second, expected float32 = lowest, lowest, lowest
	for i, language := range g.model.languages {
		score := sums[i]
		if language == g.expected {
			score += continuity
			expected = score
		}
		if score > best {
			code, best, second = language, score, best
		} else {
			second = max(second, score)
		}
	}
	return code, leads{best - second, best - expected}
}
