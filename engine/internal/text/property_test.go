package text

import (
	"fmt"
	"math/rand/v2"
	"reflect"
	"slices"
	"strings"
	"testing"
	"unicode/utf8"

	"github.com/caesura-tts/caesura/engine/internal/lang"
	"github.com/caesura-tts/caesura/engine/internal/lang/de"
	"github.com/caesura-tts/caesura/engine/internal/lang/en"
	"github.com/caesura-tts/caesura/engine/internal/lang/und"
	"github.com/caesura-tts/caesura/engine/internal/text/reading"
)

var (
	proseParts = strings.Split(`the|ferry|We|I|Dr.|K.|etc.|U.S.|3|1.|2.|a)|May|km|Straße|.|,|!|?|...|…|—|--|-|"|“|”|(|)|'|`+
		"你好|，|。|é|\n|\n\n|\r\n|\u00A0| | | | | | | | | | | | ", "|")
	markupParts = append(strings.Split("*,**,_,~~,`,```,#,>,|,---,[,],](,![,[^1],[a]:,\\,•,🎉,\u200D,\uFE0F,\uFEFF,<,<b,\x1b,\x1b[1m,&amp;,&#10;,"+
		`<break/>,<break time="1s"/>,<break time=",<speak>,</speak>,<p>,<br>,https://a.example,`+
		`<spell>,</spell>,<emotion value="calm"/>,<prosody rate="slow">,</prosody>,<sub alias="x y">,</sub>,<think>,</think>,<!--,-->,`+
		`<desc>,</desc>,<b>,</b>,<li>,[laughs],[2],[[,]],(/ˈa/),$,$$,\(,\),\[,\],²,【,†】,*nods*,said,WEBVTT,NOTE,00:01.0 --> 00:02.0,`+
		`<|,end|>,[THINK],[/THINK],\frac{,},[00:01.00],iv.,(a),†,¬,8,`+
		`<html>,</html>,<head>,<title>,<script>,</script>,<pre>,</pre>,<ruby>,</ruby>,<rt>,</rt>,<rp>,<sup>,</sup>,<h1>,</h1>,<a href=",">,<x>,</x>,`+
		`<span role="doc-pagebreak">,</span>,<details type="reasoning">,</details>,[Sidenote:,[pause:1s],<<slow:,>>,~~~,◆,* * *,|-|,===,- ,## ,](a.md),`+
		`&nbsp;,&#20320;,&bull;,citeturn0a0,www.a.example,00:00:01.000 --> 00:00:02.000,\.,<![CDATA[,]]>,<!DOCTYPE html>,`+
		"---\ntitle: ,\n---\n,\n```\n,\u200B,\u20E3,\f,\u00AD,-\n", ","), slices.Concat(proseParts, unspacedParts)...)
	unspacedParts = strings.Split("今天|東京|は|ました|コーヒー|ゃ|วันนี้|ไป|្|「|」|“|”|（|。|！|？|，|、|．|：|１|12|iPhone|,|.|…| |\n", "|")
)

func randomText(random *rand.Rand, parts []string) string {
	var text strings.Builder
	for range random.IntN(40) {
		text.WriteString(parts[random.IntN(len(parts))])
	}
	return text.String()
}

// cutting is a language that finds words by a rule which reads all that it is given.
var cutting = func() *lang.Language {
	language := *und.Language
	language.StartsWord = func(before, after []rune) bool {
		sum := len(before) + len(after)
		for _, r := range slices.Concat(before, after) {
			sum += int(r)
		}
		return sum%3 == 0
	}
	return &language
}()

func optionsFrom(bits uint16) Options {
	options := reads(reading.Format(max(int(bits>>8&7)-2, 0)), []string{"", "", "code,actions,notes,link-addresses,ruby-base,citations", "-notes,-reasoning,-link-addresses,-emoji"}[bits>>11&3])
	options.Language = []*lang.Language{en.Language, en.Language, de.Language, und.Language, cutting, en.Language, und.Language, cutting}[bits>>13]
	options.Plain, options.Previews, options.Lines, options.OneSentence = bits&3 == 2, bits&4 != 0, bits&56 == 8, bits&56 == 16
	return options
}

func randomOptions(random *rand.Rand) Options { return optionsFrom(uint16(random.Uint32())) }

func cutEvery(text string, size int) (pieces []string) {
	for ; len(text) > size; text = text[size:] {
		pieces = append(pieces, text[:size])
	}
	return append(pieces, text)
}

// checkTokens holds for any text: words are in order, and each is drawn from its span.
func checkTokens(t *testing.T, text string, tokens []Token) {
	t.Helper()
	end, previews, settled := 0, 0, 0
	for _, k := range tokens {
		if k.Preview {
			previews++
			continue
		}
		if k.Text == "" && k.Markup != nil && k.Start >= end && k.End > k.Start && k.End <= len(text) {
			end = k.End
			continue
		}
		if k.Text == "" || len(k.Text) > MaxWordBytes || !utf8.ValidString(k.Text) || k.Text != strings.TrimSpace(k.Text) ||
			k.Start < end || k.End <= k.Start || k.End > len(text) || !utf8.ValidString(text[k.Start:k.End]) {
			t.Fatalf("%q: bad token %+v", text, k)
		}
		source := text[k.Start:k.End]
		for _, r := range strings.ReplaceAll(k.Text, " ", "") {
			var found bool
			if _, source, found = strings.Cut(source, string(r)); !found && !strings.Contains(text, "&") && !strings.Contains(text, "<su") {
				t.Fatalf("%q: %+v is not in its span", text, k)
			}
		}
		end = k.End
		settled++
	}
	if previews != 0 && previews != settled || len(tokens) > 0 && !tokens[len(tokens)-1].EndsSentence {
		t.Fatalf("%q: unsettled: %+v", text, tokens)
	}
}

func checkCuts(t *testing.T, options Options, text string, size int) {
	t.Helper()
	want, wantErr := scanPieces(options, text)
	if wantErr == nil {
		checkTokens(t, text, want)
		checkCoverage(t, options, text)
	}
	for _, size := range []int{1, size} {
		got, err := scanPieces(options, cutEvery(text, size)...)
		if !reflect.DeepEqual(got, want) || fmt.Sprint(err) != fmt.Sprint(wantErr) {
			t.Fatalf("%q in pieces of %d, with %+v:\n got %s, %v\nwant %s, %v", text, size, options, transcript(got), err, transcript(want), wantErr)
		}
	}
}

func TestCutsDoNotMatter(t *testing.T) {
	checkCuts(t, optionsFor("en"), "So ** •12... <b> •a-->b c", 2) // A bullet is skipped after its word has come.
	random := rand.New(rand.NewPCG(1, 1))
	for range 2500 {
		checkCuts(t, randomOptions(random), randomText(random, markupParts), 2+random.IntN(12))
		checkCuts(t, randomOptions(random), randomText(random, unspacedParts), 2+random.IntN(12))
	}
}

func TestPlainTextLosesNothing(t *testing.T) {
	random := rand.New(rand.NewPCG(2, 2))
	squeeze := func(text string) string { return strings.Join(strings.Fields(text), "") }
	for i := range 5000 {
		text := randomText(random, proseParts)
		tokens := slices.DeleteFunc(mustScan(t, optionsFrom(uint16(i%64)&^7|2), text), func(k Token) bool { return k.Preview })
		if got := strings.Join(sentencesOf(tokens), " "); squeeze(got) != squeeze(text) {
			t.Fatalf("%q came back as %q", text, got)
		}
	}
}

// A word that the input parts from the next is never glued to it, nor to lone punctuation.
func TestSpacesAreKept(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 3))
	options := optionsFor("en")
	options.Plain, options.OneSentence = true, true
	for range 5000 {
		text := randomText(random, proseParts)
		got, want := strings.Join(sentencesOf(mustScan(t, options, text)), " "), strings.Join(strings.Fields(text), " ")
		if got != want {
			t.Fatalf("%q came back as %q", text, got)
		}
	}
}

func TestWordsSettleWithinTwoMore(t *testing.T) {
	options := optionsFor("en")
	options.Previews = true
	for _, opening := range []string{"", "**", "$5 ", "`", "| ", "# ", "```\n", "<break ", `"`, "( ", "1. ", "[a]: "} {
		s := NewScanner(options)
		tokens, _ := s.Write(nil, "First\n"+opening)
		for written := 1; written < 20; written++ {
			tokens, _ = s.Write(tokens, "word ")
			tokens = slices.DeleteFunc(tokens, func(k Token) bool { return k.Preview })
			if len(tokens) < written-1 {
				t.Fatalf("after %q and %d words, %d are settled", opening, written, len(tokens))
			}
		}
	}
}

const prose = "When the ferry is late, we walk along the harbour and wait for the evening train to Bergen. "

func TestPlainWordsAllocateNothing(t *testing.T) {
	s, tokens := NewScanner(optionsFor("en")), make([]Token, 0, 64)
	if allocations := testing.AllocsPerRun(20, func() { _, _ = s.Write(tokens, prose) }); allocations != 0 {
		t.Errorf("%v allocations a sentence", allocations)
	}
}

func FuzzScanner(f *testing.F) {
	random := rand.New(rand.NewPCG(4, 4))
	for i := range uint8(32) {
		f.Add(randomText(random, markupParts), uint16(random.Uint32()), i)
	}
	f.Fuzz(func(t *testing.T, text string, bits uint16, size uint8) {
		checkCuts(t, optionsFrom(bits), text, int(size)+2)
	})
}

func BenchmarkScanner(b *testing.B) {
	for _, c := range []struct {
		name, text string
		size       int
	}{
		{"prose", prose, 1 << 20},
		{"bytes", prose, 1},
		{"chinese", "今天的天气很好，我们一起去公园散步吧。", 1 << 20},
		{"markdown", "- **Stir** well, then read [the notes](https://docs.example) 🎉\n", 1 << 20},
	} {
		b.Run(c.name, func(b *testing.B) {
			pieces := cutEvery(strings.Repeat(c.text, 100), c.size)
			s, words := NewScanner(optionsFor("en")), 0
			var tokens []Token
			b.ReportAllocs()
			for b.Loop() {
				for _, piece := range pieces {
					tokens, _ = s.Write(tokens[:0], piece)
					words += len(tokens)
				}
			}
			b.ReportMetric(float64(b.Elapsed().Nanoseconds())/float64(words), "ns/word")
		})
	}
}
