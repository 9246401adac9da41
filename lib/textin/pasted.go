package textin

import "strings"

// lookalikes are what word processors, PDFs and web pages put in pasted text,
// as [Quote] shows them.
var lookalikes = [...]struct{ shown, name, advice string }{
	{"“", "a curly quote", `type " or remove it`},
	{"”", "a curly quote", `type " or remove it`},
	{"„", "a curly quote", `type " or remove it`},
	{"«", "a guillemet", `type " or remove it`},
	{"»", "a guillemet", `type " or remove it`},
	{"‘", "a curly quote", "type ' or remove it"},
	{"’", "a curly quote", "type ' or remove it"},
	{"–", "a dash", "type - instead"},
	{"—", "a dash", "type - instead"},
	{"−", "a typographic minus", "type - instead"},
	{`\u00a0`, "a non-breaking space", "type a space or remove it"},
	{`\u202f`, "a non-breaking space", "type a space or remove it"},
	{`\u200b`, "an invisible space", "remove it"},
	{`\u00ad`, "an invisible hyphen", "remove it"},
	{`\ufeff`, "an invisible byte-order mark", "remove it"},
}

// withLookalike names the first lookalike that a cause quotes, since the user
// can hardly tell it from the character that was meant.
func withLookalike(cause string) string {
	const note = ", perhaps from pasting: "
	first, remark := len(cause), ""
	for _, l := range lookalikes {
		if at := strings.Index(cause[:first], l.shown); at >= 0 {
			first, remark = at, " ("+l.shown+" is "+l.name+note+l.advice+")"
		}
	}
	if strings.Contains(cause, note) {
		return cause
	}
	return cause + remark
}
