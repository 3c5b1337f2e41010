// Keeps a number on one line with its unit, and a date whole. The text itself is not changed, so
// it is searched and copied as it was written.

const UNITS = ["%", "°C", "FIT", "s", "min", "h", "kh", "d", "j", "wk", "mo", "y", "km", "mi"];
const ownUnit = document.querySelector("[data-unit]")?.dataset.unit;
const anyUnit = [...UNITS, ...(ownUnit?.length <= 12 ? [ownUnit] : [])]
  .map((unit) => unit.replace(/[\\^$.*+?()[\]{}|/]/g, "\\$&"))
  .join("|");
const FIGURE = new RegExp(
  `((?:[<>] )?\\d[\\d.,\\u202f\\u00a0]{0,20} (?:${anyUnit})(?![\\p{L}\\d’'])|\\d{4}-\\d\\d-\\d\\d)`,
  "u",
);
const LEFT_ALONE = "textarea, select, pre, code, svg, .prose, .nowrap, .number";

function keepFiguresWhole(root) {
  const walker = document.createTreeWalker(root, NodeFilter.SHOW_TEXT);
  const texts = [];
  while (walker.nextNode()) texts.push(walker.currentNode);
  for (const text of texts) {
    const parts = text.data.split(FIGURE);
    if (parts.length === 1 || text.parentElement.closest(LEFT_ALONE)) continue;
    // One element takes the text's place, so that a flex or grid parent still has one child there.
    const whole = document.createElement("text-run");
    for (const [index, part] of parts.entries()) {
      const figure = Object.assign(document.createElement("text-run"), { className: "nowrap" });
      figure.append(part);
      whole.append(index % 2 ? figure : part);
    }
    text.replaceWith(whole);
  }
}

keepFiguresWhole(document.querySelector("main"));
