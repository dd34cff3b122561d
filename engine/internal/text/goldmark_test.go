package text

import (
	"html"
	"math/rand/v2"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/yuin/goldmark"
	"github.com/yuin/goldmark/extension"

	"github.com/caesura-tts/caesura/engine/internal/text/reading"
)

var (
	reference = goldmark.New(goldmark.WithExtensions(extension.Table, extension.Strikethrough, extension.TaskList))

	imagePattern  = regexp.MustCompile(`<img src="[^"]*" alt="([^"]*)"[^>]*>`)
	blockPattern  = regexp.MustCompile(`</?(p|h\d|li|t[dh]|pre|br|hr)\b[^>]*>`)
	anyTagPattern = regexp.MustCompile(`<[^>]*>`)
	numberPattern = regexp.MustCompile(`^[12]\.$`)
	wordPattern   = regexp.MustCompile("ferry|harbour|wait|train")
)

// shownText is what a reader of goldmark's HTML sees.
func shownText(t *testing.T, source string) []string {
	t.Helper()
	var page strings.Builder
	if err := reference.Convert([]byte(source), &page); err != nil {
		t.Fatal(err)
	}
	text := blockPattern.ReplaceAllString(imagePattern.ReplaceAllString(page.String(), "$1"), " ")
	return strings.Fields(html.UnescapeString(anyTagPattern.ReplaceAllString(text, "")))
}

// writer makes Markdown as people do, with each span and block closed.
type writer struct{ *rand.Rand }

func (w writer) pick(choices ...string) string { return choices[w.IntN(len(choices))] }

// inline uses no mark of those that are open around it.
func (w writer) inline(open string) string {
	parts := make([]string, 1+w.IntN(3))
	for i := range parts {
		mark := w.pick("", "", "", "", "*", "**", "***", "_", "__", "~~", "[", "![")
		switch {
		case mark == "" || len(open) > 2 || strings.Contains(open, mark[len(mark)-1:]):
			parts[i] = w.pick("ferry", "Oslo", "the harbour", "we wait", "snake_case", "5 * 3", "Q&amp;A", "caf&eacute;", `1\.5`, `\*star`, `a\_b`, "don't",
				"`a*b_c`", "`<b> &amp;`", "``x ` y``", "(so)", `"quoted"`, "<https://a.example/b_c>", "C#", "50%", "a < b", "AT&T")
		case strings.HasSuffix(mark, "["):
			parts[i] = mark + "See " + w.inline(open+"[") + w.pick("](https://a.example/b_(c))", "](../a.md#b)", `](/a.png "A title")`, "](<a b.md>)")
			if strings.Contains(parts[i], "<https") {
				parts[i] = "link"
			}
		default:
			parts[i] = mark + w.inline(open+mark[:1]) + mark
		}
		if i < len(parts)-1 || open == "" {
			parts[i] += w.pick("", "", "", ",", ".", ":", "!")
		}
	}
	return strings.Join(parts, " ")
}

func (w writer) block() string {
	line := func() string { return w.inline("") }
	switch w.IntN(9) {
	case 0:
		return w.pick("# ", "## ", "###### ") + line() + w.pick("", " ##")
	case 1:
		return line() + w.pick("\n===", "\n---", "\n--")
	case 2:
		return w.pick("---", "***", "_ _ _", "* * *")
	case 3:
		bullet := w.pick("- ", "* ", "+ ", "- [x] ", "- [ ] ")
		return bullet + line() + "\n" + w.pick("", "  ") + bullet + line()
	case 4:
		return "1. " + w.pick("", "## ", "> ") + line() + "\n2. " + line()
	case 5:
		return "> " + line() + w.pick("\n> ", "\n>\n> ", "\n> > ", "\n> - ") + line()
	case 6:
		return w.pick("```go", "```") + "\nx := *a_b* &amp; <b>\n```"
	case 7:
		return "| " + line() + " | b |\n" + w.pick("|-|-|", "| :-: | --: |", ":--|--") + "\n| c | " + line() + " |"
	}
	return line() + w.pick("\n", "  \n", "\\\n") + line()
}

func TestMarkdownSaysWhatGoldmarkShows(t *testing.T) {
	w := writer{rand.New(rand.NewPCG(7, 7))}
	for range 600 {
		source := "Start\n\n" + w.block() + "\n\n" + w.block() + "\n"
		for _, format := range []reading.Format{reading.Markdown, reading.Auto, reading.Chat} {
			if format != reading.Markdown && strings.Contains(source, "\n--\n") {
				continue
			}
			// A browser draws a list's numbers itself.
			got := slices.DeleteFunc(strings.Fields(strings.Join(sentencesOf(mustScan(t, reads(format, ""), source)), " ")), numberPattern.MatchString)
			if want := shownText(t, source); !slices.Equal(got, want) {
				t.Fatalf("%q as format %d:\n got %q\nwant %q", source, format, got, want)
			}
		}
	}
}

// Where marks are strewn at random we may differ over them, but not lose a word.
func TestBrokenMarkdownLosesNoWordThatGoldmarkShows(t *testing.T) {
	random := rand.New(rand.NewPCG(8, 8))
	parts := strings.Split("*,**,_,__,~~,`,[,],![,(,),#,>,- ,|,\\,&,<,!,:,\",\n,\n\n,---, , , , ,ferry ,harbour ,wait,train", ",")
	for range 2000 {
		source := "Start " + randomText(random, parts)
		spoken := spokenText(mustScan(t, reads(reading.Auto, ""), source))
		rest := spoken
		for _, word := range wordPattern.FindAllString(strings.Join(shownText(t, source), " "), -1) {
			var found bool
			if _, rest, found = strings.Cut(rest, word); !found {
				t.Fatalf("%q: %s is lost from %q", source, word, spoken)
			}
		}
	}
}
