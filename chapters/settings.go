package chapters

import (
	"fmt"
	"slices"
	"strings"
	"unicode"

	"github.com/cahier-go/cahier/lib/textin"
)

// settings are the words of a fence or of an exercise's comment: name,
// name=value or name="some value".
type settings map[string]string

func (s settings) has(name string) bool {
	_, ok := s[name]
	return ok
}

func parseSettings(text string, known ...string) (settings, error) {
	result := settings{}
	for text = strings.TrimSpace(text); text != ""; text = strings.TrimSpace(text) {
		var name, value string
		name, text = cutBefore(text, func(r rune) bool { return r == '=' || unicode.IsSpace(r) })
		name = strings.ToLower(name)
		if !slices.Contains(known, name) {
			return nil, fmt.Errorf("%s is not a setting here; use one of %s", textin.Quote(name), strings.Join(known, ", "))
		}
		if result.has(name) {
			return nil, fmt.Errorf("%s is set twice", name)
		}
		if rest, ok := strings.CutPrefix(strings.TrimSpace(text), "="); ok {
			var closed bool
			if value, text, closed = cutValue(strings.TrimSpace(rest)); !closed {
				return nil, fmt.Errorf("the value of %s has no closing quote", name)
			}
		}
		result[name] = value
	}
	return result, nil
}

func cutValue(text string) (value, rest string, closed bool) {
	for _, quotes := range [][2]string{{`"`, `"`}, {"'", "'"}, {"“", "”"}} {
		if inside, ok := strings.CutPrefix(text, quotes[0]); ok {
			return strings.Cut(inside, quotes[1])
		}
	}
	value, rest = cutBefore(text, unicode.IsSpace)
	return value, rest, true
}

func cutBefore(text string, stop func(rune) bool) (before, rest string) {
	if i := strings.IndexFunc(text, stop); i >= 0 {
		return text[:i], text[i:]
	}
	return text, ""
}

// isLabel reports whether s is words of lower-case letters and digits, joined
// by hyphens.
func isLabel(s string) bool {
	for word := range strings.SplitSeq(s, "-") {
		if word == "" || strings.Trim(word, "abcdefghijklmnopqrstuvwxyz0123456789") != "" {
			return false
		}
	}
	return true
}

// slug returns the anchor that GitHub gives a heading.
func slug(title string) string {
	return strings.Map(func(r rune) rune {
		switch {
		case r == ' ':
			return '-'
		case r == '-' || r == '_' || unicode.IsLetter(r) || unicode.IsDigit(r):
			return unicode.ToLower(r)
		}
		return -1
	}, title)
}
