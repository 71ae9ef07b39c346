// The drop-down of completions under the query: a combobox, as the ARIA Authoring Practices describe it.
// The focus stays in the input. The arrow keys mark an option, and Enter takes it.

const byId = (id) => document.getElementById(id);
const input = byId("query");
const list = byId("completions");
const shown = 6;

let inFlight; // the AbortController of the latest request
let marked = -1;

const plural = (count, noun) => `${count.toLocaleString("en")} ${noun}${count === 1 ? "" : "s"}`;

function mark(index) {
  marked = index;
  [...list.children].forEach((option, i) => {
    option.setAttribute("aria-selected", i === index);
  });
  if (index < 0) return input.removeAttribute("aria-activedescendant");
  input.setAttribute("aria-activedescendant", list.children[index].id);
  list.children[index].scrollIntoView({ block: "nearest" });
}

function setOpen(open) {
  list.ariaBusy = null;
  list.hidden = !open;
  input.setAttribute("aria-expanded", open);
  byId("completion-count").textContent = open ? plural(list.children.length, "completion") : "";
  mark(-1);
}

// A reply that is still on its way must not open the list again.
export function closeCompletions() {
  inFlight?.abort();
  setOpen(false);
}

function element(tag, properties, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

// What differs from the typed text is in bold.
function optionOf({ text, hits }, index, typed) {
  const [letters, typedLetters] = [[...text], [...typed]];
  const same = letters.findIndex((letter, i) => letter !== typedLetters[i]);
  const start = same < 0 ? text : letters.slice(0, same).join("");
  const words = element("span", {}, start, element("b", {}, text.slice(start.length)));
  const option = element("li", { id: `completion-${index}`, role: "option" }, words);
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
  const body = JSON.stringify({ query: input.value, model: byId("model").value, top: shown });
  const reply = await fetch("complete", { method: "POST", body, signal: turn.signal })
    .then((response) => response.json()).catch(() => null);
  if (turn.signal.aborted) return;
  list.replaceChildren(...(reply?.completions ?? []).map((completion, i) => optionOf(completion, i, reply.query)));
  setOpen(list.children.length > 0 && document.activeElement === input);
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
input.addEventListener("blur", closeCompletions);
input.form.addEventListener("submit", closeCompletions);
// A click on an option must not take the focus, which would close the list under it.
list.addEventListener("mousedown", (event) => event.preventDefault());
