package und

import "github.com/caesura-tts/caesura/engine/internal/lang"

// writing is shared by every language that has no lists of its own. It holds what
// spelling does not show and news text is too poor in to teach: mostly forms of
// address. A short word with no vowel needs no entry, unless it never ends a sentence.
var writing = &lang.Writing{
	// Those of the Latin, Cyrillic and Greek scripts, without accents.
	Vowels:      "aeiouyæøœıəаеиоуыэюяієъαεηιουω",
	ListClosers: lang.NewWordSet("etc"),
	ShortVerbs:  lang.NewWordSet(`है हैं था थी थे थीं हो हों हूँ हूं की दी ली दें लें दो लो छ છે છું છો`),
	Roles: lang.IndexRoles(map[lang.Role]string{
		lang.Abbreviation | lang.Title: `dr drs dott dott.ssa prof profa prof.ssa mr mrs mme mlle mgr sr sra sres sras srta sig.ra
			dña lic lcdo lcda excmo excma exmo exma ilmo ilma arq avv egr gral pbro dhr mevr mw inż doç yrd bpk sdr sdri mudr judr
			avda ul jl sv św sta sto esim ks tzw tzv np např bijv
			ул вул пр-т просп проф акад доц св напр δρ κκ καθ οδ αγ π.χ
			डॉ डा प्रो श्री ดร ผศ รศ`,
		// These are whole words somewhere, so they need a capital, or a lexicon that lacks them.
		lang.Title: `av dra ing eng sig doc gen dir mag hab mons arch rag ir al pl os им ім ген пер пл обл тов κα`,
		// The names of Latin letters, as Hindi writes initials.
		lang.Abbreviation: `ए बी सी डी ई एफ एफ़ जी एच जे के एल एम एन ओ पी क्यू आर एस टी यू वी डब्ल्यू एक्स वाई जेड ज़ेड`,

		lang.Abbreviation | lang.Closing: `etc ecc enz itd itp atd apod osv jne yms dll dsb κλπ`,
		lang.Numbering:                   `art cap fig no núm pág pag tel vol aprox ca ok рис стр тел αρ σελ`,
		// Korean particles that follow a quotation.
		lang.Reporting: `하고 라고 이라고 하며 라며 이라며 하면서 라면서 하는 라는 이라는 고 며`,
		lang.Unit:      `% ‰ ° °c € $ £ ¥ ₽ mm cm km mg kg ml km/h kb mb gb kw kwh`,
		lang.Exclaimed: `yahoo`,
		lang.Label:     `§ № n° nº`,
	}),
}
