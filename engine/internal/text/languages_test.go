package text

import (
	"slices"
	"strings"
	"testing"

	"github.com/caesura-tts/caesura/engine/internal/lang"
	"github.com/caesura-tts/caesura/engine/internal/lang/languages"
	"github.com/caesura-tts/caesura/engine/internal/lang/und"
	"github.com/caesura-tts/caesura/engine/internal/prosody"
)

func declaredLanguage(t *testing.T, code string) *lang.Language {
	t.Helper()
	language, err := languages.Find(code)
	if err != nil {
		t.Fatal(err)
	}
	return language
}

// checkEnds takes text with | at each sentence end and ~ where no break may fall, in
// place of a space if one stands there. It reads it whole and a character at a time.
func checkEnds(t *testing.T, language *lang.Language, marked string) {
	t.Helper()
	text, want := strings.NewReplacer("|", "", "~", "").Replace(marked), strings.Split(strings.ReplaceAll(marked, "~", ""), "|")
	for i := range want {
		want[i] = strings.Join(strings.Fields(want[i]), " ")
	}
	for _, pieces := range [][]string{{text}, strings.Split(text, "")} {
		tokens, err := scanPieces(Options{Language: language, ForVoice: true, Previews: len(pieces) > 1}, pieces...)
		tokens = slices.DeleteFunc(tokens, func(k Token) bool { return k.Preview })
		if got := sentencesOf(tokens); err != nil || !slices.Equal(got, want) {
			t.Errorf("%s, %d pieces: got %q, %v, want %q", language.Code, len(pieces), got, err, want)
			return
		}
		at := 0
		for part := range strings.SplitSeq(strings.ReplaceAll(marked, "|", ""), "~") {
			at += len(part)
			if at < len(text) && slices.ContainsFunc(tokens, func(k Token) bool { return k.End == at && k.Constraint != prosody.Avoid }) {
				t.Errorf("%s: a break may follow %q in %s", language.Code, part, transcript(tokens))
			}
		}
	}
}

func TestEndsInDeclaredLanguagesAndTheFallback(t *testing.T) {
	for code, texts := range map[string][]string{
		"es": {
			"Mi hermana vive en EE.~ UU.~ desde hace dos años.| Vuelve en mayo.", "La Lic.~ Mora llega hoy.", "Trabaja en RR.~ HH.~ con J.~ L.~ Pérez.",
			"—¿Vienes? —preguntó Ana.| —Sí.", "—Hola.| ¡Espera! —gritó él—.| Ya voy.", "¿Vienes?| Te espero.", "Soy Ana.| Vivo aquí.",
		},
		"pt": {"O Exmo.~ Sr.~ Juiz chegou.| Ele é.| Nós não.", "Mora na Av.~ Paulista."},
		"it": {"Ha chiamato l'avv.~ Rossi.| Vedi pag.~ 12."},
		"fr": {"— Tu viens ? demanda Inès.| — Oui !| Je viens.", "« Tu viens ? » demanda M.~ Roy."},
		"pl": {"Mieszkam przy ul.~ Długiej.", "„Idziesz?” – zapytała.", "W 2020 r.~ Kowalski wyjechał."},
		"cs": {"Termín je 15.~ 3.~ 2024 ráno.", "Přijel 1.~ 2.~ 2024.| Pak odjel.", "Bylo to 28.~ X.~ 1918."},
		"sv": {"– Kommer du? frågade Anna.", "Han satte sig.| Hon gick."},
		"ru": {"— Ты идёшь? — спросила Аня.| — Уже поздно.", "А.~ С.~ Пушкин жил на ул.~ Мойки.| Это я.| Да."},
		"hi": {"प्रो.~ वर्मा ने कहा कि कीमत रु.~ 500 है।", "ए.~ पी.~ सिंह और एम.~ के.~ गांधी आए थे.| वह घर है.| ठीक", `"कहाँ हो?" माँ ने पूछा।`},
		"ar": {"وصل د.~ أحمد اليوم.| شكرا", `"إلى أين؟" سألت الأم.`},
		"ko": {
			"계약은 2024.~ 3.~ 15.~ 체결되었습니다.| 내일 보냅니다.", "기한은 2025.~ 1.~ 2.~ 입니다.| 네.| 좋아요",
			`"어디 가니?" 하고 엄마가 물었다.`, `"간다." 라고 했다.`,
		},
		"ja": {
			"合計で１２，~８００円です。|気温は２３．~５度です。", "１．~電源を入れます。|\n２．~ボタンを押します。", "（１）~開く。|（２）~閉じる。",
			"「どこ？」と聞いた。|「家。」|そして寝た。",
		},
		"zh": {
			"会议在10：~30开始。", "1、~打开电源。|\n2、~按下按钮。", "步骤：|一、~打开；|二、~关闭。|十二、~结束。", "1.~打开。|2.~关闭。",
			"有1、2、3个。", "“你去哪儿？”妈妈问。",
		},
		"fi": {"Tapasin esim.~ Liisan 15.~ 3.~ 2024.| Olen Anna.| Hei.", "– Tuletko? kysyi Anna."},
		"el": {"Ο κ.~ Παππάς μένει στην οδ.~ Ερμού.| Ναι.", "— Έρχεσαι; ρώτησε η Άννα."},
		"th": {"ดร.~ สมชายเกิดเมื่อ พ.~ศ.~ 2520", "เปิด 1 ม.~ค.~ เวลา 9 น.~ ที่ถ.~สุขุมวิท"},
	} {
		for _, text := range texts {
			checkEnds(t, declaredLanguage(t, code), text)
			checkEnds(t, und.Language, text)
		}
	}
}

func TestAFinishedSentenceGoesAtOnce(t *testing.T) {
	for _, c := range [][2]string{
		{"zh", "你几点出门？"}, {"ja", "明日は雨です。"}, {"ja", "雨です!傘"}, {"ja", "雨です．傘"}, {"zh", "他说：“好。”然"},
		{"fr", "Tu viens ? "}, {"es", "Llega mañana. Y"}, {"hi", "कहाँ हो? "},
	} {
		for _, language := range []*lang.Language{declaredLanguage(t, c[0]), und.Language} {
			tokens, err := NewScanner(Options{Language: language, ForVoice: true, Previews: true}).Write(nil, c[1])
			if err != nil || !slices.ContainsFunc(tokens, func(k Token) bool { return k.EndsSentence }) {
				t.Errorf("%s: %q is held: %v", language.Code, c[1], err)
			}
		}
	}
}

func TestAPhraserDecidesAtTheCommasOfItsOwnScript(t *testing.T) {
	for code, text := range map[string]string{"ru": "Да, конечно", "zh": "好，走", "ja": "雨、風", "ar": "نعم، شكرا", "ko": "네, 좋아요", "hi": "हाँ, ठीक"} {
		if got := mustScan(t, Options{Language: declaredLanguage(t, code), ForVoice: true}, text)[0]; got.Constraint != prosody.Free {
			t.Errorf("%s: %q has constraint %v", code, got.Text, got.Constraint)
		}
	}
}

func TestWrappedLinesNeedNoClassesOrCapitals(t *testing.T) {
	for code, text := range map[string]string{
		"es": "El presidente habló ayer con los ministros de la\nUnión Europea sobre el acuerdo y con el rey de\nEspaña.",
		"hi": "सरकार ने कल कहा कि नई योजना अगले महीने से पूरे देश\nमें लागू होगी।",
		"ko": "정부는 어제 새로운 계획을 다음 달부터 전국에서 시행할 것이라고 공식적으로\n발표했다.",
	} {
		checkEnds(t, declaredLanguage(t, code), text)
	}
}

func TestASegmenterKnowsWhatTheRulesCannot(t *testing.T) {
	checkEnds(t, declaredLanguage(t, "es"), "Mi hermana vive en EE.~ UU.| Ella vuelve en mayo.")
	checkEnds(t, declaredLanguage(t, "pl"), "Mówi o tym art.~ 5 ust.~ 2 ustawy.| Żył do 700 r.~ p.n.e.| Ale to nic.")
	checkEnds(t, declaredLanguage(t, "tr"), "Dedem 2.~ Dünya Savaşı'nı gördü.")
}
