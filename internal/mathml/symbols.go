package mathml

import (
	"strings"
	"sync"
)

type symbolKind int

const (
	sign      symbolKind = iota // set as an operator element
	letter                      // set as an identifier
	large                       // a big operator, with limits in a display
	integral                    // a big operator, with scripts beside it
	function                    // an upright name
	limitLike                   // an upright name, with limits in a display
)

type symbol struct {
	text  string
	kind  symbolKind
	class class
}

// symbolLists pairs commands with characters. Several names for one character
// are joined by commas. A function's name is its own text.
var symbolLists = []struct {
	kind  symbolKind
	class class
	list  string
}{
	{letter, ordinary, `alpha α beta β gamma γ delta δ epsilon ϵ varepsilon ε zeta ζ eta η theta θ vartheta ϑ iota ι
		kappa κ varkappa ϰ lambda λ mu μ nu ν xi ξ omicron ο pi π varpi ϖ rho ρ varrho ϱ sigma σ varsigma ς tau τ
		upsilon υ phi ϕ varphi φ chi χ psi ψ omega ω Gamma Γ Delta Δ Theta Θ Lambda Λ Xi Ξ Pi Π Sigma Σ Upsilon Υ
		Phi Φ Psi Ψ Omega Ω ell ℓ hbar ℏ imath ı jmath ȷ aleph ℵ beth ℶ wp ℘ Re ℜ Im ℑ partial ∂`},
	{sign, ordinary, `infty ∞ emptyset,varnothing ∅ forall ∀ exists ∃ nexists ∄ neg,lnot ¬ top ⊤ bot ⊥ nabla ∇ prime ′
		square,Box □ blacksquare ■ triangle △ triangledown ▽ blacktriangle ▲ blacktriangledown ▼ lozenge,Diamond ◊
		blacklozenge ⧫ bigstar ★ checkmark ✓ angle ∠ complement ∁ surd √ flat ♭ sharp ♯ natural ♮ clubsuit ♣
		diamondsuit ♢ heartsuit ♡ spadesuit ♠ vdots ⋮ backslash \ vert | Vert,| ‖ # # % % & & _ _ $ $ S § P ¶
		dag † pounds £ degree °`},
	{sign, inner, `ldots,dots,dotsc,dotso,mathellipsis … cdots,dotsb,dotsm,dotsi ⋯ ddots ⋱`},
	{sign, binary, `pm ± mp ∓ times × div ÷ cdot ⋅ ast ∗ star ⋆ circ ∘ bullet ∙ cap ∩ cup ∪ uplus ⊎ sqcap ⊓ sqcup ⊔
		vee,lor ∨ wedge,land ∧ setminus,smallsetminus ∖ oplus ⊕ ominus ⊖ otimes ⊗ oslash ⊘ odot ⊙ diamond ⋄ wr ≀
		bigcirc ◯ bigtriangleup △ bigtriangledown ▽ triangleleft ◃ triangleright ▹ lhd ⊲ rhd ⊳ dagger † ddagger ‡
		amalg ⨿ veebar ⊻ barwedge ⊼ boxplus ⊞ boxminus ⊟ boxtimes ⊠ dotplus ∔ ltimes ⋉ rtimes ⋊ intercal ⊺`},
	{sign, relation, `le,leq ≤ ge,geq ≥ leqslant ⩽ geqslant ⩾ leqq ≦ geqq ≧ lt < gt > ne,neq ≠ ll ≪ gg ≫ lll ⋘ ggg ⋙
		equiv ≡ sim ∼ simeq ≃ approx ≈ cong ≅ asymp ≍ doteq ≐ propto ∝ triangleq ≜ coloneqq ≔ eqqcolon ≕
		lesssim ≲ gtrsim ≳ lessgtr ≶ gtrless ≷ lessapprox ⪅ gtrapprox ⪆ nless ≮ ngtr ≯ nleq ≰ ngeq ≱ lneq ⪇ gneq ⪈
		nsim ≁ ncong ≆ prec ≺ succ ≻ preceq ⪯ succeq ⪰ preccurlyeq ≼ succcurlyeq ≽ nprec ⊀ nsucc ⊁
		in ∈ notin ∉ ni,owns ∋ subset ⊂ supset ⊃ subseteq ⊆ supseteq ⊇ subsetneq ⊊ supsetneq ⊋ nsubseteq ⊈
		nsupseteq ⊉ sqsubset ⊏ sqsupset ⊐ sqsubseteq ⊑ sqsupseteq ⊒ mid ∣ nmid ∤ parallel ∥ nparallel ∦ perp ⊥
		vdash ⊢ dashv ⊣ models,vDash ⊨ Vdash ⊩ nvdash ⊬ nvDash ⊭ bowtie,Join ⋈ smile ⌣ frown ⌢ therefore ∴ because ∵
		trianglelefteq ⊴ trianglerighteq ⊵ blacktriangleright ▶ blacktriangleleft ◀
		to,rightarrow → gets,leftarrow ← leftrightarrow ↔ Rightarrow ⇒ Leftarrow ⇐ Leftrightarrow ⇔
		longrightarrow ⟶ longleftarrow ⟵ longleftrightarrow ⟷ Longrightarrow ⟹ Longleftarrow ⟸ Longleftrightarrow ⟺
		mapsto ↦ longmapsto ⟼ hookrightarrow ↪ hookleftarrow ↩ uparrow ↑ downarrow ↓ updownarrow ↕ Uparrow ⇑
		Downarrow ⇓ Updownarrow ⇕ nearrow ↗ searrow ↘ swarrow ↙ nwarrow ↖ leadsto,rightsquigarrow ⇝
		leftrightsquigarrow ↭ nrightarrow ↛ nleftarrow ↚ nRightarrow ⇏ nLeftarrow ⇍ nLeftrightarrow ⇎
		nleftrightarrow ↮ twoheadrightarrow ↠ rightarrowtail ↣ rightleftarrows ⇄ leftrightarrows ⇆
		rightrightarrows ⇉ rightharpoonup ⇀ leftharpoonup ↼ rightleftharpoons ⇌ dashrightarrow ⇢
		curvearrowright ↷ circlearrowleft ↺ circlearrowright ↻ restriction,upharpoonright ↾`},
	{sign, opening, `{,lbrace { lbrack [ lparen ( langle ⟨ lfloor ⌊ lceil ⌈ lvert | lVert ‖ llbracket ⟦ ulcorner ⌜`},
	{sign, closing, `},rbrace } rbrack ] rparen ) rangle ⟩ rfloor ⌋ rceil ⌉ rvert | rVert ‖ rrbracket ⟧ urcorner ⌝`},
	{sign, punctuation, `colon : cdotp ⋅ ldotp .`},
	{large, operator, `sum ∑ prod ∏ coprod ∐ bigcup ⋃ bigcap ⋂ bigvee ⋁ bigwedge ⋀ bigoplus ⨁ bigotimes ⨂ bigodot ⨀
		biguplus ⨄ bigsqcup ⨆`},
	{integral, operator, `int ∫ iint ∬ iiint ∭ oint ∮`},
	{function, operator, `arccos arcsin arctan arg cos cosh cot coth csc deg dim exp hom ker lg ln log sec sin sinh tan tanh`},
	{limitLike, operator, `det gcd inf lim max min Pr sup`},
}

// symbols finds a symbol by its command, or by its character typed as such.
var symbols = sync.OnceValue(func() map[string]symbol {
	all := map[string]symbol{}
	for _, group := range symbolLists {
		words := strings.Fields(group.list)
		for i := 0; i < len(words); i++ {
			names := words[i]
			if group.kind != function && group.kind != limitLike {
				i++
			}
			s := symbol{words[i], group.kind, group.class}
			for name := range strings.SplitSeq(names, ",") {
				all[`\`+name] = s
			}
			if _, taken := all[s.text]; !taken && s.text[0] >= 0x80 {
				all[s.text] = s
			}
		}
	}
	for class, characters := range map[class]string{
		ordinary: "|/.@\"`", binary: "+−·", relation: "=<>:", opening: "([", closing: ")]!?", punctuation: ",;",
	} {
		for _, r := range characters {
			all[string(r)] = symbol{string(r), sign, class}
		}
	}
	all["-"], all["*"] = all["−"], all["∗"]
	return all
})

// shorthands are the commands that are defined by others.
var shorthands = sync.OnceValue(func() map[string]macro {
	all := map[string]macro{}
	for name, body := range map[string]string{
		"implies": `\;\Longrightarrow\;`, "impliedby": `\;\Longleftarrow\;`, "iff": `\;\Longleftrightarrow\;`,
		"bmod": `\mathbin{\mathrm{mod}}`, "pmod": `\kern0.5em(\mathrm{mod}\kern0.33em#1)`, "pod": `\kern0.5em(#1)`,
		"mod": `\kern0.67em\mathrm{mod}\kern0.33em#1`, "argmin": `\operatorname*{arg\,min}`, "argmax": `\operatorname*{arg\,max}`,
		"liminf": `\operatorname*{lim\,inf}`, "limsup": `\operatorname*{lim\,sup}`,
		"N": `\mathbb{N}`, "Z": `\mathbb{Z}`, "R": `\mathbb{R}`, "substack": `\begin{subarray}{c}#1\end{subarray}`,
		",": `\kern0.1667em`, "thinspace": `\,`, ":": `\kern0.2222em`, ">": `\:`, "medspace": `\:`, ";": `\kern0.2778em`,
		"thickspace": `\;`, "!": `\kern-0.1667em`, "negthinspace": `\!`, " ": `\kern0.25em`, "space": `\ `,
		"enspace": `\kern0.5em`, "quad": `\kern1em`, "qquad": `\kern2em`, "mathstrut": `\vphantom{(}`,
		"LaTeX": `\text{LaTeX}`, "TeX": `\text{TeX}`, "newline": `\\`, "cr": `\\`,
		"nonumber": "", "notag": "", "allowbreak": "", "nobreak": "", "relax": "",
	} {
		all[`\`+name] = macro{strings.Count(body, "#1"), tokenise(body)}
	}
	all["~"] = all[`\ `]
	return all
})

type accent struct {
	mark    string
	under   bool
	stretch bool
}

var accents = map[string]accent{
	`\hat`: {mark: "ˆ"}, `\check`: {mark: "ˇ"}, `\tilde`: {mark: "˜"}, `\acute`: {mark: "´"}, `\grave`: {mark: "`"},
	`\dot`: {mark: "˙"}, `\ddot`: {mark: "¨"}, `\breve`: {mark: "˘"}, `\bar`: {mark: "¯"}, `\vec`: {mark: "→"},
	`\mathring`: {mark: "˚"}, `\widehat`: {mark: "ˆ", stretch: true}, `\widetilde`: {mark: "˜", stretch: true},
	`\overrightarrow`: {mark: "→", stretch: true}, `\overleftarrow`: {mark: "←", stretch: true},
	`\overleftrightarrow`: {mark: "↔", stretch: true},
	`\overbrace`:          {mark: "⏞", stretch: true}, `\underbrace`: {mark: "⏟", under: true, stretch: true},
}

var arrows = map[string]string{
	`\xrightarrow`: "→", `\xleftarrow`: "←", `\xRightarrow`: "⇒", `\xLeftarrow`: "⇐",
	`\xleftrightarrow`: "↔", `\xLeftrightarrow`: "⇔", `\xmapsto`: "↦",
}

var alphabetCommands = map[string]alphabet{
	`\mathnormal`: usual, `\mathrm`: upright, `\mathit`: italic, `\mathbf`: bold, `\boldsymbol`: boldItalic, `\bm`: boldItalic,
	`\mathcal`: script, `\mathscr`: script, `\mathfrak`: fraktur, `\mathbb`: doubleStruck, `\Bbb`: doubleStruck,
	`\mathsf`: sansSerif, `\mathtt`: monospace,
}

var alphabetSwitches = map[string]alphabet{`\rm`: upright, `\it`: italic, `\bf`: bold, `\cal`: script, `\sf`: sansSerif, `\tt`: monospace}

var classCommands = map[string]class{
	`\mathord`: ordinary, `\mathop`: operator, `\mathbin`: binary, `\mathrel`: relation,
	`\mathopen`: opening, `\mathclose`: closing, `\mathpunct`: punctuation, `\mathinner`: inner,
}

// textCommands gives the CSS of each command that sets text.
var textCommands = map[string]string{
	`\text`: "", `\textrm`: "", `\textnormal`: "", `\textup`: "", `\mbox`: "", `\hbox`: "",
	`\textbf`: "font-weight:bold;", `\textit`: "font-style:italic;", `\emph`: "font-style:italic;",
	`\texttt`: "font-family:monospace;", `\textsf`: "font-family:sans-serif;", `\textsc`: "font-variant:small-caps;",
}

// decorations gives the CSS of each command that draws round its argument.
var decorations = map[string]string{
	`\overline`:  "border-top:0.06em solid;padding-top:0.12em",
	`\underline`: "border-bottom:0.06em solid;padding-bottom:0.12em",
	`\boxed`:     "border:0.06em solid;padding:0.25em",
	`\cancel`:    "background:linear-gradient(to top left,transparent 47%,currentColor 48% 52%,transparent 53%)",
	`\bcancel`:   "background:linear-gradient(to top right,transparent 47%,currentColor 48% 52%,transparent 53%)",
	`\pmb`:       "text-shadow:0.02em 0.01em 0.04px",
}

var fontSizes = map[string]float64{
	`\tiny`: 0.5, `\scriptsize`: 0.7, `\footnotesize`: 0.8, `\small`: 0.9, `\normalsize`: 1,
	`\large`: 1.2, `\Large`: 1.44, `\LARGE`: 1.73, `\huge`: 2.07, `\Huge`: 2.49,
}

var delimiterSizes = map[string]float64{`\big`: 1.2, `\Big`: 1.8, `\bigg`: 2.4, `\Bigg`: 3}

// negations lists relations, each followed by its struck form.
const negations = "=≠∈∉∋∌≡≢<≮>≯≤≰≥≱⊂⊄⊃⊅⊆⊈⊇⊉∼≁≈≉∣∤⊢⊬⊨⊭→↛⇒⇏⇔⇎∃∄≺⊀≻⊁"
