package construct

import (
	"errors"
	"fmt"
	"math"
	"regexp"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/caesura-tts/caesura/engine/internal/lang"
	"github.com/caesura-tts/caesura/engine/internal/text/chars"
	"github.com/caesura-tts/caesura/engine/internal/text/reading"
	"github.com/caesura-tts/caesura/engine/internal/text/ssml"
)

// What is written for a synthesizer, other than tags.

var (
	// directionPattern knows "laughs", "in a low voice", "Your Name" and "500ms".
	directionPattern = regexp.MustCompile(`^(\pL(?:[\pL\pM\d\s,:/'’_-]|\.\d){1,119}|\p{Ll}[\pL\pM\s,'’-]{1,119}[.…!?]{1,3}|\d[\d.]*m?s)$`)
	// Kokoro takes phonemes, a change of stress and hints for numbers.
	kokoroPattern = regexp.MustCompile(`^\((/[^/]+/|[+-]\d(\.\d)?|#[a&n]+#)\)$`)
	pausePattern  = regexp.MustCompile(`(?i)^\[pause\s*[:= ]\s*(\+?[\d.]+\s*[a-z]+)\s*\]$`)
	voicePattern  = regexp.MustCompile(`^<<\pL[\w .=%+-]{0,31}:`)
)

// direction reads "[laughs]", which a word will carry, and "[Your Name]", which stands for words.
func direction(c *Context, w window) Found {
	end := bracketed(c, w)
	if end <= 0 {
		return unsure(end)
	}
	next, known := w.peek(end)
	label := w.text[1 : end-1]
	switch {
	case !known:
		return unsure(undecided)
	case !directionPattern.MatchString(label), next == '(', next == '[' && c.midSentence(), next == ':' && c.LineStart:
		return Found{}
	case c.touching() == ']', c.Before == '\\', chars.IsAlphanumeric(c.touching()) && !strings.Contains(label, " "): // "items[index]"
		return Found{}
	}
	first, _, _ := strings.Cut(label, " ")
	if unicode.IsUpper(chars.First(label)) || chars.ShapeOf(first).Class(c.Language) == lang.Determiner {
		w = w.within(end + 64)
		following, known := w.peek(w.past(end, " "))
		if !known {
			return unsure(undecided)
		}
		if c.midSentence() || !unicode.IsUpper(following) {
			return unit(end, w.text[:end], 0)
		}
	}
	if c.Choices.Skips(reading.Action) {
		return skip(end, reading.Action, Parts)
	}
	written := chars.OneLine(w.text[:end])
	return Found{Kind: Tag, Len: end, Carried: Carried{Written: written, SSML: ssml.Escape(written), Kind: ssml.Empty, Sound: true}}
}

// piperPhonemes reads "[[ bˈæt ]]".
func piperPhonemes(c *Context, w window) Found {
	n := bracketed(c, w)
	if n <= 0 || !strings.HasSuffix(w.text[:n], "]]") {
		return unsure(min(n, 0))
	}
	phonemes := chars.OneLine(w.text[len("[[") : n-len("]]")])
	if strings.ContainsAny(phonemes, "[]<") || !strings.ContainsFunc(phonemes, unicode.IsLetter) {
		return Found{}
	}
	f := unit(n, phonemes, 0)
	f.Carried = Carried{Written: w.text[:n], SSML: ssml.Escape(w.text[:n])}
	if !isASCII(phonemes) { // eSpeak's own notation is ASCII, and is not IPA.
		f.Carried.SSML = phonemeElement(phonemes, phonemes)
	}
	return f
}

// kokoroPhonemes reads "[word](/wˈɜd/)".
func kokoroPhonemes(c *Context, w window) Found {
	end := bracketed(c, w)
	if end <= 0 {
		return unsure(end)
	}
	n := w.from(end).startsWithAny("(/", "(+", "(-", "(#")
	if n > 0 {
		n = w.within(end+maxBracketBytes).from(end).patient().through(n, ")")
	}
	if n <= 0 {
		return unsure(n)
	}
	label, hint := w.text[1:end-1], w.text[end:end+n]
	if !isPronunciation(label, hint) {
		return Found{}
	}
	f := unit(end+n, label, 0)
	f.Carried = Carried{Written: w.text[:f.Len], SSML: ssml.Escape(f.Text)}
	if hint[1] == '/' {
		f.Carried.SSML = phonemeElement(f.Text, hint[len("(/"):n-len("/)")])
	}
	return f
}

// isPronunciation tells "[read](/rid/)" from a link such as "[here](/docs/)".
func isPronunciation(label, hint string) bool {
	if !kokoroPattern.MatchString(hint) || !strings.ContainsFunc(label, chars.IsAlphanumeric) || strings.ContainsAny(label+hint, "[<") {
		return false
	}
	if hint[1] != '/' || !isASCII(hint) {
		return true
	}
	phonemes := hint[2 : len(hint)-2]
	return !strings.ContainsAny(phonemes, "-_.#") && !strings.Contains(strings.ToLower(label), strings.ToLower(phonemes)) &&
		(strings.ContainsAny(phonemes, " '") || strings.ContainsFunc(phonemes, unicode.IsUpper) || phonemes[0] == label[0]|0x20)
}

func phonemeElement(word, phonemes string) string {
	tag := ssml.NewTag("phoneme", "alphabet", "ipa", "ph", phonemes)
	return tag.XML() + ssml.Escape(word) + tag.EndTag()
}

func isASCII(text string) bool { return utf8.RuneCountInString(text) == len(text) }

// voiceSpan reads "<<slow: four seven one>>", which a voice must be given whole.
func voiceSpan(c *Context, w window) Found {
	w = w.within(maxSealedBytes).patient()
	name, known := w.within(40).run(min(len("<<"), len(w.text)), func(r rune) bool { return r != ':' && r != '>' && r != '<' && r != '\n' })
	if !known {
		return unsure(undecided)
	} else if c.Document || !voicePattern.MatchString(w.text[:min(len(name)+len("<<:"), len(w.text))]) {
		return Found{}
	}
	n := w.through(len("<<"), ">>")
	if n <= 0 {
		return unsure(n)
	}
	return unit(n, w.text[:n], Literal)
}

// pauseMark reads "[pause:500ms]" as a <break>.
func pauseMark(_ *Context, w window) Found {
	if n := w.closes("[pause", false); n <= 0 {
		return unsure(n)
	}
	n := w.within(32).inLine().through(0, "]")
	if n <= 0 {
		return unsure(n)
	}
	match := pausePattern.FindStringSubmatch(w.text[:n])
	if match == nil {
		return Found{}
	}
	if _, isTime := ssml.Milliseconds(match[1], math.MaxInt32); !isTime {
		return Found{}
	}
	f := timedPause(match[1])
	f.Len, f.Text = n, fmt.Sprintf(`<break time="%dms"/>`, f.Request.PauseMS)
	return f
}

// breakTag lets time win over strength.
func breakTag(t ssml.Tag) (f Found) {
	clean := func(value string) string { return strings.ToLower(strings.Trim(value, ` \'‘’`+chars.DoubleQuotes)) }
	time, timed := t.Attribute("time")
	strength, named := t.Attribute("strength")
	switch strength = clean(strength); {
	case t.Kind == ssml.End:
		f = Found{Kind: Pause}
	case timed:
		f = timedPause(clean(time))
	case strength == "none":
		f = Found{Kind: Pause, Request: reading.Request{Made: true}}
	case strength == "x-weak" || strength == "weak":
		f = Found{Kind: Pause, Request: reading.Request{Made: true}, Boundary: reading.Minor}
	case strength == "medium" || !named:
		f = timedPause("400ms")
	case strength == "strong":
		f = timedPause("700ms")
	case strength == "x-strong":
		f = timedPause("1s")
	default:
		f = Found{Kind: Fault, Err: errors.New("strength must be none, x-weak, weak, medium, strong or x-strong")}
	}
	f.Len = len(t.Written)
	return f
}

func timedPause(time string) Found {
	pauseMS, ok := ssml.Milliseconds(time, reading.MaxPauseMS)
	if !ok {
		return Found{Kind: Fault, Err: fmt.Errorf(`time must be like "500ms" or "1.5s", and at most %ds`, reading.MaxPauseMS/1000)}
	}
	f := Found{Kind: Pause, Request: reading.Request{Made: true, Timed: true, PauseMS: pauseMS}}
	if pauseMS > 0 {
		f.Boundary = reading.Major
	}
	return f
}
