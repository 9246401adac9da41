package markup

import (
	"cmp"
	"errors"
	"fmt"
	"html"
	"net/url"
	"slices"
	"strconv"
	"strings"

	dom "golang.org/x/net/html"
	"golang.org/x/net/html/atom"

	"github.com/cahier-go/cahier/internal/mathml"
)

// The sanitiser parses HTML as a browser would, and writes a new tree from the
// parts that it knows. Nothing is copied through.

// These lists are between spaces. An element in neither loses only its tags.
const (
	keptElements = " a abbr b blockquote br caption cite code dd del details div dl dt em figcaption figure h1 h2 h3 h4 h5 h6" +
		" hr i ins kbd li mark ol p pre q s samp small span strong sub summary sup table tbody td tfoot th thead tr u ul var wbr "
	droppedElements = " script style template iframe object embed noscript noembed noframes textarea select button title" +
		" svg math audio video canvas xmp plaintext "
	keptProperties = " color background-color text-align font-weight font-style "
	keptClasses    = " cahier-row cahier-headline cahier-steps cahier-frame cahier-picture cahier-card "
)

func among(list, word string) bool {
	return word != "" && !strings.Contains(word, " ") && strings.Contains(list, " "+word+" ")
}

type sanitiser struct {
	*Converter
	isOutput bool
	out      strings.Builder
	err      error
}

func (c *Converter) sanitise(raw string, isOutput bool) (string, error) {
	body := &dom.Node{Type: dom.ElementNode, Data: "body", DataAtom: atom.Body}
	nodes, err := dom.ParseFragment(strings.NewReader(raw), body)
	if err != nil {
		return "", &Error{0, "its HTML cannot be read: " + err.Error()}
	}
	for _, node := range nodes {
		body.AppendChild(node)
	}
	s := sanitiser{Converter: c, isOutput: isOutput}
	if s.children(body); s.err != nil {
		return "", s.err
	}
	return s.out.String(), nil
}

func attribute(n *dom.Node, name string) string {
	for _, a := range n.Attr {
		if a.Key == name {
			return a.Val
		}
	}
	return ""
}

func textOf(n *dom.Node) string {
	var b strings.Builder
	for d := range n.Descendants() {
		if d.Type == dom.TextNode {
			b.WriteString(d.Data)
		}
	}
	return b.String()
}

// Plain returns the text of some HTML, for a place that takes no markup.
func Plain(converted string) string {
	root, err := dom.Parse(strings.NewReader(converted))
	if err != nil {
		return ""
	}
	return strings.Join(strings.Fields(textOf(root)), " ")
}

func (s *sanitiser) children(n *dom.Node) {
	for child := range n.ChildNodes() {
		switch {
		case s.err != nil:
			return
		case child.Type == dom.TextNode:
			s.out.WriteString(html.EscapeString(child.Data))
		case child.Type == dom.ElementNode && !among(droppedElements, child.Data):
			s.element(child)
		}
	}
}

func (s *sanitiser) element(n *dom.Node) {
	name := n.Data
	switch {
	case name == "span" && attribute(n, "data-display") != "":
		s.formula(n)
		return
	case name == "img":
		s.image(n)
		return
	case name == "pre":
		language := ""
		if n.FirstChild != nil {
			language = strings.TrimPrefix(attribute(n.FirstChild, "class"), "language-")
		}
		s.out.WriteString(Code(strings.ToLower(language), textOf(n)))
		return
	case name == "form":
		name = "div"
	case name == "thead" && strings.TrimSpace(textOf(n)) == "" && !hasContent(n):
		return // Markdown has no table without a header, so an empty one stands for none
	case len(name) == 2 && name[0] == 'h' && name[1] >= '1' && name[1] <= '6' && s.isOutput:
		s.out.WriteString(`<p class="heading">`) // it must not enter the page's outline
		s.children(n)
		s.out.WriteString("</p>")
		return
	case !among(keptElements, name), name == "li" && n.Parent.Data != "ul" && n.Parent.Data != "ol":
		s.children(n)
		return
	}
	if name == "table" {
		s.out.WriteString(`<div class="wide">`)
		defer s.out.WriteString("</div>")
	}
	s.out.WriteString("<" + name + s.attributes(n) + ">")
	if name != "br" && name != "hr" && name != "wbr" {
		s.children(n)
		s.out.WriteString("</" + name + ">")
	}
}

func hasContent(n *dom.Node) bool {
	for d := range n.Descendants() {
		if d.Data == "span" || d.Data == "img" {
			return true
		}
	}
	return false
}

func (s *sanitiser) attributes(n *dom.Node) string {
	var b strings.Builder
	set := func(name, value string) {
		if value != "" {
			fmt.Fprintf(&b, ` %s="%s"`, name, html.EscapeString(value))
		}
	}
	set("class", strings.Join(slices.DeleteFunc(strings.Fields(attribute(n, "class")), func(class string) bool { return !among(keptClasses, class) }), " "))
	set("style", safeStyle(attribute(n, "style")+";text-align:"+attribute(n, "align")))
	set("title", attribute(n, "title"))
	for _, name := range []string{"colspan", "rowspan", "start"} {
		if number, err := strconv.ParseUint(attribute(n, name), 10, 10); err == nil {
			set(name, fmt.Sprint(number))
		}
	}
	if n.Data == "a" {
		set("href", s.address(attribute(n, "href")))
		if name := cmp.Or(attribute(n, "id"), attribute(n, "name")); name != "" && s.Anchor != nil {
			set("id", s.Anchor(name))
		}
	}
	if n.Data == "details" && slices.ContainsFunc(n.Attr, func(a dom.Attribute) bool { return a.Key == "open" }) {
		b.WriteString(" open")
	}
	return b.String()
}

// safeStyle keeps the declarations that can only tint or align their own element.
func safeStyle(style string) string {
	var kept []string
	for declaration := range strings.SplitSeq(strings.ToLower(style), ";") {
		property, value, _ := strings.Cut(declaration, ":")
		property, value = strings.TrimSpace(property), strings.TrimSpace(value)
		bare := value
		if inside, ok := strings.CutSuffix(value, ")"); ok {
			bare = strings.TrimPrefix(strings.TrimPrefix(inside, "rgba("), "rgb(")
		}
		if among(keptProperties, property) && value != "" && strings.Trim(bare, "abcdefghijklmnopqrstuvwxyz0123456789#,.% ") == "" {
			kept = append(kept, property+":"+value)
		}
	}
	return strings.Join(kept, ";")
}

func isWeb(target *url.URL) bool {
	return target.Scheme == "http" || target.Scheme == "https" || target.Scheme == "mailto"
}

func (s *sanitiser) address(href string) string {
	switch target, err := url.Parse(strings.TrimSpace(href)); {
	case err != nil || href == "":
	case isWeb(target):
		return target.String()
	case target.Scheme == "" && target.Host == "" && s.Link != nil:
		return s.Link(href)
	}
	return ""
}

func (s *sanitiser) formula(n *dom.Node) {
	var err error
	if tex := attribute(n, "data-tex"); attribute(n, "data-display") == "true" {
		var math string
		math, err = s.maths.Display(tex)
		s.out.WriteString(`<span class="wide">` + math + "</span>")
	} else {
		var pieces []string
		pieces, err = s.maths.Inline(tex)
		// Browsers would start a line with the comma that follows a formula.
		if next := n.NextSibling; next != nil && next.Type == dom.TextNode && len(pieces) > 0 {
			if rest := strings.TrimLeft(next.Data, ".,;:!?)-’'"); rest != next.Data {
				last := &pieces[len(pieces)-1]
				*last = `<span class="whole">` + *last + html.EscapeString(next.Data[:len(next.Data)-len(rest)]) + "</span>"
				next.Data = rest
			}
		}
		s.out.WriteString(strings.Join(pieces, ""))
	}
	var fault *mathml.Error
	if errors.As(err, &fault) {
		line, _ := strconv.Atoi(attribute(n, "data-line"))
		s.err = &Error{line + fault.Line, fault.Cause}
	}
}

func (s *sanitiser) image(n *dom.Node) {
	source, alt := attribute(n, "src"), attribute(n, "alt")
	if target, err := url.Parse(source); !strings.HasPrefix(source, "data:") && err == nil && isWeb(target) {
		// The page must not need the network, nor tell a server who reads it.
		fmt.Fprintf(&s.out, `<a href="%s">[%s]</a>`, html.EscapeString(target.String()), html.EscapeString(cmp.Or(alt, "picture")))
		return
	}
	if !strings.HasPrefix(source, "data:") && s.Image != nil {
		source = s.Image(source)
	}
	kind, data, _ := strings.Cut(strings.TrimPrefix(source, "data:image/"), ";base64,")
	content, ok := decode(data)
	if !ok || !strings.HasPrefix(source, "data:image/") || !among(" png jpeg gif webp svg+xml ", kind) {
		s.out.WriteString("[" + html.EscapeString(cmp.Or(alt, "picture")) + "]")
		return
	}
	if inline, ok := inlineSVG(content); ok && kind == "svg+xml" {
		s.out.WriteString(inline)
		return
	}
	width := ""
	if pixels, err := strconv.ParseUint(attribute(n, "width"), 10, 12); err == nil {
		width = fmt.Sprintf(` width="%d"`, pixels)
	}
	fmt.Fprintf(&s.out, `<img alt="%s"%s src="data:image/%s;base64,%s">`, html.EscapeString(alt), width, kind, encode(content))
}
