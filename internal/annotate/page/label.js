// The labelling view: one query at a time.

import { post } from "./api.js";
import { marked } from "./diff.js";
import { $, count, element, handler, muted, number, plainText } from "./dom.js";

let task = null;
let busy = false;
const steps = []; // what undo takes back, newest last

// step runs one action at a time. A key pressed meanwhile is dropped, as it would judge a query not yet seen.
const step = (action) => handler(async () => {
  if (busy) return;
  busy = true;
  const slow = setTimeout(() => document.body.classList.add("slow"), 300);
  try {
    await action();
    task = null;
    render(await post("next"));
  } finally {
    busy = false;
    clearTimeout(slow);
    document.body.classList.remove("slow");
    $("undo").disabled = steps.length === 0;
  }
});

const save = (answer, kind = "") => step(async () => {
  if (!task) return;
  const { query } = task;
  const { label } = await post("label", { query, accepted: [answer], kind });
  steps.push({ path: "undo", id: label, query });
  $("last").replaceChildren("Saved: ", plainText(query), ...(answer === query ? [" is correct as typed"] : [" → ", plainText(answer)]));
})();

const skip = step(async () => {
  if (!task) return;
  await post("skip", { id: task.id });
  steps.push({ path: "unskip", id: task.id, query: task.query });
  $("last").replaceChildren("Skipped: ", plainText(task.query));
});

const undo = step(async () => {
  const last = steps.at(-1);
  if (!last) return;
  await post(last.path, { id: last.id }).catch((error) => {
    if (error.status === 404) steps.pop(); // undone elsewhere
    throw error;
  });
  steps.pop();
  $("last").replaceChildren("Undone: ", plainText(last.query));
});

const feedbackHints = {
  suggestion_taken: "Searchers took the suggestion ",
  correction_undone: "Searchers undid the correction ",
};

function choiceButton({ text, probability }, index) {
  const known = probability !== undefined;
  return element("button", { className: "choice", onclick: () => save(text) },
    element("kbd", {}, String(index + 1)),
    marked(task.query, text),
    known && element("progress", { value: probability, ariaHidden: "true" }),
    known && element("span", { className: "muted" }, probability < 0.005 ? "<1%" : `${Math.round(100 * probability)}%`));
}

function render(reply) {
  task = reply.task;
  const { labelled, waiting } = reply.progress;
  $("queue-bar").value = labelled / Math.max(labelled + waiting, 1);
  $("queue-count").textContent = `${number(labelled)} labelled · ${number(waiting)} waiting`;
  $("task").hidden = !task;
  $("finished").hidden = Boolean(task);
  showOwn(false);
  if (!task) return;
  $("query").textContent = task.query;
  $("facts").replaceChildren(...[
    task.sample && element("span", { className: "badge" }, "evaluation sample"),
    task.frequency > 0 && element("span", { className: "badge plain" }, count(task.frequency, "search", "searches")),
  ].filter(Boolean));
  $("hint").hidden = !task.feedback;
  $("hint").replaceChildren(feedbackHints[task.feedback] ?? "", plainText(task.feedback_text));
  $("choices").replaceChildren(...(task.choices.length ? task.choices.map(choiceButton) : [muted("The model has no other reading.")]));
}

function showOwn(shown, text) {
  $("own").hidden = !shown;
  $("actions").hidden = shown;
  // A button that kept the focus would take the next Space for itself.
  if ($("label-view").contains(document.activeElement)) document.activeElement.blur();
  if (shown) {
    $("own-text").value = text;
    $("own-kind").value = "";
    $("own-text").focus();
  }
}

const typeOwn = (text = task?.query) => task && !busy && showOwn(true, text);
const asTyped = () => save(task?.query);

$("as-typed").onclick = asTyped;
$("type-own").onclick = () => typeOwn();
$("skip").onclick = skip;
$("undo").onclick = undo;
$("look-again").onclick = step(() => {});
$("clear-skips").onclick = step(() => post("clear-skips"));
$("own-cancel").onclick = () => showOwn(false);
$("own").onkeydown = (event) => {
  if (event.key === "Escape") showOwn(false);
};
$("own").onsubmit = (event) => {
  event.preventDefault();
  save($("own-text").value.trim(), $("own-kind").value);
};

export const show = step(() => {});

export function forget() {
  steps.length = 0;
  $("last").replaceChildren();
}

// action returns what a key does here, if anything.
export function action(key, shift) {
  // A stray key must not throw away what is being typed.
  if (!$("own").hidden) return key === "e" ? () => $("own-text").focus() : undefined;
  const choice = task?.choices[Number(key) - 1];
  if (choice) return shift ? () => typeOwn(choice.text) : () => save(choice.text);
  return { " ": asTyped, 0: asTyped, e: typeOwn, s: skip, u: undo }[key];
}
