package scoreinput

var vosk = &recognizer{
	name: "Vosk", unit: inSeconds, read: readVosk,
	wrote: func(f fields) bool {
		return f.holds("result", '[') || f.has("partial") || f.holds("alternatives", '[')
	},
	advice: "call SetWords(True) and keep each Result and the FinalResult",
}

// readVosk takes the best of several alternatives, and no partial result.
func readVosk(t *transcript, m message) error {
	var result struct {
		Result       []entry
		Alternatives []struct{ Result []entry }
	}
	if err := t.decode(m, &result); err != nil {
		return err
	}
	if len(result.Alternatives) > 0 {
		result.Result = result.Alternatives[0].Result
	}
	if len(result.Result) > 0 {
		t.addSegment("", result.Result)
	}
	return nil
}
