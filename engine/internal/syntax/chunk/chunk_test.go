package chunk

import (
	"maps"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/caesura-tts/caesura/engine/internal/lang"
	"github.com/caesura-tts/caesura/engine/internal/lang/de"
	"github.com/caesura-tts/caesura/engine/internal/lang/en"
	"github.com/caesura-tts/caesura/engine/internal/lang/languages"
	"github.com/caesura-tts/caesura/engine/internal/prosody"
)

var labels = map[Kind]string{
	Noun: "n", Name: "name", Pronoun: "pron", Verb: "v", Auxiliary: "aux", Infinitive: "inf", Adjective: "adj",
	Adverb: "adv", Preposition: "p", Particle: "prt",
}

func TestChunks(t *testing.T) {
	for _, c := range []struct {
		language   *lang.Language
		tags, want string
	}{
		{ // Example 3 of Atterer and Klein (2002).
			en.Language, "PRP$ NN VBZ VBN DT NN CC DT NN CC JJ MD VB NN TO VB PRP$ JJ NNS",
			"n:Their_presence v:has_enriched n:this_university and n:this_country, and adj:many v:will_return n:home inf:to_enhance n:their_own_nations.",
		},
		{ // Their example 4.
			de.Language, "ART ADJA NN NE VAFIN ART NN APPR ART NN VVPP",
			"n:Der_nordrhein-westfälische_Ministerpräsident name:Rau aux:hat n:den_Führungsstreit p:bei n:den_Sozialdemokraten v:kritisiert.",
		},
		{en.Language, "NNP RB JJ NN NN VBZ RB VBN VBN RP", "n:Ann's_very_old_garden_shed v:has_never_been_torn prt:down"},
		{en.Language, "PRP VBD JJ RB IN NNP CD", "pron:It aux:was adj:cold adv:again p:in n:May_1990"},
		{en.Language, "DT VBN NN VBD NN NNS", "n:The_broken_clock v:showed n:time, n:friends"},
		{de.Language, "KOUS ART NN NN VVPP VAFIN", "weil n:der_Mann n:Brot v:gekauft_hat"},
		{de.Language, "KOUI CARD NN NN PTKZU VVINF", "um n:drei_Liter_Milch inf:zu_kaufen"},
	} {
		var words []string
		for group := range strings.FieldsSeq(c.want) {
			words = append(words, strings.Split(group[strings.Index(group, ":")+1:], "_")...)
		}
		chunks, err := Find(prosody.NewSentence(c.language, words), strings.Fields(c.tags))
		if err != nil {
			t.Fatal(err)
		}
		for _, chunk := range slices.Backward(chunks) {
			group := labels[chunk.Kind] + ":" + strings.Join(words[chunk.Start:chunk.End], "_")
			words = slices.Replace(words, chunk.Start, chunk.End, group)
		}
		if got := strings.Join(words, " "); got != c.want {
			t.Errorf("got  %s\nwant %s", got, c.want)
		}
	}
}

func TestAnyTagsGiveOrderedChunksThatStopAtPunctuation(t *testing.T) {
	random := rand.New(rand.NewPCG(19, 96))
	vocabulary := []string{"the", "has", "dog's", "word", "word", "word,"}
	for _, language := range languages.All {
		if !language.Offers("tagger") {
			continue
		}
		known := append(slices.Sorted(maps.Keys(language.Syntax.Categories)), "unknown")
		for range 3000 {
			var words, tags []string
			for range 1 + random.IntN(12) {
				words = append(words, vocabulary[random.IntN(len(vocabulary))])
				tags = append(tags, known[random.IntN(len(known))])
			}
			chunks, err := Find(prosody.NewSentence(language, words), tags)
			if err != nil {
				t.Fatal(err)
			}
			free := 0
			for _, c := range chunks {
				if c.Start < free || c.End <= c.Start || slices.Contains(words[c.Start:c.End-1], "word,") {
					t.Fatalf("%v %v: chunks %v", words, tags, chunks)
				}
				free = c.End
			}
		}
	}
}
