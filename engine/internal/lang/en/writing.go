package en

import (
	"slices"
	"strings"

	"github.com/caesura-tts/caesura/engine/internal/lang"
)

var writing = &lang.Writing{
	Vowels:            "aeiouy",
	CapitalPronoun:    "I",
	DateLink:          "of",
	IsCompoundNumeral: isCompoundNumeral,
	PresentEndings:    lang.Endings{"s"},
	PastEndings:       lang.Endings{"ed"},
	AdverbEndings:     lang.Endings{"ly"},
	PluralEndings:     lang.Endings{"s"},
	OrdinalEndings:    lang.Endings{"st", "nd", "rd", "th", "d"},
	CompoundEnds: lang.NewWordSet(`based called driven free friendly known level making old oriented owned related
		scale sized specific term`),
	TitleLinks: lang.NewWordSet(`a an the and of in on at to for from with over upon into`),
	TitleCues: lang.NewWordSet(`book novel novella film movie sequel series musical opera poem album song memoir
		titled entitled read reads reading reread watch watched watches watching rewatched`),
	Bodies: lang.NewWordSet(`academy administration agency army assembly association bank board bureau cabinet church city
		college commission committee company congress corporation council county court department director
		east federal federation force foundation government house institute islands league minister ministry museum
		national nations navy north office organization parliament party police president republic secretary senate
		service society south state states union united university west`),
	Works:          lang.NewWordSet(`song songs single track tracks album remix mix version video duet cover show episode concert film movie book`),
	NameParticles:  lang.NewWordSet(`de da di du la le van von der den al bin`),
	ExampleOpeners: lang.NewWordSet(`e.g i.e`),
	ListClosers:    lang.NewWordSet(`etc`),
	Roles: lang.IndexRoles(map[lang.Role]string{
		lang.Abbreviation: `inc corp co ltd bros jr sr esq dept univ assn assoc govt intl natl misc approx appt
			est esp incl excl avg attn asst mfg eds ph.d b.sc m.sc ll.b calif fla conn tenn ariz colo
			mich minn okla tues thu thur thurs fri mon tue anon ibid`,
		lang.Abbreviation | lang.Title: `mr mrs ms mx messrs mme mlle dr drs prof rev fr hon pres gov sen rep
			gen col maj capt lt sgt cpl pvt adm cmdr supt insp det st ste mt ft`,
		lang.Abbreviation | lang.Leading: `e.g i.e eg ie cf viz vs v arr orch transl aka a.k.a`,
		lang.Abbreviation | lang.Closing: `etc a.m p.m al`,
		lang.Abbreviation | lang.Numbering: `p pp vol vols ch chap eq eqn figs nos n° nº nr para pg pt apt rm ste
			tel ext ca approx`,
		lang.Abbreviation | lang.Month:  `jan feb apr jun jul aug sep sept oct nov dec`,
		lang.Abbreviation | lang.Unit:   `ft yd yds mi oz lb lbs tsp tbsp qt gal hr hrs mins secs yr yrs sq fl doz a.m p.m`,
		lang.Abbreviation | lang.Street: `st ave blvd rd dr ln hwy pkwy ct sq`,

		// Before a name these are short for "featuring", "directed by" and so on.
		lang.Credit:    `feat ft prod dir ed eds trans illus perf cond comp narr attrib`,
		lang.Numbering: `no fig art sec ref op ex ed ver max min mar`,
		lang.Title: `miss sir dame lord lady doctor professor president senator governor mayor judge captain
			colonel sergeant lieutenant officer saint mount king queen prince princess pope uncle aunt`,
		lang.Label: `page pages chapter section figure table step room suite apartment floor gate platform flight
			route highway number version volume line verse act part level grade option plan type phase
			vitamin appendix exhibit box unit $ € £ ¥ § # usd eur gbp`,
		lang.Month: `january february march mar april may june july august september october november december`,
		lang.Unit: `% ‰ ° °c °f c f percent hundred thousand million billion trillion dozen am pm o'clock o’clock
			bc ad bce ce b.c a.d mm cm m km mg g kg t ml l mph kph km/h m/s rpm ms s sec min h kb mb gb tb
			kbps mbps gbps hz khz mhz ghz w kw mw kwh v mah db px kcal € usd eur gbp
			dollar dollars cent cents euro euros pound pounds pence yen degree degrees
			inch inches foot feet yard yards mile miles acre acres meter meters metre metres
			kilometer kilometers kilometre kilometres centimeter centimeters centimetre centimetres
			millimeter millimeters millimetre millimetres gram grams kilogram kilograms kilo kilos
			milligram milligrams ounce ounces ton tons tonne tonnes liter liters litre litres gallon gallons
			cup cups teaspoon teaspoons tablespoon tablespoons calories volts watts bytes
			second seconds minute minutes hour hours day days week weeks month months year years`,
		lang.Street: `street avenue boulevard road drive lane way court place square terrace parkway highway`,
		lang.Schedule: `monday tuesday wednesday thursday friday saturday sunday eastern central mountain pacific
			est edt cst cdt mst mdt pst pdt et pt gmt utc bst cet cest`,
		lang.Compass: `n s e w`,
		lang.Opener: `how what why who please let yes thanks thank however meanwhile finally maybe perhaps
			okay sure sorry see don't don’t unfortunately otherwise`,
		lang.Opener | lang.Adverbial: `when where there here then now also later today tomorrow yesterday next instead still well`,
		lang.Reporting: `he she said asked cried replied shouted whispered exclaimed answered says asks
			say ask called yelled screamed muttered murmured mumbled added demanded snapped gasped laughed sighed
			hissed growled roared barked wondered continued insisted begged pleaded groaned moaned sobbed shrieked
			squealed stammered repeated warned urged protested inquired enquired interrupted echoed breathed
			bellowed cheered chuckled blurted retorted responded suggested announced ordered offered agreed croaked
			wailed shouts whispers replies cries calls yells adds exclaims mutters`,
		lang.Exclaimed:   `yahoo jeopardy wham panic`,
		lang.Coordinator: `and or nor to and/or`,
		lang.Hyphenated: `self well non half long short high low full ill old cross first third
			one two three four five twenty thirty forty fifty sixty seventy eighty ninety`,

		lang.Weekday: `monday tuesday wednesday thursday friday saturday sunday
			mon tue tues wed thu thur thurs fri sat sun`,
		lang.Clock: `am pm a.m p.m o'clock noon midnight`,

		lang.Numeral: `ten eleven twelve thirteen fourteen fifteen sixteen seventeen eighteen nineteen
			twenty thirty forty fifty sixty seventy eighty ninety dozen`,
		lang.Numeral | lang.Digit:    `zero oh one two three four five six seven eight nine`,
		lang.Numeral | lang.Scale:    `hundred thousand million billion trillion`,
		lang.Numeral | lang.Fraction: `half third thirds quarter quarters fifths eighths tenths`,
		lang.Point:                   `point`,
		lang.And:                     `and`,
		lang.RangeLink:               `to through thru till until or`,
		lang.RangeOpener:             `between`,
	}),
}

func isCompoundNumeral(word string) bool {
	first, second, hyphenated := strings.Cut(word, "-")
	return hyphenated && slices.Contains(tens, first) && slices.Contains(belowTwenty[:10], second)
}
