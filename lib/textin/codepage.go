package textin

import (
	"strings"
	"unicode"
	"unicode/utf8"
)

// A file in a code page does not say which. If it reads as a Western language
// in Windows-1252, that is taken for it. Otherwise each of its letters gets a
// stand-in, so that equal names stay equal, different names stay different and
// the syntax around them is untouched; and the text has a Doubt.

// fromCodePage decodes bytes that are not all UTF-8. Unless they read as
// Western, it also returns the offset in data of a word that does not, else -1.
func fromCodePage(data []byte) (body string, odd int) {
	mixed := mostlyUTF8(data)
	if odd = firstOddWord(data, mixed); odd < 0 {
		return transcode(data, mixed, asWestern), odd
	}
	if !mixed && isDoubleByte(data) {
		return transcode(data, false, doubleByteStandIn), odd
	}
	return transcode(data, mixed, standIn), odd
}

// transcode gives the bytes that are not ASCII to decode, except that a mixed
// text keeps what is UTF-8 already.
func transcode(data []byte, mixed bool, decode func([]byte) (rune, int)) string {
	var b strings.Builder
	b.Grow(len(data))
	for len(data) > 0 {
		r, size := utf8.DecodeRune(data)
		if data[0] >= utf8.RuneSelf && (size == 1 || !mixed) {
			r, size = decode(data)
		}
		b.WriteRune(r)
		data = data[size:]
	}
	return b.String()
}

// mostlyUTF8 reports whether data is UTF-8 with some stray bytes, as it is
// after an edit in another program, or a cut in the middle of a character.
func mostlyUTF8(data []byte) bool {
	marked := len(data) >= 3 && string(data[:3]) == "\ufeff"
	balance := 0
	for len(data) > 0 {
		r, size := utf8.DecodeRune(data)
		if size > 1 {
			balance++
		} else if r == utf8.RuneError {
			balance--
		}
		data = data[size:]
	}
	return marked || balance >= 0
}

// windows1252 has the characters of the bytes 0x80 to 0x9f. The rest is Latin-1.
var windows1252 = [...]rune{
	'€', 0x81, '‚', 'ƒ', '„', '…', '†', '‡', 'ˆ', '‰', 'Š', '‹', 'Œ', 0x8d, 'Ž', 0x8f,
	0x90, '‘', '’', '“', '”', '•', '–', '—', '˜', '™', 'š', '›', 'œ', 0x9d, 'ž', 'Ÿ',
}

func western(b byte) rune {
	if 0x80 <= b && b < 0xa0 {
		return windows1252[b-0x80]
	}
	return rune(b)
}

func asWestern(data []byte) (rune, int) { return western(data[0]), 1 }

// standIn keeps the letters of Windows-1252 and the punctuation that all the
// Windows code pages share. Any other byte may be a letter, so it becomes one.
func standIn(data []byte) (rune, int) {
	if r := western(data[0]); unicode.IsLetter(r) || strings.ContainsRune("„…‘’“”•–—\u00a0", r) {
		return r, 1
	}
	return 0x100 + rune(data[0]), 1 // Latin Extended-B
}

// isDoubleByte reports whether data is Japanese, Chinese or Korean. Its
// characters are then pairs of bytes, and the second may look like \ or |.
func isDoubleByte(data []byte) bool {
	balance := 0 // Cyrillic and Greek words of even length pair up too, but mostly from 0xc0
	for i := 0; i < len(data); i++ {
		if lead := data[i]; lead >= utf8.RuneSelf {
			if i++; i == len(data) || data[i] < '@' {
				return false
			}
			switch alone := isASCII(data[i:min(i+2, len(data))]); {
			case lead >= 0xc0:
				balance--
			case !alone && lead < 0xa0:
				balance += 3
			case !alone:
				balance++
			}
		}
	}
	return balance > 0
}

func doubleByteStandIn(data []byte) (rune, int) {
	if pair := string(data[:2]); pair == "\x81\x40" || pair == "\xa1\xa1" {
		return '\u3000', 2 // the wide space
	}
	return 0x20000 + rune(data[0]-0x80)<<8 + rune(data[1]), 2 // rare ideographs
}

// wordAt returns the letters and the bytes beyond ASCII that data starts with.
func wordAt(data []byte) []byte {
	for i, b := range data {
		if b == 0xa0 || b < utf8.RuneSelf && !unicode.IsLetter(rune(b)) {
			return data[:i]
		}
	}
	return data
}

// firstOddWord returns -1 if nine in ten of the words that have a byte beyond
// ASCII look Western, and otherwise the offset of the first that does not.
func firstOddWord(data []byte, mixed bool) int {
	first, odd, all := -1, 0, 0
	for at := 0; at < len(data); at++ {
		word := wordAt(data[at:])
		if !isASCII(word) && (!mixed || !utf8.Valid(word)) {
			if all++; !looksWestern(word, mixed) {
				if odd++; first < 0 {
					first = at
				}
			}
		}
		at += len(word)
	}
	if 10*odd <= all {
		return -1
	}
	return first
}

func isASCII(word []byte) bool {
	for _, b := range word {
		if b >= utf8.RuneSelf {
			return false
		}
	}
	return true
}

// looksWestern reports whether each of a word's characters stands where it could
// in a language of Western Europe.
func looksWestern(word []byte, mixed bool) bool {
	const longest = 100
	if len(word) > longest {
		return false
	}
	text := []rune(" " + transcode(word, mixed, asWestern) + " ")
	plain, accented, run := 0, 0, 0
	for i := 1; i < len(text)-1; i++ {
		if text[i] < utf8.RuneSelf {
			plain, run = plain+1, 0
			continue
		}
		if unicode.IsLetter(text[i]) {
			accented, run = accented+1, run+1
		}
		if run > 2 || !fits(text[i-1], text[i], text[i+1]) {
			return false
		}
	}
	danish := strings.ContainsAny(string(text), "øæØÆ") && strings.ContainsAny(string(text), "áíìèšž") // ř and ć, misread
	return !danish && (plain > 0 || accented < 2 && len(word) < 4)
}

// fits reports whether r may stand between two characters. It is strict about
// the bytes that are common letters in other code pages: ñ is also ń, and ³ is ł.
func fits(before, r, after rune) bool {
	const vowels = "aeiouyáéíóúü"
	among := func(r rune, set string) bool { return strings.ContainsRune(set, unicode.ToLower(r)) }
	starts, ends := !unicode.IsLetter(before), !unicode.IsLetter(after)
	if unicode.IsUpper(r) && unicode.IsLower(before) {
		return false
	}
	switch unicode.ToLower(r) {
	case '’', '–', '—', '…', '·', '×', '´':
		return true
	case 'ð', 'þ', 'ý', 'ÿ', 'ƒ', 'ˆ', '‚', '‡', '‰', '˜', '¯', '¨', '¸', '¤', 0x81, 0x8d, 0x8f, 0x90, 0x9d:
		return false
	case 'ì', 'ò', 'ù':
		return ends
	case 'ñ':
		return among(after, vowels)
	case 'õ':
		return among(after, "e")
	case 'ã':
		return among(after, "eos") || ends && among(before, "hmlç")
	case 'è':
		return ends || !starts && !among(before, "aeo") && !among(after, vowels)
	case 'ï':
		return among(before, "aeou")
	case 'œ':
		return among(after, "uidt")
	case 'ž':
		return starts
	case 'ª', 'º':
		return ends && among(before, " n")
	case '³':
		return ends && among(before, " mnx)")
	case '¿', '¡':
		return starts && !unicode.IsLower(after)
	case '£', '¥', '¹', '¼', '¾', '•':
		return starts && ends && (r != '•' || before == ' ')
	}
	return unicode.IsLetter(r) || starts || ends
}
