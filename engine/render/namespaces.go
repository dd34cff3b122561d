package render

import (
	"slices"
	"strings"

	"github.com/caesura-tts/caesura/engine/internal/text/ssml"
)

const mathML = "http://www.w3.org/1998/Math/MathML"

var namespaces = map[string]string{
	"m":     mathML,
	"mml":   mathML,
	"mstts": "https://www.w3.org/2001/mstts",
	"xlink": "http://www.w3.org/1999/xlink",
	"xsi":   "http://www.w3.org/2001/XMLSchema-instance",
}

// declared makes a tag declare each of its prefixes that no element around it does,
// since a parser that knows namespaces would refuse the document. Polly's own
// examples declare none, so there the tag stays as it is.
func (s *speech) declared(tag ssml.Tag, around []element) ssml.Tag {
	if s.vendor == Polly || !strings.Contains(tag.Written, ":") {
		return tag
	}
	names := []string{tag.Written[1 : 1+len(tag.Name)]}
	for _, a := range tag.Attributes {
		names = append(names, a.Name)
	}
	for _, name := range names {
		prefix, _, prefixed := strings.Cut(name, ":")
		declares := func(e element) bool { return strings.Contains(e.start, "xmlns:"+prefix+"=") }
		if !prefixed || prefix == "xml" || prefix == "xmlns" || slices.ContainsFunc(around, declares) {
			continue
		}
		namespace, known := namespaces[prefix]
		if !known {
			namespace = "urn:undeclared:" + prefix
		}
		tag = tag.With("xmlns:"+prefix, namespace)
	}
	return tag
}
