package words

import (
	"regexp"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/caesura-tts/caesura/engine/internal/lang"
	"github.com/caesura-tts/caesura/engine/internal/text/chars"
	"github.com/caesura-tts/caesura/engine/internal/text/construct"
	"github.com/caesura-tts/caesura/engine/internal/text/markdown"
	"github.com/caesura-tts/caesura/engine/internal/text/reading"
)

// split cuts the text at a place in the run where words meet with no space: at a
// dash, at an ellipsis and between sentences.
func (s *Stage) split(text string, at int) {
	r := &s.run
	for text != "" {
		n, reason, skipped := s.firstPart(text)
		if n < len(text) && !r.mayCut(at+n) {
			n, skipped = len(text), false
		}
		w := r.word(text[:n], at)
		if w.spaced, s.spaced = s.spaced, false; skipped {
			s.skips.add(w.Span, reason)
			s.gap.Space = true
		} else {
			s.add(&w)
		}
		text, at = text[n:], at+n
	}
}

var addressPattern = regexp.MustCompile(`(https?://|ftp://|\bwww\.)\w[!-~]*`)

// firstPart is the length of the first word in text, or of what is to be skipped before it.
func (s *Stage) firstPart(text string) (n int, reason reading.Reason, skipped bool) {
	switch setting := s.run.setting; {
	case setting&markdown.Fenced != 0: // Lone brackets and the signs of comments are not read.
		return len(text), reading.Code, chars.Only(text, "{}()[];,") || s.width == 0 && chars.Only(text, "#/")
	case setting&markdown.Code != 0:
		return len(text), 0, false
	}
	if !s.Plain && s.Choices.Skips(reading.Citation) {
		if at := construct.PastedCitation(text); at != nil {
			if at[0] == 0 {
				return at[1], reading.Citation, true
			}
			text = text[:at[0]]
		}
	}
	if rest := strings.TrimLeft(text, chars.Pauses); !s.spaced && s.gap.Tagged && rest != text && unicode.IsLetter(chars.First(rest)) {
		return len(text) - len(rest), 0, false // "</emphasis>—not": the marks are the last word's
	}
	if s.Choices.Named(reading.LinkAddress) {
		if at := addressPattern.FindStringIndex(text); at != nil && at[0] == 0 {
			return len(strings.TrimRightFunc(text[:at[1]], func(r rune) bool { return r != '/' && chars.IsPunctuation(r) })), reading.LinkAddress, true
		} else if at != nil {
			text = text[:at[0]]
		}
	}
	if n = firstCut(s.Language, text); n == 0 || chars.IsAddress(chars.Head(text)) {
		n = len(text)
	}
	return n, 0, false
}

// firstCut is where the second word in text starts, or 0.
func firstCut(language *lang.Language, text string) int {
	wordStart, wordEnd := -1, -1
	for i, r := range text {
		if !chars.IsAlphanumeric(r) {
			continue
		}
		if wordStart < 0 {
			wordStart = i
		} else if i > wordEnd && divides(language, text[wordStart:wordEnd], text[wordEnd:i], text[i:]) {
			return wordEnd + len(strings.TrimRightFunc(text[wordEnd:i], opensWord))
		}
		wordEnd = i + utf8.RuneLen(r)
	}
	return 0
}

// opensWord knows what belongs to the word that it touches on its right.
func opensWord(r rune) bool {
	return chars.IsOpening(r) || strings.ContainsRune(`"'“‘$€£#`, r)
}

// divides says whether the marks between two runs of letters part two words.
func divides(language *lang.Language, before, marks, after string) bool {
	left, right := chars.Last(before), chars.First(after)
	switch {
	case marks == "'" || marks == "-" || marks == "’" || chars.IsDigit(left) && chars.IsDigit(right):
		return false
	case strings.ContainsAny(marks, "/\\="):
		return false
	case strings.ContainsAny(marks, "—―…") || strings.Contains(marks, "--") || strings.Contains(marks, "..."):
		return true
	case marks == "–": // "Berlin–Paris" is a range
		return unicode.IsLower(left) && unicode.IsLower(right) && unicode.IsLower(chars.First(before))
	}
	stop := strings.TrimRightFunc(marks, chars.IsCloser)
	return (stop == "." || chars.Only(stop, "!?")) && unicode.IsUpper(right) && lacksSpace(language, before, stop, chars.Head(after))
}

// lacksSpace tells "now.Found" from names such as "ASP.NET", "Jane.Doe" and
// "fmt.Println(x)".
func lacksSpace(language *lang.Language, before, stop, after string) bool {
	if len(before) > 64 {
		return false
	}
	if end := strings.IndexAny(after, ".!?"); end >= 0 && !unicode.IsLower(chars.First(after[end+1:])) {
		after = after[:end+1]
	}
	next := chars.ShapeOf(after)
	_, size := utf8.DecodeRuneInString(next.Core)
	if !chars.IsLowerWord(next.Core[size:]) || strings.Contains(next.Tail, "(") || len(next.Core) == size && !language.Writing.IsAlwaysCapital(next.Core) {
		return false
	}
	if stop != "." {
		return true
	}
	if strings.Contains(before, ".") || language.Writing.IsAbbreviation(lang.Fold(before)) {
		return false
	}
	return chars.IsLowerWord(before) && strings.ContainsAny(before, language.Writing.Vowels) || next.Opens(language, false)
}
