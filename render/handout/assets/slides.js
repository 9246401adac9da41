
// The page is cut into slides here, since only the browser knows what fits.

const source = document.querySelector("main");
const deck = make("div", { className: "deck" });
const slides = [];
let flow, heading; // where blocks go on the last slide, and its title
let shells;        // for each block that is being split, its part on the last slide

function newSlide() {
  slides.at(-1)?.classList.remove("current");
  flow = make("div", { className: "flow" });
  shells = new Map();
  const slide = make("section", { className: "slide current" }, make("div", { className: "body" }, flow));
  if (heading) {
    // Only the first slide under a heading is a target of links, and a bookmark.
    const title = heading.isConnected && deck.contains(heading) ? make("div", { className: "again", innerHTML: heading.innerHTML }) : heading;
    slide.prepend(make("header", {}, title));
  }
  slides.push(slide);
  deck.append(slide);
}

const room = () => flow.parentElement.clientHeight;
const overflows = () => flow.offsetHeight > room();

// container returns where a block goes on the last slide, inside copies of the
// blocks that were split around it.
function container(ancestors) {
  let parent = flow;
  for (const ancestor of ancestors) {
    if (!shells.has(ancestor)) {
      const shell = ancestor.matches("details:not(.hint)") ? make("div") : ancestor.cloneNode(false); // else the browser adds a summary
      ancestor.removeAttribute("id");
      if (ancestor.tHead) shell.append(ancestor.tHead.cloneNode(true));
      shells.set(ancestor, parent.appendChild(shell));
    }
    parent = shells.get(ancestor);
  }
  return parent;
}

function withdraw(block) {
  for (let empty = block; empty !== flow;) {
    const parent = empty.parentElement;
    empty.remove();
    for (const [ancestor, shell] of shells) {
      if (shell !== empty) continue;
      if (shell.id) ancestor.id = shell.id; // links must find its next part
      shells.delete(ancestor);
    }
    if (parent.querySelector(":scope > :not(thead)")) break;
    empty = parent;
  }
}

function splittable(block) {
  return block.matches("div, figure, pre, ul, ol, table, tbody, details, blockquote") &&
    !block.matches(".cahier-steps, .cahier-picture") && block.children.length > 0 &&
    [...block.childNodes].every(node => node.nodeType !== Node.TEXT_NODE || !node.data.trim());
}

// A block that only introduces the next goes with it to a new slide.
const leadsOn = (block, next) => block.matches("h4, h5, h6") || block.matches("pre") && next.matches(".output") ||
  next.matches(".proof") && block.matches(".statement") || block.matches("p") && !isFormula(block) && !endsWithStop(block);

function place(block, ancestors = []) {
  const used = flow.offsetHeight, wasEmpty = !flow.firstElementChild;
  const underLabel = block.matches(".listing > pre") && splittable(block); // it must start where its label is
  // These are better squeezed in than left to open a slide.
  const tail = block.matches(".line:nth-last-child(-n + 4), tr:last-child, pre:has(+ .room), .proved:empty") || isFormula(block) && block.matches(".proof > *");
  container(ancestors).append(block);
  fitWidths(flow);
  if (!overflows()) return;
  const height = flow.offsetHeight - used;
  // A drawing is better a little smaller than cut, or parted from its caption.
  const drawing = block.matches("figure, .output, .display, .cahier-row") && block.querySelector("svg, img, .cahier-steps");
  const underTheorem = block.matches(".proof") && flow.children.length === 2; // it starts where its theorem is
  const whole = !splittable(block) || !underLabel && !underTheorem && height <= room() * (drawing ? 1.5 : block.matches("pre, .listing") ? 1.3 : 1.08);
  const lead = flow.children.length === 2 && used < room() / 4;
  if (whole && (wasEmpty || lead && height > room() * 0.8) || block.matches("figcaption") || tail && height < room() / 4) return shrink();
  withdraw(block);
  if (whole || !underLabel && used > room() * (drawing || block.matches(".listing, .wide, :has(table)") ? 0.2 : 0.7)) {
    const last = flow.lastElementChild;
    const carried = !ancestors.length && flow.children.length > 1 && last.offsetHeight < room() / 3 && leadsOn(last, block);
    newSlide();
    if (carried) flow.append(last);
    return place(block, ancestors);
  }
  [...block.children].filter(child => !child.matches("thead")).forEach((child, i) => {
    if (block.matches("ol")) child.value = block.start + i;
    place(child, [...ancestors, block]);
  });
}

// shrink scales down all that is on the last slide until it fits.
function shrink() {
  const height = () => flow.getBoundingClientRect().height;
  for (let zoom = 0.97; height() > room() && zoom > 0.05; zoom *= Math.max(Math.min(room() / height(), 0.98), 0.8)) flow.style.zoom = zoom;
}

function cut() {
  const article = source.querySelector("article"), notes = adapt(article);
  const blocks = [...article.children].flatMap(block => block.matches(".exercise") ? [...block.children, null] : [block]);
  const contents = source.querySelector(".contents");
  for (const steps of all(".cahier-steps")) steps.classList.add("stepping");
  for (const details of all("details")) details.open = true;
  document.body.append(deck);
  source.remove();

  newSlide();
  slides[0].classList.add("opening-slide");
  place(source.querySelector(".masthead"));
  const title = slides[0].querySelector("h1");
  if (contents) {
    heading = make("h2", {}, "Contents");
    newSlide();
    place(contents);
  }
  let section = heading = make("h2", { innerHTML: title.innerHTML }), fresh = true;
  const code = []; // notes that wait for the slide of their output
  for (const block of blocks) {
    if (block === null) { // an exercise has ended
      heading = section;
      fresh = true;
    } else if (block.matches("h2, h3") || block.querySelector(":scope > .points")) {
      if (!deck.contains(heading) && heading.id) newSlide(); // a section that opens with a subsection
      heading = block;
      if (!block.querySelector(".points")) section = block;
      fresh = true;
    } else if (notes.has(block)) {
      if (block.matches("pre")) code.push(block);
      else addNotes(slides.at(-1), [block]);
    } else if (!block.matches(".room, .output:empty")) {
      if (fresh || flow.style.zoom) newSlide();
      fresh = false;
      place(block);
      addNotes(slides.at(-1), code.splice(0));
    }
  }
  slides.forEach((slide, i) => i > 0 && slide.append(make("footer", {}, make("span", {}, source.dataset.footer), make("span", {}, `${i + 1} / ${slides.length}`))));
}

// A stop is one press of a key: a slide, then each further frame of its traces
// and each of its hints.
const stops = [];
let at = 0;

function findStops() {
  for (const slide of slides) {
    const changes = all(".cahier-steps, .hint", slide).flatMap(part =>
      part.matches(".hint") ? [[part]] : [...part.children].slice(1).map((_, i) => [part, i + 1]));
    for (let done = 0; done <= changes.length; done++) stops.push({ slide, changes: changes.slice(0, done) });
  }
}

function apply({ slide, changes }) {
  for (const steps of all(".cahier-steps", slide)) showFrame(steps, 0);
  for (const hint of all(".hint", slide)) hint.classList.add("covered");
  for (const [part, frame] of changes) frame ? showFrame(part, frame) : part.classList.remove("covered");
}

function go(index) {
  at = Math.max(0, Math.min(stops.length - 1, index));
  for (const slide of slides) slide.classList.toggle("current", slide === stops[at].slide);
  apply(stops[at]);
  showNotes(stops[at].slide);
  history.replaceState(null, "", `#${slides.indexOf(stops[at].slide) + 1}`);
}

function goToSlide(index) {
  go(stops.findIndex(stop => stop.slide === slides[Math.max(0, Math.min(slides.length - 1, index))]));
}

function followAddress() {
  const name = decodeURIComponent(location.hash.slice(1));
  goToSlide(/^\d+$/.test(name) ? name - 1 : slides.indexOf(document.getElementById(name)?.closest(".slide")));
}

function onKey(event) {
  const slide = slides.indexOf(stops[at].slide);
  const forwards = () => go(at + 1), backwards = () => go(at - 1);
  const action = {
    ArrowRight: forwards, PageDown: forwards, " ": event.shiftKey ? backwards : forwards,
    ArrowLeft: backwards, PageUp: backwards, Backspace: backwards,
    ArrowDown: () => goToSlide(slide + 1), ArrowUp: () => goToSlide(slide - 1),
    Home: () => go(0), End: () => go(Infinity),
    n: () => { openNotes(onKey); go(at); },
    f: () => document.fullscreenElement ? document.exitFullscreen() : document.documentElement.requestFullscreen(),
  }[event.key];
  if (!action || event.ctrlKey || event.metaKey || event.altKey) return;
  event.preventDefault();
  action();
}

function start() {
  if (slides.length) return;
  cut();
  findStops();
  followAddress();
  const scale = () => deck.style.transform = `scale(${Math.min(innerWidth / 960, innerHeight / 540)})`;
  scale();
  addEventListener("resize", scale);
  addEventListener("keydown", onKey);
  addEventListener("hashchange", followAddress);
  addEventListener("click", event => {
    if (!event.target.closest("a[href]") && getSelection().isCollapsed) go(at + (event.clientX < innerWidth / 4 ? -1 : 1));
  });
}

// On paper each frame of a trace has a page.
addEventListener("beforeprint", () => {
  start();
  const copies = [];
  for (const stop of stops.filter(stop => stop.changes.at(-1)?.[1]).reverse()) {
    apply(stop);
    const copy = stop.slide.cloneNode(true), title = copy.querySelector("header > *");
    title?.replaceWith(make("div", { className: "again", innerHTML: title.innerHTML }));
    stop.slide.after(copy);
    copies.push(copy);
  }
  for (const slide of slides) apply({ slide, changes: [] });
  addEventListener("afterprint", () => { copies.forEach(copy => copy.remove()); go(at); }, { once: true });
});

// Sizes are right only once the font for maths has loaded.
document.fonts.load('1em "Handout Math"').finally(start);
