package render

import (
	"fmt"
	"strings"
)

// MaxFrames is the number of frames that [Steps] shows at most.
const MaxFrames = 40

// A Frame is one step of a run.
type Frame struct {
	Caption Inline // what happens at this step
	Body    Block
}

// Steps shows a run one frame at a time, with controls that need no script.
// On paper, and where styles are stripped, the frames form a strip.
type Steps struct {
	Frames  []Frame
	Omitted int64 // how many steps came after the last frame
}

// NewSteps returns the steps of a run of n steps. It calls frame only for
// those that are shown.
func NewSteps(n int, frame func(i int) Frame) Steps {
	s := Steps{Omitted: int64(max(n-MaxFrames, 0))}
	for i := range min(n, MaxFrames) {
		s.Frames = append(s.Frames, frame(i))
	}
	return s
}

// shown returns each frame under its heading, and a note on those left out.
func (s Steps) shown() (frames Doc, note Block) {
	n := min(len(s.Frames), MaxFrames)
	for i, frame := range s.Frames[:n] {
		frames = append(frames, Doc{Textf("**%d/%d** %s", i+1, n, inlineOf(frame.Caption)), frame.Body})
	}
	if omitted := s.Omitted + int64(len(s.Frames)-n); omitted > 0 {
		note = Textf("Later steps, not shown: %s.", Count(omitted))
	}
	return frames, note
}

func (s Steps) String() string {
	frames, note := s.shown()
	return Doc{frames, note}.String()
}

// stepsStyle shows the frame that follows the checked radio button. The
// buttons on either side of that one become "Back" and "Next". The form scopes
// the buttons, so no display needs an id of its own.
const stepsStyle = `<style>@media screen{` +
	`.cahier-steps{display:flex;flex-wrap:wrap;align-items:center;gap:4px;position:relative;padding-top:34px}` +
	`.cahier-steps>.cahier-frame{order:1;width:100%}` +
	`.cahier-steps>input:not(:checked)+.cahier-frame{display:none}` +
	`.cahier-steps>input{margin:0;cursor:pointer}` +
	`.cahier-steps>input:checked+div+input::after,.cahier-steps>input:has(+div+input:checked)::after` +
	`{position:absolute;top:0;width:70px;border:1px solid #888;border-radius:5px;font:13px/24px sans-serif;text-align:center;color:#fff;background:#0b62c4}` +
	`.cahier-steps>input:checked+div+input::after{content:"Next ›";left:78px}` +
	`.cahier-steps>input:has(+div+input:checked)::after{content:"‹ Back";left:0}` +
	`}@media print{.cahier-steps>input{display:none}` +
	`.cahier-frame{display:inline-block;vertical-align:top;margin-right:1em;break-inside:avoid}}</style>`

func (s Steps) markdown() string {
	frames, note := s.shown()
	if len(frames) < 2 {
		return Doc{frames, note}.markdown()
	}
	var b strings.Builder
	b.WriteString(stepsStyle + "\n\n" + `<form class="cahier-steps">`)
	for i, frame := range frames {
		checked := ""
		if i == 0 {
			checked = " checked"
		}
		fmt.Fprintf(&b, "\n<input type=\"radio\" name=\"step\" aria-label=\"Step %d\"%s><div class=\"cahier-frame\">\n\n%s\n\n</div>", i+1, checked, frame.markdown())
	}
	return Doc{Markdown(b.String() + "\n</form>"), note}.markdown()
}
