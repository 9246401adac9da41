
// Without this script the page still reads: traces are strips, as on paper.

function addControls(steps) {
  const last = steps.children.length - 1;
  const slider = make("input", { type: "range", min: 0, max: last, value: 0, ariaLabel: "Step" });
  const back = make("button", {}, "‹ Back"), next = make("button", {}, "Next ›");
  const go = index => {
    slider.value = index;
    back.disabled = index === 0;
    next.disabled = index === last;
    showFrame(steps, index);
  };
  slider.oninput = () => go(slider.valueAsNumber);
  back.onclick = () => go(slider.valueAsNumber - 1);
  next.onclick = () => go(slider.valueAsNumber + 1);
  steps.before(make("div", { className: "controls" }, back, next, slider));
  steps.classList.add("stepping");
  go(0);
}

// A phone shows no scroll bar, so a box fades out where it has more to show.
function markMore(box) {
  box.classList.toggle("more", box.scrollLeft + box.clientWidth < box.scrollWidth - 1);
}

// tileFrames gives the frames of a trace one width, that of their widest picture
// or table, so that they form columns and their captions wrap.
function tileFrames(steps) {
  const width = element => element.getBoundingClientRect().width;
  steps.classList.remove("roomy");
  const widest = Math.max(0, ...all(".cahier-frame > * > :is(svg, img, table, math), .cahier-frame > .cahier-row, .cahier-frame > pre", steps)
    .map(part => part.matches(".cahier-row") ? [...part.children].reduce((sum, child) => sum + width(child) + 20, 0) : width(part)));
  const gap = 10, columns = Math.max(1, Math.min(4, Math.floor(width(steps) / (widest + gap))));
  // A frame that has its row to itself is set at the size of the text, if that fits.
  if (columns === 1 && widest * 1.3 < width(steps)) steps.classList.add("roomy");
  for (const frame of steps.children) {
    frame.style.width = `${Math.floor(width(steps) / columns) - gap - 1}px`;
    frame.style.marginRight = `${gap}px`;
  }
}

// pagesOf returns the length of a chapter in pages, with the last as a fraction.
// A browser does not tell that, but it breaks columns as it does pages.
function pagesOf(chapter) {
  chapter.classList.add("measured");
  const page = chapter.getBoundingClientRect();
  const end = [...(chapter.querySelector("article") ?? chapter).lastElementChild.getClientRects()].at(-1) ?? page;
  chapter.classList.remove("measured");
  return Math.floor((end.left - page.left + 1) / page.width) + (end.bottom - page.top) / page.height;
}

// avoidShortPage sets a chapter's lines a little closer or wider, as a typesetter
// would, if it would otherwise end with a few lines on a page of their own.
function avoidShortPage(chapter) {
  for (const leading of ["", 1.32, 1.3, 1.28, 1.36, 1.38, 1.4]) {
    chapter.style.lineHeight = leading;
    const pages = pagesOf(chapter);
    if (pages <= 1 || pages % 1 > 0.2) return;
  }
  chapter.style.lineHeight = "";
}

// layOutPaper applies the printed style at once, so that it can be measured,
// and returns a function that undoes what it did.
function layOutPaper() {
  const rules = document.getElementById("paper:rules"), media = rules.media;
  const folded = all("details:not([open])");
  rules.media = "all";
  for (const details of folded) details.open = true;
  for (const steps of all(".cahier-steps")) {
    tileFrames(steps);
  }
  fitWidths(document);
  // A short block moves to the next page whole; a long one would leave a hole.
  const limits = { P: 75, PRE: 170, FIGURE: 560 };
  const short = all("p, pre, .statement:not(.proof), .wide, .display, figure").filter(block => block.offsetHeight < (limits[block.tagName] ?? 350));
  for (const block of short) block.classList.add("short");
  for (const exercise of all(".exercise")) {
    if (exercise.offsetHeight - (exercise.querySelector(".room")?.offsetHeight ?? 0) < 320) exercise.classList.add("brief");
  }
  const chapters = all("main:not(.book):has(> article), .chapter");
  chapters.forEach(avoidShortPage);
  return () => {
    for (const chapter of chapters) chapter.style.lineHeight = "";
    rules.media = media;
    for (const details of folded) details.open = false;
    for (const element of all(".cahier-frame, .wide > *")) element.removeAttribute("style");
  };
}

all(".cahier-steps").forEach(addControls);
const resizes = new ResizeObserver(entries => entries.forEach(entry => markMore(entry.target)));
for (const box of all(".wide, pre")) {
  resizes.observe(box);
  box.onscroll = () => markMore(box);
}
addEventListener("beforeprint", () => addEventListener("afterprint", layOutPaper(), { once: true }));
