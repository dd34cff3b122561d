package scoreinput

import (
	"strings"
	"testing"
)

// The samples are written for these tests, in the shapes that each recognizer documents.
const (
	voskSession = `{"partial": "let's"}
{
  "result": [{"conf": 1.0, "end": 0.3, "start": 0.1, "word": "let's"}, {"conf": 0.9, "end": 0.6, "start": 0.3, "word": "eat"}],
  "text": "let's eat"
}{"partial": "grand", "partial_result": [{"conf": 1.0, "end": 1.1, "start": 0.9, "word": "grand"}]}
{"alternatives": [{"confidence": 212.5, "result": [{"end": 1.4, "start": 0.9, "word": "grandma"}], "text": "grandma"},
  {"confidence": 201.0, "result": [{"end": 1.4, "start": 0.9, "word": "grammar"}], "text": "grammar"}]}
{"text": ""}`

	deepgramWords = `[{"word":"let's","start":0.1,"end":0.3,"punctuated_word":"Let's"},{"word":"eat","start":0.3,"end":0.6,"punctuated_word":"eat,"}]`
	deepgramLast  = `[{"word":"grandma","start":0.9,"end":1.4,"confidence":0.9}]`
	deepgramFile  = `{"metadata":{"channels":2},"results":{"channels":[{"alternatives":[{"words":` + deepgramWords + `},{"words":[]}]},
		{"alternatives":[{"words":` + deepgramLast + `}]}]}}`
	deepgramSession = `{"type":"SpeechStarted","channel":[0,1],"timestamp":0.1}
{"type":"Results","is_final":false,"channel_index":[0,1],"channel":{"alternatives":[{"words":` + deepgramWords + `}]}}
{"type":"Results","is_final":true,"channel_index":[0,1],"channel":{"alternatives":[{"words":` + deepgramWords + `}]}}
{"type":"UtteranceEnd","channel":[0,1],"last_word_end":0.6}
{"type":"Results","is_final":true,"channel_index":[0,1],"channel":{"alternatives":[{"words":` + deepgramLast + `}]}}`

	assemblyWords = `[{"text":"Let's","start":100,"end":300,"confidence":0.9,"speaker":null,"channel":null},{"text":"eat,","start":300,"end":600,"confidence":1}]`
	assemblyLast  = `[{"text":"grandma","start":900,"end":1400,"confidence":0.9}]`
	assemblyFile  = `{"audio_url":"a.wav","status":"completed","error":null,"words":[],"utterances":[{"words":` + assemblyWords + `},{"words":` + assemblyLast + `}]}`
	assemblyTurns = `{"type":"Begin","id":"a"}
{"type":"Turn","turn_order":0,"end_of_turn":false,"words":[{"text":"let","start":100,"end":200}]}
{"type":"Turn","turn_order":0,"end_of_turn":true,"turn_is_formatted":false,"words":[{"text":"lets","start":100,"end":300}]}
{"type":"Turn","turn_order":0,"end_of_turn":true,"turn_is_formatted":true,"words":` + assemblyWords + `}
{"type":"Turn","turn_order":1,"end_of_turn":true,"words":` + assemblyLast + `}`

	cppFull = `{"result":{"language":"en"},"transcription":[{"offsets":{"from":0,"to":900},"text":" Let's eat,","tokens":[
		{"text":"[_BEG_]","offsets":{"from":0,"to":0},"t_dtw":-1},{"text":" Let","offsets":{"from":100,"to":220}},{"text":"'s","offsets":{"from":220,"to":300}},
		{"text":" eat","offsets":{"from":300,"to":600}},{"text":",","offsets":{"from":600,"to":900}},{"text":"[_TT_45]","offsets":{"from":900,"to":900}}]},
		{"offsets":{"from":900,"to":2000},"text":" grandma [BLANK_AUDIO]","tokens":[{"text":" grand","offsets":{"from":900,"to":1200}},
		{"text":"ma","offsets":{"from":1200,"to":1400}},{"text":" [","offsets":{"from":1400,"to":1500}},{"text":"BLANK_AUDIO","offsets":{"from":1500,"to":1900}},
		{"text":"]","offsets":{"from":1900,"to":2000}}]}]}`
	// The second character is cut in two, and so is the comma.
	cppChinese = `{"transcription":[{"text":"我餓，走","tokens":[{"text":"我","offsets":{"from":0,"to":200}},` +
		"{\"text\":\"\xe9\xa4\",\"offsets\":{\"from\":200,\"to\":300}},{\"text\":\"\x93\",\"offsets\":{\"from\":300,\"to\":400}}," +
		"{\"text\":\"\xef\",\"offsets\":{\"from\":400,\"to\":500}},{\"text\":\"\xbc\x8c\",\"offsets\":{\"from\":500,\"to\":700}}," +
		`{"text":"走","offsets":{"from":700,"to":900}}]}]}`

	alternations = "a 1 * * <ALT_BEGIN>\na 1 0.1 0.2 let's\na 1 * * <ALT>\na 2 0 0.1 no\na 1 0.1 0.1 let\na 1 0.2 0.1 us\na 1 * * <ALT_END>\n" +
		"a 1 * * <alt_begin>\na 1 0.3 0.3 @\na 1 * * <alt>\na 1 0.3 0.3 eat\na 1 * * <alt>\na 1 0.3 0.3 heat\na 1 * * <alt_end>\na 1 0.9 0.5 grandma\n"
)

func TestRecognizersAreReadAsTheyWrite(t *testing.T) {
	const eat, grandma = "Let's 100-300 eat, 300-600", "grandma 900-1400"
	const whole, plain = "f: " + eat + " " + grandma, "f: let's 100-300 eat 300-600 " + grandma
	for _, c := range []struct{ text, only, want string }{
		{voskSession, "", plain},
		{voskSession, "1", "f: " + grandma},
		{`[{"text":""},{"result":[{"word":"[unk]","start":0.1,"end":0.3}]}]`, "", "f: [unk] 100-300"},
		{deepgramFile, "", "f, channel 0: " + eat + " f, channel 1: " + grandma},
		{deepgramFile, "channel 1", "f: " + grandma},
		{`{"results":{"channels":[],"utterances":[{"channel":0,"words":` + deepgramWords + `},{"channel":0,"words":` + deepgramLast + `}]}}`, "0", "f: " + eat},
		{deepgramSession, "", whole},
		{`{"turn_index":0,"event":"Update","words":` + deepgramLast + `}{"turn_index":0,"event":"EndOfTurn","words":` + deepgramLast + `}`, "", "f: " + grandma},
		{assemblyFile, "", whole},
		{assemblyFile, "1", "f: " + grandma},
		{assemblyWords, "", "f: " + eat},
		{`{"words":` + assemblyWords + `}`, "", "f: " + eat},
		{`{"audio_duration":2,"sentences":[{"words":` + assemblyWords + `}]}`, "", "f: " + eat},
		{`{"audio_url":"","words":[{"text":"a","start":0,"end":90,"channel":"1"},{"text":"b","start":9,"end":99,"channel":"2"}]}`, "", "f, channel 1: a 0-90 f, channel 2: b 9-99"},
		{assemblyTurns, "", whole},
		{`{"words":[{"text":"Oh","start":0,"end":1,"confidence":0.9}]}`, "", "f: Oh 0-1000"},
		{cppFull, "", whole},
		{cppFull, "1", "f: " + grandma},
		{cppChinese, "", "f: 我 0-200 餓， 200-400 走 700-900"},
		{`{"segments":[{"words":[{"word":" grand","start":0.9,"end":1.2,"t_dtw":-1},{"word":"ma","start":1.2,"end":1.4,"t_dtw":-1}]}]}`, "", "f: " + grandma},
		{alternations, "a 1", plain},
		{alternations, "a 2", "f: no 0-100"},
		{"a 1 -0.01 0.31 It\na 1 0.3 -0.01 is\na 1 0.4 0.2 so", "", "f: It 0-300 is 300-300 so 400-600"},
		{"\xff\xfea\x00 \x001\x00 \x000\x00 \x001\x00 \x00b\x00\r\x00\n\x00", "", "f: b 0-1000"},
	} {
		if utterances, err := ReadTimes("f", strings.NewReader(c.text), c.only); err != nil || outline(utterances) != c.want {
			t.Errorf("%s: got %q, %v, want %q", c.text, outline(utterances), err, c.want)
		}
	}
}

func TestOtherShapesAndUnitsAreRefusedByName(t *testing.T) {
	for text, want := range map[string]string{
		`{"text":"let's eat"}`:                    "for Vosk, call SetWords(True)",
		`{"partial":"let's"}{"text":"let's eat"}`: "no times for single words: for Vosk",
		`{"transcription":[{"text":" a b","tokens":[{"text":" a"},{"text":" b"}]}]}`: "for whisper.cpp, pass --output-json-full",
		`{"audio_url":"","status":"error","error":"no audio"}`:                       `AssemblyAI's transcript has the status "error: no audio"`,
		`{"audio_duration_ms":900,"words":[{"text":"a","confidence":1}]}`:            "no times for single words: for AssemblyAI",
		`{"audio_url":"","words":[{"text":"a","start":0.1,"end":0.4}]}`:              "AssemblyAI's JSON has times in milliseconds, but a typical word here lasts 0.3",
		`{"words":[{"word":"a","start":100,"end":400}]}`:                             "Whisper's JSON has times in seconds, but a typical word here lasts 300",
		"a 1 10 30 It":                                           "CTM has times in seconds, but a typical word here lasts 30",
		`{"jobName":"a","results":{"items":[]}}`:                 "Amazon Transcribe, which is not read",
		`{"results":[{"alternatives":[]}],"result_index":0}`:     `JSON with the fields "result_index, results" is of no known shape`,
		"{\"partial\":\"\"}\n{\"result\":\n[{\"start\":\"0\"}]}": `line 3: not Vosk's JSON: "result.start" holds a JSON string`,
		"{\"partial\":\"\"}\n\n{\"result\":\n[}":                 "line 4: not JSON",
		"[{\"word\":\"a\"},\n{]":                                 "line 2: not JSON",
		"[1]":                                                    "line 1: a recognizer writes objects",
		"[]":                                                     "it has no words",
		"a 1 0 1 It\na 1 * * <ALT_BEGIN>\na 1 1 1 is":            "line 2: <ALT_BEGIN> has no <ALT_END>",
		"a 1 * * <ALT>":                                          "line 1: <ALT> has no <ALT_BEGIN>",
		"a 1 -5 1 It":                                            `line 1: the start "-5" is not a time`,
	} {
		if _, err := ReadTimes("f", strings.NewReader(text), ""); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want %s", text, err, want)
		}
	}
}
