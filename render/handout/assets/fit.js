"use strict";

const all = (selector, root = document) => [...root.querySelectorAll(selector)];

function make(tag, properties = {}, ...children) {
  const element = Object.assign(document.createElement(tag), properties);
  element.append(...children);
  return element;
}

// fitWidths shrinks the tables and formulas that are wider than their place,
// where nobody can scroll: on paper and on a slide.
function fitWidths(root) {
  const boxes = all(".wide", root).map(box => [box, box.firstElementChild, box.clientWidth, box.scrollWidth]);
  for (const [box, content, room, width] of boxes) {
    if (width <= room + 1) continue;
    let zoom = room / width;
    for (let tries = 0; tries < 10; tries++, zoom *= 0.96) {
      content.style.zoom = zoom;
      if (box.scrollWidth <= box.clientWidth + 1) break;
    }
  }
}

function showFrame(steps, index) {
  [...steps.children].forEach((frame, i) => frame.classList.toggle("current", i === index));
}
