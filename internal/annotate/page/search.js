// The find view: search, history, edits and decisions.

import { get, post, user } from "./api.js";
import { answers, marked } from "./diff.js";
import { $, count, element, handler, plainText, table, when } from "./dom.js";

const pageSize = 50;
const stateNames = { unlabelled: "waiting", "as-typed": "as typed", corrected: "corrected", disputed: "disputed" };

let latest = 0; // a newer search ends the older ones
let before = 0;

// search takes steps until it has a page, since each step looks at only a part of a large store.
async function search(fresh) {
  const mine = ++latest;
  const text = $("search-text").value.trim();
  let found = 0;
  $("search-more").hidden = $("search-add").hidden = true;
  $("search-status").textContent = "Searching…";
  do {
    const reply = await get("search", { text, filter: $("search-filter").value, before: fresh ? 0 : before });
    if (mine !== latest) return;
    if (fresh) $("results").replaceChildren();
    fresh = false;
    before = reply.before;
    found += reply.entries.length;
    $("results").append(...reply.entries.map(entryRow));
  } while (before && found < pageSize);
  const rows = [...$("results").children];
  $("search-status").textContent = rows.length ? count(rows.length, "query", "queries") + (before ? " so far" : "") : "Nothing found.";
  $("search-more").hidden = !before;
  $("search-add").hidden = !text || $("search-filter").value !== "" || rows[0]?.dataset.query === text;
}

function entryRow(entry) {
  const row = element("details", { className: "entry" });
  row.dataset.query = entry.query;
  row.append(element("summary", {},
    plainText(entry.query),
    answers(entry.query, entry.accepted ?? []),
    element("span", { className: `badge ${{ disputed: "disputed", corrected: "" }[entry.state] ?? "plain"}` }, stateNames[entry.state])));
  row.ontoggle = () => {
    if (row.open && row.children.length === 1) row.append(editor(entry, row));
  };
  return row;
}

function editor(entry, row) {
  const change = (path, fields) => handler(async () => {
    const changed = entryRow((await post(path, fields())).entry);
    row.replaceWith(changed);
    changed.firstChild.focus();
  });
  const history = entry.history ?? [];
  const accepted = entry.accepted ?? [];
  const text = element("input", { value: accepted[0] ?? entry.query, ariaLabel: "What was meant", maxLength: 1000, required: true, spellcheck: false });
  const kind = element("input", { value: entry.kind, className: "kind", placeholder: "Kind, if any", ariaLabel: "Kind", maxLength: 100 });
  kind.setAttribute("list", "kinds");
  // An edit made in sight of other labels is a decision, and sets them aside.
  const decide = (chosen) => change("label", () => ({ query: entry.query, accepted: chosen(), kind: kind.value, decision: accepted.length > 0 }));
  const button = (chosen, ...content) => element("button", { type: "button", onclick: decide(chosen) }, ...content);

  // Saving only a new kind keeps the other answers.
  const edited = () => (text.value === accepted[0] && entry.state !== "disputed" ? accepted : [text.value]);

  const labelRow = (label) => [
    element("span", { className: label.standing ? "" : "set-aside" }, answers(entry.query, label.accepted)),
    plainText(label.annotator),
    when(label.time),
    plainText(label.line ? `${label.source}:${label.line}` : label.source),
    label.undone ? "undone" : !label.standing ? "set aside" : label.decision ? "decision" : "",
    !label.undone && !label.import && label.annotator === user.name &&
      element("button", { className: "quiet", onclick: change("undo", () => ({ id: label.id })) }, "Undo"),
  ];
  return element("div", { className: "editor" },
    accepted.length > 1 && element("div", { className: "bar decide" },
      ...accepted.map((answer) => button(() => [answer], "Keep ", marked(entry.query, answer))),
      entry.state === "disputed" && button(() => accepted, "Accept all")),
    element("form", { className: "bar", onsubmit: decide(edited) },
      text, kind, element("button", { className: "primary" }, "Save"), button(() => [entry.query], "Correct as typed")),
    history.length > 0 && table(["Label", "Who", "When", "Source", "", ""], history.map(labelRow)),
    entry.sample && element("span", { className: "muted" }, "In the evaluation sample, so never trained on."));
}

const restart = handler(() => search(true));
let typing;
$("search-form").onsubmit = restart;
$("search-filter").onchange = restart;
$("search-text").oninput = () => {
  clearTimeout(typing);
  typing = setTimeout(restart, 120);
};
$("search-more").onclick = handler(() => search(false));
$("search-add").onclick = () => {
  const row = entryRow({ query: $("search-text").value.trim(), state: "unlabelled", kind: "" });
  $("results").prepend(row);
  $("search-add").hidden = row.open = true;
  row.firstChild.focus();
};
$("search-view").onkeydown = (event) => {
  const move = { ArrowDown: 1, ArrowUp: -1 }[event.key];
  const stops = [$("search-text"), ...$("results").querySelectorAll("summary")];
  if (move && stops.includes(event.target)) {
    event.preventDefault();
    stops[stops.indexOf(event.target) + move]?.focus();
  }
};

export function show(filter) {
  if (filter !== undefined) {
    $("search-filter").value = filter;
    $("search-text").value = "";
  }
  $("search-text").focus();
  return restart();
}
