package handout

import (
	"context"
	"fmt"
	"html"
	"strings"

	"github.com/cahier-go/cahier/internal/document"
)

// book binds the documents into one volume. It prints twice, since only the
// browser knows on which page a heading falls.
func (b *build) book(ctx context.Context, documents []*document.Document) error {
	var articles []*article
	for _, d := range documents {
		a, err := b.typeset(d, inBook)
		if err != nil {
			return err
		}
		articles = append(articles, a)
	}
	b.add(b.pageName("book"), b.bookPage(articles, nil, false).html())
	var pdf []byte
	var pages map[string]int
	for range 2 {
		var err error
		if pdf, err = b.printer.print(ctx, b.bookPage(articles, pages, true).html()); err != nil {
			return fmt.Errorf("printing the book: %w", err)
		}
		pages = destinations(pdf)
	}
	b.add(b.stem("book")+".pdf", pdf)
	return nil
}

// bookPage sets the volume. Its contents give the pages of the ids in pages.
func (b *build) bookPage(articles []*article, pages map[string]int, paper bool) page {
	var contents, body strings.Builder
	line := func(level int, id, number, title string) {
		folio := ""
		if pages[id] > 0 {
			folio = fmt.Sprint(pages[id])
		}
		fmt.Fprintf(&contents, `<li class="level%d"><a href="%s"><span>%s%s</span><span class="folio">%s</span></a></li>`, level, href("", id), numberTag(number), title, folio)
	}
	rules := b.pageRules() + "@page :first{@bottom-center{content:none}}\n"
	for i, a := range articles {
		id := bookID(a.Name, "")
		line(1, id, a.Number, withoutLinks(a.title))
		for _, s := range a.sections {
			if s.level == 2 {
				line(2, s.id, s.number, s.title)
			}
		}
		rules += b.runningTitles(fmt.Sprint("chapter", i), a)
		fmt.Fprintf(&body, `<article class="chapter" style="page:chapter%d"><header class="masthead"><h1 id="%s">%s%s</h1></header>`+"\n%s</article>\n",
			i, html.EscapeString(id), numberTag(a.Number), a.title, a.body.String())
	}
	title, masthead := b.cover()
	return page{title: title, author: b.Author, paper: paper, rules: rules, body: `<main class="book"><div class="cover">` + masthead +
		`</div><nav class="volume"><h1>Contents</h1><ol>` + contents.String() + "</ol></nav>\n" + body.String() + "</main>"}
}
