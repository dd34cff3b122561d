package bind

import (
	"strings"

	"github.com/caesura-tts/caesura/engine/internal/lang"
	"github.com/caesura-tts/caesura/engine/internal/prosody"
	"github.com/caesura-tts/caesura/engine/internal/text/chars"
)

// Titles keeps breaks out of the titles of books and films: words with capitals,
// and the small words between them. Like Numbers, it changes only free junctures.
func Titles(s *prosody.Sentence) {
	if s.Language.Writing.TitleLinks == nil {
		return
	}
	t := titleFinder{numberFinder{s}, s.Language.Writing}
	for first := 0; first < len(s.Words)-1; first++ {
		if !t.capital(first) {
			continue
		}
		last := t.endOfRun(first)
		if last > first && last-first < lang.LongestTitle {
			t.bindRun(first, last)
		}
		first = last
	}
}

type titleFinder struct {
	numberFinder
	*lang.Writing
}

func (t titleFinder) capital(i int) bool {
	return i < len(t.Words) && t.Words[i].Capitalized
}

// article knows one in lower case.
func (t titleFinder) article(i int) bool {
	return i >= 0 && i < len(t.Words) && t.Words[i].Class == lang.Determiner && t.TitleLinks[t.Words[i].Core]
}

// announced says that the first word shows a title: `"Emma`, "the novel Emma", or a
// small word with a capital, as in "saw The Birds".
func (t titleFinder) announced(first int) bool {
	w := &t.Words[first]
	return w.Before&prosody.Quote != 0 || first > 0 && t.MarksAt(first-1) == 0 && t.Words[first-1].Core == t.Words[first-1].Lower &&
		(t.TitleLinks[w.Lower] && len(w.Core) > 1 || t.TitleCues[t.Words[first-1].Lower])
}

// endOfRun is the last capital that only capitals and small words part from the first.
func (t titleFinder) endOfRun(first int) int {
	const mostLinks = 3
	last := first
	for i := first + 1; i < len(t.Words) && i <= last+1+mostLinks; i++ {
		// "The Lion, the Witch and the Wardrobe"
		listed := t.MarksAt(i-1) == prosody.Comma && t.article(i) && t.TitleLinks[t.Words[first].Lower] && t.announced(first)
		switch {
		case t.MarksAt(i-1) != 0 && !listed && !strings.HasSuffix(t.Words[i-1].Text, "s'"):
			return last
		case t.capital(i) && (!t.IsAlwaysCapital(t.Words[i].Core) || i == last+1 && t.announced(first)):
			last = i
		case !t.TitleLinks[t.Words[i].Core]:
			return last
		}
	}
	return last
}

// bindRun binds all of a run that is plainly a title. Of another, which may be names
// in a list or a clause, it binds the parts that are a title or one long name.
func (t titleFinder) bindRun(first, last int) {
	if t.Words[first].Before&prosody.Quote != 0 {
		if t.Words[last].After&prosody.Quote != 0 || t.Open && last == len(t.Words)-1 {
			t.bind(first, last)
			return
		}
	} else if t.announced(first) && (t.TitleLinks[t.Words[first].Lower] || !t.listsNames(first, last)) {
		t.bind(first, last)
		return
	}
	start := first // of the part
	for i := first + 1; i <= last; i++ {
		if t.capital(i) {
			continue
		}
		next := t.after(i, false, last)
		end := t.after(next, true, last) - 1
		if t.joins(start, i, next, last) {
			t.bind(start, end)
		} else {
			start = next
		}
		i = end
	}
}

// after is the first word from i on that differs in having a capital.
func (t titleFinder) after(i int, capital bool, last int) int {
	for i <= last && t.capital(i) == capital {
		i++
	}
	return i
}

// joins says whether the small words from link up to next join two parts of a title.
func (t titleFinder) joins(start, link, next, last int) bool {
	if link == 1 && t.Words[0].Class != lang.Content || t.is(next, lang.Month|lang.Weekday) {
		return false // "One of the Smiths"
	}
	switch {
	case t.Words[link].Core == t.DateLink:
		return true
	case !t.is(link, lang.And) || next != link+2 || !t.article(link+1):
		return false
	case t.article(start-1) || start > 1 && t.Words[start-1].Capitalized || start > 0 && t.is(start-1, lang.RangeOpener):
		return false // an item of a list
	}
	// "Charlie and the Chocolate Factory", but not "Oswald and the Secret Service".
	for i := start; i <= last; i++ {
		if w := &t.Words[i]; t.Bodies[w.Lower] || t.is(i, lang.Title) && i == start || w.Capitalized && len(w.Core) > 1 && !(chars.Shape{Core: w.Core}).HasLower() {
			return false
		}
	}
	return last > next
}

// listsNames knows the likes of "read Jane Austen and Mark Twain".
func (t titleFinder) listsNames(first, last int) bool {
	for i := first + 1; i < last; i++ {
		if !t.capital(i) && t.is(i, lang.And) && t.capital(i+1) {
			return last-first > 2
		}
	}
	return false
}
