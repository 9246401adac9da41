
// A chapter is written to be read, and a slide to be spoken to. So what a lecturer
// would say aloud becomes notes, and the rest is set out in short points.

const isFormula = block => block?.matches(":not(.statement, .output, .exercise):has(math[display=block])");

const endsWithStop = block => /[.?!][)”"]?\s*$/.test(block.textContent);

// Commentary is a paragraph that the slides can do without.
function isCommentary(block) {
  const before = block.previousElementSibling, after = block.nextElementSibling, text = block.textContent.trim();
  const opensSection = !before || before.matches("h2, h3, h4, h5, h6, .exercise");
  const namesTerm = block.querySelector("em, strong");
  const introduces = text.endsWith(":") || isFormula(after) || after?.matches("ul, ol, .wide, pre:not(:has(+ figure))");
  const endsSentence = /^\p{Ll}/u.test(text) && isFormula(before);
  return block.matches("p") && !block.querySelector("img, [id]") && !isFormula(block) && !opensSection && !namesTerm && !introduces && !endsSentence;
}

// Plumbing is a long cell that fills a table or a picture, which then speaks for it.
const isPlumbing = block => block.matches("article > pre.code, pre.code:has(+ .output)") && block.children.length > 6 &&
  /\brender\.(Plot|Graph|Table|NewTable)\b/.test(block.textContent);

// sentencesOf moves the sentences of a paragraph into a paragraph each.
function sentencesOf(paragraph) {
  const sentences = [make("p")];
  const hasEnded = sentence => {
    const text = sentence.textContent, last = sentence.lastChild;
    const abbreviated = last?.nodeType === Node.TEXT_NODE && /(^|\s|\()(\p{Lu}|e\.g|i\.e|cf|vs|al)\.$/u.test(last.data);
    const inBrackets = text.split("(").length > text.split(")").length;
    return endsWithStop(sentence) && !abbreviated && !inBrackets && !last.matches?.("b, strong");
  };
  for (const node of [...paragraph.childNodes]) {
    // The odd pieces are the spaces after which a sentence could start.
    const pieces = node.nodeType === Node.TEXT_NODE ? node.data.split(/(\s+)(?=[\p{Lu}(“"]|$)/u) : [node];
    pieces.forEach((piece, i) => {
      if (i % 2 && hasEnded(sentences.at(-1))) sentences.push(make("p"));
      else if (piece) sentences.at(-1).append(piece);
    });
  }
  return sentences.filter(sentence => sentence.firstChild);
}

function setAsPoints(paragraph) {
  const sentences = sentencesOf(paragraph);
  const leadIn = sentences.length && !endsWithStop(sentences.at(-1)) ? sentences.splice(-1) : [];
  paragraph.replaceWith(...sentences.length > 1 ? [make("div", { className: "sentences" }, ...sentences)] : sentences, ...leadIn);
}

// A proof may go on over several slides, and only its end is marked.
function markEnd(proof) {
  const last = proof.querySelector(":scope > .sentences:last-child > :last-child, :scope > p:last-child");
  (last ?? proof.appendChild(make("p"))).classList.add("proved");
}

// splitListing gives each declaration a listing of its own, and returns those.
function splitListing(listing) {
  const lines = all(".line", listing), code = listing.querySelector("pre"), parts = [listing];
  lines.forEach((line, i) => {
    if (i < 2 || lines[i - 1].textContent.trim() || lines[i - 2].textContent.trimEnd() !== "}") return;
    lines[i - 1].remove();
    parts.push(make("div", { className: "listing" }, make("pre", { className: code.className }, ...lines.slice(i))));
  });
  listing.after(...parts.slice(1));
  return parts;
}

// liftComment moves the opening comment out of a listing that is too long for a
// slide, and returns the blocks that it made.
function liftComment(listing) {
  const linesOnSlide = 20, lines = all(".line", listing);
  const comment = lines.slice(0, Math.max(0, lines.findIndex(line => !line.textContent.startsWith("//"))));
  if (lines.length <= linesOnSlide || !comment.length) return [];
  listing.before(make("pre", { className: "code" }, ...comment));
  return [listing.previousElementSibling];
}

// liftFolded moves what a notebook keeps folded out of its output, and returns it.
function liftFolded(details) {
  details.closest(".output").after(details);
  return details;
}

// adapt rewrites an article for lecturing, and returns its blocks that are notes.
function adapt(article) {
  const whole = new URLSearchParams(location.search).has("all");
  const notes = new Set(all(":scope > *, .exercise > pre", article).filter(block => !whole && (isCommentary(block) || isPlumbing(block))));
  all(":scope > p, :scope > .proof > p", article).filter(paragraph => !notes.has(paragraph)).forEach(setAsPoints);
  all(".proof", article).forEach(markEnd);
  const listings = all(":scope > .listing", article).flatMap(splitListing);
  if (whole) return notes;
  const folded = all(":scope > .output details:not([open], :has(.cahier-steps), .cahier-steps *)", article).reverse();
  return new Set([...notes, ...listings.flatMap(liftComment), ...folded.map(liftFolded)]);
}
