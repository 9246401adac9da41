// Package katex lets tests compare MathML with that of KaTeX, as Debian
// installs it.
package katex

import (
	"bytes"
	"encoding/json"
	"encoding/xml"
	"os/exec"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"golang.org/x/text/unicode/norm"
	"golang.org/x/text/unicode/runenames"
)

// A Formula is some TeX, and the MathML that was made of it.
type Formula struct {
	Place   string `json:"-"`
	TeX     string
	Display bool
	MathML  string `json:"-"`
}

const script = `
const katex = require("/usr/share/nodejs/katex");
console.log(JSON.stringify(JSON.parse(require("fs").readFileSync(0, "utf8")).map(f => {
	try { return katex.renderToString(f.TeX, {output: "mathml", displayMode: f.Display, strict: false}) }
	catch (e) { return e.message }
})))`

// Compare checks that KaTeX accepts each formula, and finds the same symbols in
// the same structure.
func Compare(t *testing.T, formulas []Formula) {
	t.Helper()
	input, err := json.Marshal(formulas)
	require.NoError(t, err)
	node := exec.Command("node", "-e", script)
	node.Stdin = bytes.NewReader(input)
	output, err := node.Output()
	require.NoError(t, err, "running KaTeX, from Debian's package katex")
	var theirs []string
	require.NoError(t, json.Unmarshal(output, &theirs))
	require.Len(t, theirs, len(formulas))
	for i, f := range formulas {
		if assert.True(t, strings.HasPrefix(theirs[i], "<span"), "%s: %s: %s", f.Place, f.TeX, theirs[i]) {
			assert.Equal(t, outline(t, theirs[i]), outline(t, f.MathML), "%s: %s", f.Place, f.TeX)
		}
	}
}

type element struct {
	XMLName  xml.Name
	Variant  string    `xml:"mathvariant,attr"`
	Notation string    `xml:"notation,attr"`
	Rule     string    `xml:"linethickness,attr"`
	Style    string    `xml:"style,attr"`
	Text     string    `xml:",chardata"`
	Children []element `xml:",any"`
}

// outline reduces MathML to what a reader would see as different: its symbols,
// their alphabets, and how they are stacked. Spacing and grouping are left out.
func outline(t *testing.T, mathml string) string {
	var root element
	require.NoError(t, xml.Unmarshal([]byte("<all>"+mathml+"</all>"), &root), mathml)
	return root.outline()
}

func (e element) outline() string {
	var parts []string
	for _, child := range e.Children {
		parts = append(parts, child.outline())
	}
	all := strings.Join(parts, "")
	switch name := e.XMLName.Local; {
	case name == "annotation":
		return ""
	case name == "mi" || name == "mn" || name == "mo" || name == "mtext":
		return e.symbols() + all
	case strings.HasPrefix(e.Style, "border-top"):
		return "over(" + all + ";‾)"
	case strings.HasPrefix(e.Style, "border-bottom"):
		return "under(" + all + ";‾)"
	case name == "mtr":
		for len(parts) > 0 && parts[len(parts)-1] == "" {
			parts = parts[:len(parts)-1]
		}
		return "[" + strings.Join(parts, ";") + "]"
	case name == "mfrac" && strings.HasPrefix(e.Rule, "0"):
		return "stack(" + strings.Join(parts, ";") + ")"
	case name == "msub" || name == "msup" || name == "msubsup":
		// Whether a script hangs on a group or on its last symbol cannot be seen.
		return parts[0] + name[1:] + "(" + strings.Join(parts[1:], ";") + ")"
	case slices.Contains([]string{"mfrac", "msqrt", "mroot", "munder", "mover", "munderover", "mphantom"}, name):
		return name[1:] + "(" + strings.Join(parts, ";") + ")"
	}
	return all
}

// Where Unicode has two characters for one sign, either will do.
var twins = strings.NewReplacer("∣", "|", "∥", "‖", "ˉ", "¯", "^", "ˆ", "~", "˜", "⃗", "→", "ˊ", "´", "ˋ", "`", "·", "⋅",
	"\u2061", "", "\u2063", "", "⟂", "⊥")

// symbols returns the text of a token, with each letter's alphabet named.
func (e element) symbols() string {
	var b strings.Builder
	for _, r := range strings.Join(strings.Fields(twins.Replace(norm.NFC.String(e.Text))), "") {
		variant := e.Variant
		if own := alphabetOf(r); own != "" {
			variant, r = own, []rune(norm.NFKC.String(string(r)))[0]
		}
		isLetter := r|0x20 >= 'a' && r|0x20 <= 'z'
		if e.XMLName.Local == "mi" && variant == "" && isLetter && len(e.Text) == 1 {
			variant = "italic"
		}
		if b.WriteRune(r); isLetter && variant != "" && variant != "normal" && e.XMLName.Local != "mtext" {
			b.WriteString("<" + variant + ">")
		}
	}
	return b.String()
}

// alphabetOf reads a letter's alphabet from its name in Unicode.
func alphabetOf(r rune) string {
	if r == 'ℎ' {
		return "italic"
	}
	name := strings.ToLower(runenames.Name(r))
	for _, alphabet := range []string{"bold italic", "bold", "italic", "script", "fraktur", "black-letter", "double-struck", "sans-serif", "monospace"} {
		if r > 0x2100 && strings.Contains(name, alphabet+" ") && norm.NFKC.String(string(r)) != string(r) {
			return strings.NewReplacer(" ", "-", "black-letter", "fraktur").Replace(alphabet)
		}
	}
	return ""
}
