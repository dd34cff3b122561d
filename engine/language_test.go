package engine_test

import (
	"reflect"
	"slices"
	"strings"
	"testing"
	"unicode/utf8"

	"github.com/caesura-tts/caesura/engine"
)

// samples were written for these tests.
var samples = map[string]string{
	"en": "If the last ferry leaves before we reach the harbour we will have to stay the night in the village.",
	"de": "Wenn die letzte Fähre vor unserer Ankunft ablegt, müssen wir die Nacht in dem kleinen Dorf am Hafen verbringen.",
	"es": "Los viajeros que no lleguen al puerto antes de las nueve tendrán que pasar la noche en el pueblo de al lado.",
	"fr": "Les voyageurs qui ne seront pas au port avant neuf heures devront passer la nuit dans le village voisin.",
	"pt": "Os viajantes que não chegarem ao porto antes das nove horas vão ter de passar a noite na aldeia vizinha.",
	"it": "I viaggiatori che non arrivano al porto prima delle nove dovranno passare la notte nel paese più vicino.",
	"nl": "Reizigers die niet voor negen uur in de haven zijn moeten de nacht in het volgende dorp doorbrengen.",
	"pl": "Wszyscy pasażerowie ostatniego promu będą musieli spędzić dzisiejszą noc w małym hotelu po drugiej stronie rzeki.",
	"ru": "Все пассажиры последнего парома будут вынуждены провести эту ночь в маленькой гостинице на другом берегу реки.",
	"uk": "Усі пасажири останнього порома будуть змушені провести цю ніч у маленькому готелі на іншому березі річки.",
	"cs": "Všichni cestující z posledního přívozu budou muset strávit dnešní noc v malém hotelu na druhém břehu řeky.",
	"sv": "Resenärer som inte hinner fram till hamnen före klockan nio måste tillbringa natten i den närmaste byn.",
	"tr": "Akşam dokuzdan önce limana ulaşamayan yolcular geceyi nehrin karşısındaki küçük otelde geçirmek zorunda kalacak.",
	"id": "Para penumpang yang tidak tiba di pelabuhan sebelum pukul sembilan harus bermalam di desa yang terdekat.",
	"hi": "जो यात्री नौ बजे से पहले बंदरगाह नहीं पहुँचेंगे उन्हें नदी के पार वाले छोटे गाँव में रात बितानी पड़ेगी।",
	"ar": "المسافرون الذين لا يصلون إلى الميناء قبل الساعة التاسعة سوف يقضون الليلة في القرية القريبة من النهر.",
	"ko": "아홉 시 전에 항구에 도착하지 못한 승객들은 강 건너편의 작은 마을에서 하룻밤을 보내야 합니다.",
	"ja": "九時までに港に着かなかった乗客は川の向こうの小さな村で一晩を過ごさなければなりません。",
	"zh": "九点以前没有到达港口的旅客只能在河对岸的小村子里住上一个晚上。",
}

func phraseAll(t *testing.T, config engine.Config, pieces ...string) (phrasings []engine.Phrasing) {
	t.Helper()
	stream := newPhraser(t, config).Stream()
	for _, piece := range pieces {
		more, err := stream.Write(t.Context(), piece)
		if phrasings = append(phrasings, more...); err != nil {
			t.Fatal(err)
		}
	}
	last, _, err := stream.Flush(t.Context())
	if err != nil {
		t.Fatal(err)
	}
	return append(phrasings, last...)
}

func characters(text string) (pieces []string) {
	for _, r := range text {
		pieces = append(pieces, string(r))
	}
	return pieces
}

func each(phrasings []engine.Phrasing, field func(engine.Phrasing) string) (values []string) {
	for _, p := range phrasings {
		values = append(values, field(p))
	}
	return values
}

func told(p engine.Phrasing) string { return p.Language }

func TestAutoTellsEveryLanguageByItsFirstLiveChunk(t *testing.T) {
	for code, text := range samples {
		for _, live := range []*engine.Live{nil, {}} {
			got := slices.Compact(each(phraseAll(t, engine.Config{Language: "auto", Live: live}, text), told))
			if !slices.Equal(got, []string{code}) {
				t.Errorf("%s, live %v: got %v", code, live != nil, got)
			}
		}
	}
}

func TestAutoFollowsParagraphsHoweverTheyAreCut(t *testing.T) {
	text := "No. " + samples["es"] + "\n\n# Hotel\n\n" + samples["ja"] + "\n\niPhone " + samples["zh"] + "\n\nΤο πλοίο έφυγε νωρίς.\n\n" + samples["en"]
	whole := phraseAll(t, engine.Config{Language: "auto"}, text)
	if got, want := each(whole, told), []string{"es", "es", "es", "ja", "zh", "el", "en"}; !slices.Equal(got, want) || !whole[5].Fallback {
		t.Errorf("got %v, want %v, with the fallback for Greek", got, want)
	}
	for _, config := range []engine.Config{{Language: "auto"}, {Language: "auto", Live: &engine.Live{JoinBelowWords: 3}}} {
		if a, b := phraseAll(t, config, text), phraseAll(t, config, characters(text)...); !reflect.DeepEqual(a, b) {
			t.Errorf("whole: %q\na character at a time: %q", each(a, engine.Phrasing.Text), each(b, engine.Phrasing.Text))
		}
	}
}

func TestAutoGivesTheBreaksOfTheLanguageThatItTold(t *testing.T) {
	got, want := phraseAll(t, engine.Config{Language: "auto"}, samples["de"]), phraseAll(t, engine.Config{Language: "de"}, samples["de"])
	if !reflect.DeepEqual(got[0].Words, want[0].Words) || want[0].Language != "" {
		t.Errorf("got %+v, want %+v", got, want)
	}
}

func TestAutoTellsASentenceAndRefusesOtherModels(t *testing.T) {
	for _, sentence := range []engine.Sentence{{Text: "Wo ist der Bahnhof?"}, {Words: []engine.InputWord{{Text: "Wo"}, {Text: "ist"}, {Text: "der"}, {Text: "Bahnhof"}}}} {
		if p := phraseSentence(t, engine.Config{Language: "auto"}, sentence); p.Language != "de" {
			t.Errorf("%+v: got %q", sentence, p.Language)
		}
	}
	_, err := newEngine(t).Phraser(engine.Config{Language: "auto", Model: "yoon"})
	wantFault(t, err, "model")
}

func TestTextThatIsPlainlyNotEnglishIsSaidToBeSoOnce(t *testing.T) {
	likely := func(p engine.Phrasing) string { return p.LikelyLanguage }
	for text, want := range map[string][]string{
		samples["en"] + "\n\n" + samples["es"] + " " + samples["es"] + "\n\n" + samples["fr"]: {"", "es", "", ""},
		"Hola, ¿cómo estás hoy?": {"es"},
		"We had crème brûlée and café au lait with José in San Sebastián. The word 茶 means tea.": {"", ""},
	} {
		if got := each(phraseAll(t, engine.Config{}, text), likely); !slices.Equal(got, want) {
			t.Errorf("%.30s: got %q, want %q", text, got, want)
		}
	}
}

func TestEveryLanguageHasAModelThatKeepsToACapAndCutsLiveText(t *testing.T) {
	for code, text := range samples {
		limit := utf8.RuneCountInString(text) * 2 / 3
		for _, live := range []*engine.Live{nil, {}} {
			var spoken string
			phrasings := phraseAll(t, engine.Config{Language: code, MaxChars: limit, Live: live}, text)
			for _, p := range phrasings {
				for _, phrase := range p.MajorPhrases() {
					written := text[phrase[0].Span.Start:phrase[len(phrase)-1].Span.End]
					if spoken += written; p.Fallback || !p.HasProbabilities || utf8.RuneCountInString(written) > limit {
						t.Errorf("%s: %q is from no model, or passes %d characters", code, written, limit)
					}
				}
			}
			if strings.ReplaceAll(spoken, " ", "") != strings.ReplaceAll(text, " ", "") || live != nil && len(phrasings) < 2 {
				t.Errorf("%s, live %v: got %q in %d phrasings", code, live != nil, spoken, len(phrasings))
			}
		}
	}
}

// Each "~" marks where a cut would part a word from its article, preposition or particle.
func TestCapsKeepSmallWordsWithTheirOwn(t *testing.T) {
	for code, marked := range map[string]string{
		"es": "Los~ viajeros tendrán que pasar la~ noche en~ el~ pueblo de~ la~ costa con~ sus~ familias.",
		"fr": "Les~ voyageurs devront passer la~ nuit dans~ le~ village avec~ les~ enfants de~ la~ région.",
		"ru": "Пассажиры проведут эту~ ночь в~ маленькой~ гостинице на~ другом~ берегу у~ старого~ моста.",
		"hi": "सभी यात्रियों~ को नदी~ के~ पार छोटे~ गाँव~ में अपने परिवार~ के~ साथ रात बितानी~ पड़ेगी।",
		"ja": "乗~客~は川~の向~こ~う~の小~さ~な~村~で家~族~と一~晩~を過~ご~し~ま~し~た。",
		"zh": "没~有到~达港~口~的旅~客只~能在~附~近~的村~子~里休~息一~个~晚~上。",
	} {
		text, forbidden := "", map[int]bool{}
		for part := range strings.SplitSeq(marked, "~") {
			text += part
			forbidden[len(text)] = true
		}
		for _, word := range phraseText(t, engine.Config{Language: code, MaxChars: utf8.RuneCountInString(text) / 2}, text)[0].Words {
			if word.Break == engine.MajorBreak && forbidden[word.Span.End] {
				t.Errorf("%s: a cut after %q", code, text[:word.Span.End])
			}
		}
	}
}

func TestWhatTheFallbackTookStillWorksInALanguageWithAModel(t *testing.T) {
	for _, model := range []string{"punctuation", "fallback"} {
		p := phraseText(t, engine.Config{Language: "fr-CA", Model: model, Rate: 0.5}, "Oui, bien sûr.")[0]
		if got := breaksOf(p); !slices.Equal(got, []engine.Break{engine.MajorBreak, engine.NoBreak, engine.SentenceBreak}) {
			t.Errorf("%s: got %v", model, got)
		}
	}
}
