package text

import (
	"strings"
	"testing"

	"github.com/caesura-tts/caesura/engine/internal/lang/languages"
	"github.com/caesura-tts/caesura/engine/internal/prosody"
)

// checkBindings takes sentences with ~ where a break is avoided and ‖ where one
// is forced.
func checkBindings(t *testing.T, tag string, wants ...string) {
	t.Helper()
	language, err := languages.Resolve(tag)
	if err != nil {
		t.Fatal(err)
	}
	for _, want := range wants {
		tokens := mustScan(t, Options{Language: language, OneSentence: true}, strings.NewReplacer("~", " ", " ‖ ", " ").Replace(want))
		s := &prosody.Sentence{Language: language}
		for _, token := range tokens {
			word := prosody.NewWord(language, token.Text)
			word.Constraint = token.Constraint
			s.Words = append(s.Words, word)
		}
		BindNumbers(s)
		for i := range tokens {
			tokens[i].Constraint = s.Words[i].Constraint
		}
		if got := transcript(tokens); got != want {
			t.Errorf("\n got %s\nwant %s", got, want)
		}
	}
}

func TestSpelledNumbersAreBound(t *testing.T) {
	checkBindings(t, "en",
		"It costs two~hundred~and~fifty~dollars.",
		"We sold three~thousand~and~twenty-one tickets.",
		"The walk takes two~and~a~half~hours or an hour~and~three~quarters.",
		"It rose three~point~five~percent in nineteen~eighty~four.",
		"She had two and he had three.",
		"We paid a hundred and they left.",
		"We saw five, twenty got away.",
	)
	checkBindings(t, "de",
		"Es kostet zwei~Millionen~dreihunderttausend~Euro.",
		"Es sind drei~Komma~fünf~Liter in zweieinhalb~Stunden.",
		"Sie kam und blieb rund ein Jahrhundert.",
	)
}

func TestRangesAreBound(t *testing.T) {
	checkBindings(t, "en",
		"Tickets cost $20 -~$35 each.",
		"We open 9~am -~5~pm on Monday -~Friday.",
		"Expect it in 3 –~5 business days or 10~minutes -~2~hours.",
		"It runs March~3 -~April~5 and 3~May –~5~June.",
		"Come on Tuesday,~March~3rd between 9~a.m.~and~5~p.m. to look.",
		"It takes five~to~ten~minutes from noon~until~3~pm.",
		"The war of 1914 –~1918 ended.",
		"It rose in 2011 to 45~percent.",
		"It was 1990 - 5 people came.",
		"We had 5 and 7 were lost.",
		"I knew it - 5 people came.",
		"On Monday, 3 people came.",
	)
	checkBindings(t, "de",
		"Wir öffnen von 9~bis~17~Uhr und Montag -~Freitag.",
		"Es kostet zwischen 20~und~35~Euro für 3 –~5~Tage.",
		"Sie kommt am Montag,~den~3.~Mai zu uns.",
	)
}

func TestCodesAreEven(t *testing.T) {
	checkBindings(t, "en",
		"Your code is 4,~8,~1,~5 as before.",
		"Your code is four,~eight,~oh,~five.",
		"Your code is B -~7 -~K -~2.",
		"Call five~five~five, one~two~one~two.",
		"It is 4... ‖ 8... ‖ 1.",
		"By day 4, 8 people had left.",
	)
	checkBindings(t, "de", "Der Code ist vier,~acht,~eins,~fünf.")
}
