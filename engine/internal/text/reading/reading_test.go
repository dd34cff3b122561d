package reading

import (
	"strings"
	"testing"
)

func TestChoices(t *testing.T) {
	for list, want := range map[string]string{
		"":                        "link-addresses notes front-matter ruby-reading reasoning citations emoji",
		"code, actions,-emoji":    "code link-addresses notes actions front-matter ruby-reading reasoning citations",
		"ruby-base,-notes":        "link-addresses front-matter ruby-base reasoning citations emoji",
		"ruby-base,ruby-reading,": "link-addresses notes front-matter ruby-base ruby-reading reasoning citations emoji",
	} {
		choices, err := ParseChoices(list)
		var got []string
		for kind := Code; int(kind) < len(reasonNames); kind++ {
			if choices.Skips(kind) {
				got = append(got, kind.String())
			}
		}
		if err != nil || strings.Join(got, " ") != want {
			t.Errorf("%q skips %v, %v", list, got, err)
		}
	}
	for _, list := range []string{"markup", "-", "code,-code"} {
		if _, err := ParseChoices(list); err == nil {
			t.Errorf("%q is taken", list)
		}
	}
}
