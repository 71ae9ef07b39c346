// Marks how a correction differs from its query.

import { directionOf, element } from "./dom.js";

const segmenter = new Intl.Segmenter();
const letters = (text) => Array.from(segmenter.segment(text), (part) => part.segment);

// stretches aligns two texts by their longest common subsequence.
function stretches(from, to) {
  const a = letters(from), b = letters(to);
  const common = Array.from({ length: a.length + 1 }, () => new Uint16Array(b.length + 1));
  for (let i = a.length - 1; i >= 0; i--) {
    for (let j = b.length - 1; j >= 0; j--) {
      common[i][j] = a[i] === b[j] ? common[i + 1][j + 1] + 1 : Math.max(common[i + 1][j], common[i][j + 1]);
    }
  }
  const parts = [{ same: "", removed: "", added: "" }];
  for (let i = 0, j = 0; i < a.length || j < b.length; ) {
    const last = parts.at(-1);
    if (a[i] === b[j]) {
      if (last.removed || last.added) parts.push({ same: "", removed: "", added: "" });
      parts.at(-1).same += a[i];
      i++;
      j++;
    } else if (a[i] === b[j + 1] && a[i + 1] === b[j] && i < a.length && j < b.length) {
      // Swapped letters read better as one change than as a loss here and a gain there.
      last.removed += a[i++] + a[i++];
      last.added += b[j++] + b[j++];
    } else if (j === b.length || (i < a.length && common[i + 1][j] >= common[i][j + 1])) {
      last.removed += a[i++];
    } else {
      last.added += b[j++];
    }
  }
  return parts;
}

const isWordLike = (text) => /[\p{L}\p{N}]/u.test(text);
const nameOf = (sign) => (sign.trim() === "" ? "space" : `“${sign.trim()}”`);

// marked shows the correction with new letters highlighted, and dropped ones struck out where nothing replaces them.
// A struck-out space or sign would look like a hyphen, so a tie marks its place and a note names it.
export function marked(query, correction) {
  const node = element("span", { className: "text", title: correction, ariaLabel: correction, role: "img" });
  node.dir = directionOf(correction); // "auto" could go by a dropped letter
  const droppedSigns = new Set();
  for (const { same, removed, added } of stretches(query, correction)) {
    node.append(same);
    if (added) {
      node.append(element("ins", {}, added));
      continue;
    }
    for (const run of removed.match(/[\p{L}\p{N}\p{M}]+|[^\p{L}\p{N}\p{M}]+/gu) ?? []) {
      if (!isWordLike(run)) droppedSigns.add(nameOf(run));
      node.append(isWordLike(run) ? element("del", {}, run) : element("span", { className: "tie" }));
    }
  }
  // The note is drawn by the style sheet, so that it is not copied with the text.
  if (droppedSigns.size) node.dataset.note = `${[...droppedSigns].join(", ")} removed`;
  return node;
}

export const answers = (query, accepted) => element("span", { className: "answers" }, ...accepted.map((answer) =>
  (answer === query ? element("span", { className: "muted" }, "correct as typed") : marked(query, answer))));
