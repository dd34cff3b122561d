package de

import (
	"strings"

	"github.com/caesura-tts/caesura/engine/internal/lang"
)

var writing = &lang.Writing{
	Vowels:            "aeiouyäöü",
	DottedOrdinals:    true,
	CapitalNouns:      true,
	StreetEndings:     []string{"straße", "strasse", "str", "weg", "platz", "allee", "gasse", "damm", "ufer"},
	ShortStreetEnding: "str",
	IsCompoundNumeral: isCompoundNumeral,
	PresentEndings:    lang.Endings{"t"},
	PluralEndings:     lang.Endings{"s"},
	NameParticles:     lang.NewWordSet(`de da di du la le van von der den al bin`),
	ExampleOpeners:    lang.NewWordSet(`z.b d.h`),
	ListClosers:       lang.NewWordSet(`etc usw`),
	Roles: lang.IndexRoles(map[lang.Role]string{
		lang.Abbreviation: `allg bes betr bspw chr co dgl dt ebd ehem eigtl einschl engl entspr etc ev exkl ff
			franz frz geb gebr gegr gest ggü griech hbf hg hrsg ital jh jhd jr jun kath lat mind mwst od
			österr rd röm sen str urspr usf usw verh zus abt anm aufl bhf di mo fr sa mi
			ii iii iv vi vii viii ix xi xii xiii xiv xv xvi xvii xviii`,
		lang.Abbreviation | lang.Title: `dr prof fa hr hrn fr frl st hl dipl ing dipl.-ing med phil jur rer nat mag mr mrs`,
		lang.Abbreviation | lang.Leading: `z.b d.h bzw bzgl ca evtl ggf inkl zzgl abzgl lt sog vgl vs gem insb u.a
			v.a z.t i.d.r`,
		lang.Abbreviation | lang.Numbering: `nr abs abb bd kap tab tel ziff s az ca max`,
		lang.Abbreviation | lang.Month:     `feb febr mär mrz apr jun jul aug sep sept okt nov dez`,
		lang.Abbreviation | lang.Unit:      `mio mill mrd tsd std min sek pfd stk jh`,

		lang.Numbering: `art jan`,
		lang.Title:     `herr herrn frau doktor professor professorin sankt könig königin kaiser papst`,
		lang.Label: `seite kapitel abschnitt absatz artikel paragraf abbildung tabelle schritt raum zimmer gleis
			nummer version band zeile teil stufe klasse plan typ vitamin postfach linie § §§ € $`,
		lang.Month: `januar jänner jan februar märz april mai juni juli august september oktober november dezember`,
		lang.Unit: `% ‰ ° °c € $ prozent promille uhr grad hundert tausend million millionen milliarde milliarden
			euro eur cent dollar franken chf pfund mm cm m km qm m² mg g kg t ml l km/h ms s h kb mb gb tb
			hz mhz ghz w kw kwh ps el tl meter metern kilometer kilometern zentimeter millimeter quadratmeter
			hektar gramm kilo kilogramm tonne tonnen liter litern milliliter watt volt stück
			sekunde sekunden minute minuten stunde stunden tag tage tagen woche wochen monat monate monaten
			jahr jahre jahren`,
		lang.Opener: `wie was wann wo warum wer dann danach da dort hier jetzt heute gestern bitte ja nein
			außerdem deshalb daher dabei damals später zudem trotzdem leider allerdings`,
		lang.Reporting: `sagte fragte rief antwortete flüsterte meinte sagt fragt
			schrie brüllte murmelte erwiderte seufzte lachte rufe ruft antwortet flüstert`,
		lang.Exclaimed:   `yahoo`,
		lang.Coordinator: `und oder bis sowie bzw als`,

		lang.Weekday: `montag dienstag mittwoch donnerstag freitag samstag sonnabend sonntag mo di mi do fr sa`,
		lang.Clock:   `uhr`,

		lang.Numeral: `zehn elf zwölf dreizehn vierzehn fünfzehn sechzehn siebzehn achtzehn neunzehn
			zwanzig dreißig vierzig fünfzig sechzig siebzig achtzig neunzig anderthalb`,
		lang.Numeral | lang.Digit:    `null eins zwei zwo drei vier fünf sechs sieben acht neun`,
		lang.Numeral | lang.Scale:    `hundert tausend million millionen milliarde milliarden`,
		lang.Numeral | lang.Fraction: `halb halbe halben drittel viertel`,
		lang.Point:                   `komma`,
		lang.And:                     `und`,
		lang.RangeLink:               `bis oder`,
		lang.RangeOpener:             `zwischen`,
	}),
}

// numeralParts deletes the parts of a number word. Of two that start alike, the
// longer comes first.
var numeralParts = func() *strings.Replacer {
	var pairs []string
	for part := range strings.FieldsSeq(`eins ein zwei drei vier fünf sechs sech sieben sieb acht neun zehn elf zwölf
		zwan zig ßig ssig hundert tausend und halb`) {
		pairs = append(pairs, part, "")
	}
	return strings.NewReplacer(pairs...)
}()

func isCompoundNumeral(word string) bool {
	joined := strings.Contains(word, "und") || strings.Contains(word, "tausend") || strings.HasSuffix(word, "halb")
	return joined && numeralParts.Replace(word) == ""
}
