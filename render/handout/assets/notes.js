
// A second window shows the notes of the current slide, for the lecturer alone.

const notesOf = new Map(); // by slide
let notesWindow;

function addNotes(slide, blocks) {
  notesOf.set(slide, [...notesOf.get(slide) ?? [], ...blocks]);
}

function openNotes(onKey) {
  if (notesWindow && !notesWindow.closed) return notesWindow.focus();
  notesWindow = open("", "", "popup,width=720,height=640");
  if (!notesWindow) return;
  notesWindow.document.head.append(make("title", {}, "Notes"), ...all("head > style").map(style => style.cloneNode(true)));
  notesWindow.addEventListener("keydown", onKey);
  addEventListener("pagehide", () => notesWindow.close(), { once: true });
}

function showNotes(slide) {
  if (!notesWindow || notesWindow.closed) return;
  const title = slide.querySelector("header > :not(p)").textContent, number = slide.querySelector("footer > :last-child")?.textContent ?? "";
  const notes = (notesOf.get(slide) ?? []).map(block => block.cloneNode(true));
  notesWindow.document.body.replaceChildren(make("main", {}, make("h3", {}, make("span", { className: "points" }, number), title), ...notes));
  notesWindow.scrollTo(0, 0);
}
