package client

import (
	"errors"
	"unicode/utf8"
)

// maxPieceBytes is the most text in one message.
const maxPieceBytes = 16 << 10

// textCutter turns pieces that are cut anywhere into texts that a message can hold.
type textCutter struct {
	partial string // the first bytes of a character that the next piece completes
}

func (c *textCutter) cut(piece string) (parts []string, err error) {
	text, partial := wholeCharacters(c.partial + piece)
	if !utf8.ValidString(text) {
		return nil, errors.New("the text is not valid UTF-8")
	}
	c.partial = partial
	for text != "" {
		part, _ := wholeCharacters(text[:min(len(text), maxPieceBytes)])
		parts, text = append(parts, part), text[len(part):]
	}
	return parts, nil
}

// end checks that the text can end here.
func (c *textCutter) end() error {
	if c.partial != "" {
		return errors.New("the text ends inside a UTF-8 character")
	}
	return nil
}

// wholeCharacters splits off a last character that is cut short.
func wholeCharacters(text string) (whole, partial string) {
	for i := len(text) - 1; i >= max(0, len(text)-utf8.UTFMax); i-- {
		if utf8.RuneStart(text[i]) && !utf8.FullRuneInString(text[i:]) {
			return text[:i], text[i:]
		}
	}
	return text, ""
}
