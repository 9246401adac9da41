package render

import (
	"strings"
	"unicode"
	"unicode/utf8"
)

// markdownToText removes the markup that hinders reading: bold marks, and TeX.
func markdownToText(source string) string {
	var b strings.Builder
	for source != "" {
		switch {
		case strings.HasPrefix(source, `\$`):
			b.WriteByte('$')
			source = source[2:]
			continue
		case strings.HasPrefix(source, "**"):
			source = source[2:]
			continue
		case source[0] == '`' || source[0] == '$':
			mark := source[:len(source)-len(strings.TrimLeft(source, source[:1]))]
			if inside, rest, ok := strings.Cut(source[len(mark):], mark); ok {
				if mark[0] == '$' {
					inside = texToText(inside)
				}
				b.WriteString(inside)
				source = rest
			} else {
				b.WriteString(mark)
				source = source[len(mark):]
			}
			continue
		}
		b.WriteByte(source[0])
		source = source[1:]
	}
	return b.String()
}

// texSigns pairs the commonest commands with their characters.
const texSigns = ` le ≤ leq ≤ ge ≥ geq ≥ ne ≠ neq ≠ lt < gt > in ∈ notin ∉ subset ⊂ subseteq ⊆ cup ∪ cap ∩` +
	` setminus ∖ emptyset ∅ varnothing ∅ land ∧ wedge ∧ lor ∨ vee ∨ neg ¬ lnot ¬ oplus ⊕ to → rightarrow → gets ←` +
	` leftarrow ← Rightarrow ⇒ implies ⇒ iff ⇔ Leftrightarrow ⇔ leftrightarrow ↔ mapsto ↦ cdot · times × pm ±` +
	` infty ∞ sum Σ prod Π bigwedge ⋀ bigvee ⋁ forall ∀ exists ∃ dots … ldots … cdots … vdots ⋮ approx ≈ equiv ≡` +
	` top ⊤ bot ⊥ square □ Box □ mid | vert | lvert | rvert | lfloor ⌊ rfloor ⌋ lceil ⌈ rceil ⌉ sqrt √ sim ~` +
	` backslash \ alpha α beta β gamma γ delta δ epsilon ε varepsilon ε theta θ lambda λ mu μ pi π rho ρ sigma σ` +
	` tau τ phi φ varphi φ psi ψ omega ω Delta Δ Sigma Σ Omega Ω Theta Θ ell ℓ `

const texSilent = ` left right big Big bigl bigr text textbf textit texttt mathrm mathbf mathit mathbb mathcal` +
	` mathsf mathtt boldsymbol operatorname displaystyle textstyle hline boxed limits `

// texToText writes a formula as one would type it in a message.
func texToText(source string) string {
	lines := strings.Split(plainFormula(strings.Trim(source, "$"), 0), "\n")
	for i, line := range lines {
		lines[i] = strings.Join(strings.Fields(line), " ")
	}
	return strings.TrimSpace(strings.Join(lines, "\n"))
}

func plainFormula(source string, depth int) string {
	const maxDepth = 40
	if depth > maxDepth {
		return source
	}
	var b strings.Builder
	argument := func() string {
		var token string
		token, source = texToken(strings.TrimLeft(source, " "))
		return plainFormula(token, depth+1)
	}
	for source != "" {
		var token string
		token, source = texToken(source)
		name, isCommand := strings.CutPrefix(token, `\`)
		switch {
		case token[0] == '{':
			b.WriteString(plainFormula(strings.TrimSuffix(token[1:], "}"), depth+1))
		case token == "&" || token == "~" || token == "\n":
			b.WriteByte(' ')
		case token == "_":
			if index := argument(); strings.Trim(index, "0123456789") == "" {
				b.WriteString(index)
			} else {
				b.WriteString("_" + bracketed(index))
			}
		case token == "^":
			b.WriteString("^" + bracketed(argument()))
		case !isCommand:
			b.WriteString(token)
		case name == `\`:
			b.WriteByte('\n')
		case name == "frac" || name == "tfrac" || name == "dfrac":
			b.WriteString(bracketed(argument()) + "/" + bracketed(argument()))
		case name == "bar" || name == "overline":
			b.WriteString("¬" + bracketed(argument()))
		case name == "begin":
			if strings.HasSuffix(argument(), "array") {
				argument()
			}
		case name == "end" || name == "color" || name == "textcolor" || name == "phantom":
			argument()
		case name == "quad" || name == "qquad" || len(name) == 1 && strings.Contains(",;:! ", name):
			b.WriteByte(' ')
		case !strings.Contains(texSilent, " "+name+" "):
			if _, rest, ok := strings.Cut(texSigns, " "+name+" "); ok && len(name) > 1 {
				name, _, _ = strings.Cut(rest, " ")
			}
			if name == "¬" {
				source = strings.TrimLeft(source, " ")
			}
			b.WriteString(name)
		}
	}
	return b.String()
}

// texToken splits off a command, a group in braces or one character.
func texToken(source string) (token, rest string) {
	if source == "" {
		return "", ""
	}
	_, end := utf8.DecodeRuneInString(source)
	switch source[0] {
	case '\\':
		for end < len(source) && source[end] < utf8.RuneSelf && unicode.IsLetter(rune(source[end])) {
			end++
		}
		if end == 1 {
			_, size := utf8.DecodeRuneInString(source[1:])
			end += size
		}
	case '{':
		for open := 1; open > 0 && end < len(source); end++ {
			switch source[end] {
			case '\\':
				end++
			case '{':
				open++
			case '}':
				open--
			}
		}
	}
	end = min(end, len(source))
	return source[:end], source[end:]
}

func bracketed(text string) string {
	if utf8.RuneCountInString(text) > 1 && strings.ContainsAny(text, " +-/·,=") {
		return "(" + text + ")"
	}
	return text
}
