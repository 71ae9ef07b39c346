// The drop-down of completions under the query: a combobox, as the ARIA Authoring Practices describe it.
// The focus stays in the input. The arrow keys mark an option, and Enter takes it.

import { plural } from "./playground-result.js";

const byId = (id) => document.getElementById(id);
const input = byId("query");
const list = byId("completions");
const shown = 5;
// In milliseconds. Past this, what is on screen would be taken for the answer to the newest key.
export const staleAfter = 400;

let inFlight; // the AbortController of the latest request
let staleTimer = null;
let marked = -1;
let mouseIsDown = false;

function mark(index) {
  marked = index;
  [...list.children].forEach((option, i) => {
    option.setAttribute("aria-selected", i === index);
  });
  if (index < 0) return input.removeAttribute("aria-activedescendant");
  input.setAttribute("aria-activedescendant", list.children[index].id);
  list.children[index].scrollIntoView({ block: "nearest" });
}

// An option that was picked by arrow key keeps its place and its mark, whatever else comes or goes.
function show(options) {
  const picked = list.children[marked];
  const rows = options.filter((option) => option.firstChild.textContent !== picked?.firstChild.textContent);
  if (picked) rows.splice(marked, 0, picked);
  rows.forEach((option, i) => {
    option.id = `completion-${i}`;
  });
  list.replaceChildren(...rows);
  list.hidden = rows.length === 0;
  input.setAttribute("aria-expanded", !list.hidden);
  byId("completion-count").textContent = list.hidden ? "" : plural(rows.length, "completion");
  mark(rows.indexOf(picked));
}

function finish(options) {
  clearTimeout(staleTimer);
  staleTimer = null;
  list.ariaBusy = null;
  show(options);
}

// A reply that is still on its way must not open the list again.
export function closeCompletions() {
  inFlight?.abort();
  mark(-1);
  finish([]);
}

function element(tag, properties, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

// What differs from the typed text is in bold.
function optionOf({ text, hits }, typed) {
  const [letters, typedLetters] = [[...text], [...typed]];
  const same = letters.findIndex((letter, i) => letter !== typedLetters[i]);
  const start = same < 0 ? text : letters.slice(0, same).join("");
  const words = element("span", {}, start, element("b", {}, text.slice(start.length)));
  const option = element("li", { role: "option" }, words);
  if (hits !== undefined) option.append(element("small", {}, plural(hits, "item")));
  option.ariaLabel = hits === undefined ? text : `${text}, ${plural(hits, "item")}`;
  option.addEventListener("click", () => take(option));
  return option;
}

// A failure only leaves the list closed: the answer below says what is wrong.
async function complete() {
  inFlight?.abort();
  const turn = new AbortController();
  inFlight = turn;
  list.ariaBusy = "true";
  mark(-1);
  // More typing does not put this off.
  staleTimer ??= setTimeout(() => show([]), staleAfter);
  const body = JSON.stringify({ query: input.value, model: byId("model").value, top: shown });
  const reply = await fetch("complete", { method: "POST", body, signal: turn.signal })
    .then((response) => response.json()).catch(() => null);
  if (turn.signal.aborted) return;
  const completions = document.activeElement === input ? reply?.completions ?? [] : [];
  finish(completions.map((completion) => optionOf(completion, reply.query)));
}

function take(option) {
  input.value = option.firstChild.textContent;
  input.form.requestSubmit();
}

function onKey(event) {
  if (event.isComposing) return;
  const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
  if (step && list.hidden) {
    complete();
  } else if (step) {
    // One more stop than there are options: the text as typed.
    const stops = list.children.length + 1;
    mark(((marked + 1 + step + stops) % stops) - 1);
  } else if (event.key === "Enter" && marked >= 0) {
    take(list.children[marked]);
  } else if (event.key === "Escape" && (!list.hidden || list.ariaBusy)) {
    closeCompletions();
  } else {
    if (["ArrowLeft", "ArrowRight", "Home", "End"].includes(event.key)) mark(-1);
    return;
  }
  event.preventDefault();
}

input.addEventListener("input", complete);
input.addEventListener("keydown", onKey);
// Closing moves the page up, so under a pressed button it would make the click miss.
input.addEventListener("blur", () => mouseIsDown || closeCompletions());
addEventListener("mousedown", () => {
  mouseIsDown = true;
});
addEventListener("mouseup", () => {
  mouseIsDown = false;
  if (document.activeElement !== input) closeCompletions();
});
input.form.addEventListener("submit", closeCompletions);
// A click on an option must not take the focus, which would close the list under it.
list.addEventListener("mousedown", (event) => event.preventDefault());
