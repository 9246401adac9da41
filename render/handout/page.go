package handout

import (
	"cmp"
	"crypto/sha256"
	"embed"
	"encoding/base64"
	"fmt"
	"html"
	"net/url"
	"slices"
	"strings"
	"sync"

	"codeberg.org/go-fonts/stix/stix2mathregular"

	"github.com/cahier-go/cahier/internal/markup"
)

//go:embed assets
var assets embed.FS

func asset(name string) string {
	content, err := assets.ReadFile("assets/" + name)
	if err != nil {
		panic(err) // the name is a constant of this package
	}
	return string(content)
}

// mathsFont travels with each page that has maths: few systems have a font
// with the tables that MathML needs.
var mathsFont = sync.OnceValue(func() string {
	return `/* STIX Two Math, by the STIX Fonts Project Authors, under the SIL Open Font License 1.1 */
@font-face{font-family:"Handout Math";src:url(data:font/otf;base64,` + base64.StdEncoding.EncodeToString(stix2mathregular.TTF) + ")}"
})

// A page is one self-contained HTML file.
type page struct {
	title  string // plain text
	author string
	body   string
	slides bool
	paper  bool   // it is made to be printed
	rules  string // CSS for the printed page
}

func (p page) html() []byte {
	style, script := markup.Style+asset("text.css"), asset("fit.js")
	paper, media := p.rules, "print"
	if p.slides {
		style, script = style+asset("slides.css"), script+asset("lecture.js")+asset("notes.js")+asset("slides.js")
	} else {
		style, script, paper = style+asset("screen.css"), script+asset("page.js"), asset("paper.css")+paper
	}
	if p.paper {
		media = "all"
	}
	font := ""
	if strings.Contains(p.body, "<math") {
		font = "<style>" + mathsFont() + "</style>\n"
	}
	// The policy is a second guard, behind the sanitiser: the page can fetch
	// nothing, and runs no script but its own.
	hash := sha256.Sum256([]byte(script))
	return fmt.Appendf(nil, `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'; img-src data:; font-src data:; base-uri 'none'; form-action 'none'; script-src 'sha256-%s'">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta name="generator" content="Cahier">
<meta name="author" content="%s">
<title>%s</title>
<style>%s</style>
<style id="paper:rules" media="%s">%s</style>
%s</head>
<body>
%s
<script>%s</script>
</body>
</html>
`, base64.StdEncoding.EncodeToString(hash[:]), html.EscapeString(p.author), html.EscapeString(p.title), style, media, paper, font, p.body, script)
}

// cssString quotes text for a style sheet, inside a style element.
func cssString(text string) string {
	var b strings.Builder
	for _, r := range text {
		if r < ' ' || strings.ContainsRune(`"\<>&`, r) {
			fmt.Fprintf(&b, `\%06x `, r)
		} else {
			b.WriteRune(r)
		}
	}
	return `"` + b.String() + `"`
}

// pageRules sets the size of the page, and the room that text has on it.
func (b *build) pageRules() string {
	room := map[Paper][2]string{A4: {"166mm", "253mm"}, Letter: {"171.9mm", "235.4mm"}}[b.Paper]
	return fmt.Sprintf("@page{size:%s}:root{--text-width:%s;--text-height:%s}\n", b.Paper, room[0], room[1])
}

// runningTitles heads the pages that a selector names.
func (b *build) runningTitles(selector string, a *article) string {
	left := joinWords(b.Course, b.editionName())
	return fmt.Sprintf("@page %s{@top-left{content:%s}@top-right{content:%s}}\n", selector, cssString(left), cssString(a.plainTitle()))
}

func joinWords(words ...string) string {
	return strings.Join(slices.DeleteFunc(words, func(word string) bool { return word == "" }), " · ")
}

func (a *article) plainTitle() string {
	if a.Number == "" {
		return markup.Plain(a.title)
	}
	return a.Number + ". " + markup.Plain(a.title)
}

func (b *build) editionName() string {
	var exercises, solutions, seed string
	if b.Exercises {
		exercises = "Problem sheet"
	}
	if b.Solutions {
		solutions = "With solutions"
	}
	if b.Seed != 0 {
		seed = fmt.Sprint("Variant ", b.Seed)
	}
	return joinWords(exercises, solutions, seed)
}

func paragraph(class, text string) string {
	if text == "" {
		return ""
	}
	return `<p class="` + class + `">` + html.EscapeString(text) + "</p>"
}

// masthead is the top of a page: a line above the title, and the credits below.
func (b *build) masthead(above, titleHTML string) string {
	return `<header class="masthead">` + paragraph("above", above) + "<h1>" + titleHTML + "</h1>" +
		paragraph("credits", joinWords(b.Author, b.Date)) + paragraph("edition", b.editionName()) + "</header>\n"
}

func (b *build) chapterMasthead(a *article) string {
	chapter := ""
	if a.Number != "" {
		chapter = "Chapter " + a.Number
	}
	return b.masthead(joinWords(b.Course, b.Title, chapter), a.title)
}

func href(file, id string) string {
	return html.EscapeString((&url.URL{Path: file, Fragment: id}).String())
}

func (a *article) contents() string {
	if len(a.sections) < 2 {
		return ""
	}
	var b strings.Builder
	for _, s := range a.sections {
		fmt.Fprintf(&b, `<li class="level%d"><a href="%s">%s%s</a></li>`, s.level, href("", s.id), numberTag(s.number), s.title)
	}
	return `<nav class="contents" aria-label="Contents"><ol>` + b.String() + "</ol></nav>\n"
}

func (b *build) chapterPage(a *article, m medium) page {
	body := b.chapterMasthead(a)
	if !b.Exercises {
		body += a.contents()
	} else if !b.Solutions {
		body += `<p class="name">Name</p>`
	}
	body = "<main>" + body + "<article>\n" + a.body.String() + "</article>\n"
	if m == onScreen {
		body += b.neighbours(a.Name)
	}
	return page{
		title: joinWords(a.plainTitle(), b.Course), author: b.Author, body: body + "</main>", paper: m == onPaper,
		rules: b.pageRules() + b.runningTitles("", a) + "@page :first{@top-left{content:none}@top-right{content:none}}",
	}
}

// neighbours links to the chapters before and after, and to the index.
func (b *build) neighbours(name string) string {
	entries := slices.DeleteFunc(slices.Clone(b.index.Entries), func(e *entry) bool { return !e.has(b.pageName(e.Name)) })
	at := slices.IndexFunc(entries, func(e *entry) bool { return e.Name == name })
	link := func(i int, format string) string {
		if i < 0 || i >= len(entries) {
			return "<span></span>"
		}
		return fmt.Sprintf(`<a href="%s">`+format+"</a>", href(b.pageName(entries[i].Name), ""), withoutLinks(entries[i].titleHTML()))
	}
	return `<nav class="neighbours" aria-label="Chapters">` + link(at-1, "‹ %s") + `<a href="index.html">Index</a>` + link(at+1, "%s ›") + "</nav>\n"
}

func (b *build) slidesPage(a *article, m medium) page {
	body := fmt.Sprintf(`<main data-footer="%s">%s%s<article>`+"\n%s</article></main>",
		html.EscapeString(cmp.Or(joinWords(a.plainTitle(), b.editionName()), a.Name)), b.chapterMasthead(a), a.contents(), a.body.String())
	return page{title: joinWords(a.plainTitle(), "Slides"), author: b.Author, body: body, slides: true, paper: m == onPaper}
}
