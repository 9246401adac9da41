package grader

import (
	"strings"

	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/unicode/norm"
)

// respellings returns what a spreadsheet may make of a student's name. It turns
// 007 into 7. When it saves in Windows-1252, it turns Łukasz into ?ukasz or Lukasz.
func respellings(name string) [3]string {
	saved := func(replace func(rune) rune) string {
		return strings.Map(func(r rune) rune {
			if _, ok := charmap.Windows1252.EncodeRune(r); ok {
				return r
			}
			return replace(r)
		}, name)
	}
	return [...]string{strings.TrimLeft(name, "0"), saved(func(rune) rune { return '?' }), saved(bareLetter)}
}

// bareLetter returns a Latin letter without its accent, and else a question mark.
func bareLetter(r rune) rune {
	if bare, ok := map[rune]rune{'Ł': 'L', 'ł': 'l', 'Đ': 'D', 'đ': 'd', 'ı': 'i'}[r]; ok {
		return bare
	}
	if first := norm.NFD.String(string(r))[0]; first < 0x80 {
		return rune(first)
	}
	return '?'
}
