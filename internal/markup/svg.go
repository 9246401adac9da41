package markup

import (
	"encoding/base64"
	"encoding/xml"
	"errors"
	"fmt"
	"html"
	"io"
	"strings"
)

func encode(content string) string { return base64.StdEncoding.EncodeToString([]byte(content)) }

func decode(data string) (string, bool) {
	content, err := base64.StdEncoding.DecodeString(strings.TrimSpace(data))
	return string(content), err == nil && len(content) > 0
}

// All that a render.Canvas writes.
const (
	svgShapes     = " rect circle polyline polygon path text title "
	svgAttributes = " x y width height rx cx cy r d points viewBox role fill fill-opacity stroke stroke-width stroke-dasharray" +
		" stroke-linejoin paint-order font-family font-size font-weight text-anchor "
)

// inlineSVG rewrites a picture that package render drew as an element of the
// page, whose text can be searched and whose colours follow the page's scheme.
// It refuses any other SVG, which is safe only as an image.
func inlineSVG(source string) (string, bool) {
	if !strings.HasPrefix(source, `<svg xmlns="http://www.w3.org/2000/svg" class="cahier"`) {
		return "", false
	}
	var b strings.Builder
	var open []string
	dark := map[string]string{}
	for decoder := xml.NewDecoder(strings.NewReader(source)); ; {
		token, err := decoder.Token()
		if err != nil {
			return b.String(), errors.Is(err, io.EOF) && len(open) == 0
		}
		switch token := token.(type) {
		case xml.StartElement:
			name := token.Name.Local
			if isRoot := b.Len() == 0; !isRoot && (len(open) != 1 || name != "style" && !among(svgShapes, name)) {
				return "", false
			}
			if open = append(open, name); name != "style" {
				attributes, ok := svgAttributesOf(token, dark)
				if !ok {
					return "", false
				}
				b.WriteString("<" + name + attributes + ">")
			}
		case xml.EndElement:
			if open = open[:len(open)-1]; token.Name.Local != "style" {
				b.WriteString("</" + token.Name.Local + ">")
			}
		case xml.CharData:
			if len(open) == 2 && open[1] == "style" {
				readDarkColours(string(token), dark)
			} else if len(open) == 2 {
				b.WriteString(html.EscapeString(string(token)))
			}
		}
	}
}

func isColour(text string) bool {
	return len(text) == len("#rrggbb") && text[0] == '#' && strings.Trim(text[1:], "0123456789abcdef") == ""
}

// readDarkColours reads rules of the form [fill="#light"]{fill:#dark}.
func readDarkColours(style string, dark map[string]string) {
	for rule := range strings.SplitSeq(style, `[fill="`) {
		light, rest, _ := strings.Cut(rule, `"]{fill:`)
		if shade, _, _ := strings.Cut(rest, "}"); isColour(light) && isColour(shade) {
			dark[light] = shade
		}
	}
}

func svgAttributesOf(element xml.StartElement, dark map[string]string) (string, bool) {
	var attributes, style strings.Builder
	for _, a := range element.Attr {
		name := a.Name.Local
		if name == "xmlns" || name == "class" {
			continue
		}
		if !among(svgAttributes, name) || strings.ContainsAny(a.Value, `(\`) {
			return "", false
		}
		fmt.Fprintf(&attributes, ` %s="%s"`, name, html.EscapeString(a.Value))
		if shade := dark[a.Value]; shade != "" && (name == "fill" || name == "stroke") {
			fmt.Fprintf(&style, "%s:light-dark(%s,%s);", name, a.Value, shade)
		}
	}
	if style.Len() > 0 {
		attributes.WriteString(` style="` + style.String() + `"`)
	}
	return attributes.String(), true
}
