package textin_test

import (
	"strings"
	"testing"
	"unicode"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/japanese"
	"golang.org/x/text/encoding/korean"
	"golang.org/x/text/encoding/simplifiedchinese"
	"golang.org/x/text/encoding/traditionalchinese"

	"github.com/cahier-go/cahier/lib/textin"
)

func savedIn(t *testing.T, page encoding.Encoding, body string) textin.Text {
	data, err := page.NewEncoder().Bytes([]byte(body))
	require.NoError(t, err, body)
	text, err := textin.Decode("f", data)
	require.NoError(t, err, body)
	return text
}

func TestWesternTextIsReadAsSuch(t *testing.T) {
	for _, body := range []string{
		"Orléans", "Nîmes", "Genève", "créée", "où", "à", "Noël", "naïve", "cœur", "l’été", "«\u00a0Été\u00a0»", "Ève et François, élèves, écrivent déjà à côté du maître, très tôt, en été",
		"Köln", "Größe", "Übung", "„schön“", "España", "¿Qué?", "Logroño", "Málaga", "São João", "lições", "amanhã", "città", "più", "perché", "così", "è",
		"Tromsø", "Århus", "Næstved", "Jyväskylä", "hääyö", "Malmö", "coördinaat", "col·legi", "Doë Gômö-Daçfüvü",
		"5 €", "£5", "20 °C", "29 µm", "10 m²", "n³", "n×n", "½", "± 1", "“quoted”", "a – b", "a—b", "and…", "© 2020", "Nº 4", "§ 3", "¬a",
	} {
		text := savedIn(t, charmap.Windows1252, "c "+body+"\n")
		assert.Equal(t, "c "+body+"\n", text.Body)
		assert.NoError(t, text.Doubt, body)
	}
}

func TestOtherCodePagesAreDoubtedAndKeepTheirSyntax(t *testing.T) {
	for page, bodies := range map[encoding.Encoding][]string{
		charmap.Windows1250:     {"Łódź", "Wrocław", "Gdańsk", "Michał", "Dąbrowa", "Świdnica", "może", "Dvořák", "Čapek", "České Budějovice", "řešení úlohy", "Győr", "Timişoara", "Bacău"},
		charmap.Windows1251:     {"Москва", "да", "Чита", "Київ", "задача о ферзях"},
		charmap.Windows1253:     {"Αθήνα", "το"},
		charmap.Windows1254:     {"Eskişehir", "Iğdır"},
		charmap.Windows1255:     {"חיפה"},
		charmap.Windows1256:     {"دبي"},
		charmap.Windows1257:     {"Šiaulių gatvė", "Rīga Liepāja Krišjānis Ņina"},
		charmap.Macintosh:       {"Orléans", "Genève", "Zürich"},
		charmap.CodePage850:     {"Orléans", "Zürich", "Köln"},
		japanese.ShiftJIS:       {"東京", "パリ", "予定表", "ソート ポンプ", "性能"},
		simplifiedchinese.GBK:   {"北京", "上海 广州"},
		traditionalchinese.Big5: {"台北", "成功 許可"},
		korean.EUCKR:            {"서울"},
	} {
		for _, body := range bodies {
			text := savedIn(t, page, "first\r\n"+body+`\n|`+body)
			if !assert.ErrorContains(t, text.Doubt, "f:2: the bytes", body) {
				continue
			}
			assert.Equal(t, textin.OtherCodePage, text.Encoding)
			shape := func(s string) []string { return strings.FieldsFunc(s, unicode.IsLetter) }
			one, other, _ := strings.Cut(strings.TrimPrefix(text.Body, "first\n"), `\n|`)
			assert.Equal(t, one, other, body)
			if page != charmap.CodePage850 || body != "Köln" { // its ö is a quote in Windows
				assert.Equal(t, shape(body), shape(one), body)
			}
		}
	}
	assert.EqualError(t, savedIn(t, charmap.Windows1250, "a\nb\nWrocław,1\n").Doubt,
		`f:3: the bytes "Wroc\xb3aw" are not Unicode, and their code page cannot be told; save the file as UTF-8`)
}

func TestWindows1252AgreesWithTheStandard(t *testing.T) {
	western := strings.Repeat("caf\xe9 ", 10)
	for b := 0x80; b <= 0xff; b++ {
		text, err := textin.Decode("f", append([]byte(western), byte(b)))
		require.NoError(t, err)
		if want := charmap.Windows1252.DecodeByte(byte(b)); want != unicode.ReplacementChar {
			assert.Equal(t, strings.Repeat("café ", 10)+string(want), text.Body)
		}
	}
}

func TestStandInsDiffer(t *testing.T) {
	seen := map[string]int{}
	for b := 0x80; b <= 0xff; b++ {
		text, err := textin.Decode("f", []byte{0xe0, 0xe0, 0xe0, ' ', byte(b)})
		require.NoError(t, err)
		require.Error(t, text.Doubt)
		require.NotContains(t, seen, text.Body)
		seen[text.Body] = b
	}
}

func TestStrayBytesLeaveTheRestOfUTF8Alone(t *testing.T) {
	text, err := textin.Decode("f", []byte("Łódź ≤ caf\xe9"))
	require.NoError(t, err)
	assert.Equal(t, "Łódź ≤ café", text.Body)
	assert.NoError(t, text.Doubt)

	text, err = textin.Decode("f", []byte("Łódź\nWroc\xb3aw"))
	require.NoError(t, err)
	assert.True(t, strings.HasPrefix(text.Body, "Łódź\nWroc"))
	assert.ErrorContains(t, text.Doubt, "f:2:")
}

func TestAMessageNamesALookalike(t *testing.T) {
	for piece, want := range map[string]string{
		"a“b’":     `found "a“b’" (“ is a curly quote, perhaps from pasting: type " or remove it)`,
		"1\u00a02": `found "1\u00a02" (\u00a0 is a non-breaking space, perhaps from pasting: type a space or remove it)`,
		"é":        `found "é"`,
	} {
		var text textin.Text
		err := text.Errorf(0, "found %s", textin.Quote(piece))
		assert.EqualError(t, err, want)
		assert.EqualError(t, text.Errorf(0, "%v", err), want)
	}
}
