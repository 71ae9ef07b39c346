// The labelling view: one query at a time. A key only ever judges the query that is on the screen.

import { get, post } from "./api.js";
import { answers } from "./diff.js";
import { $, count, element, handler, muted, number, plainText } from "./dom.js";
import * as steps from "./steps.js";

const dimAfterMs = 300; // a usual save ends sooner, and must not flicker
const explainAfterMs = 3000;
const typingPauseMs = 1000; // longer than the gaps within a typed query
const smallestPercent = 0.5; // less would round to 0%

let task = null;
let running = null; // the promise of the action under way
let typedAhead = false; // the box was opened for a query that has not arrived yet
let strayTextAt = -Infinity; // when text was last typed that has no box to go to

// exclusive runs one action at a time. A key pressed meanwhile is dropped, as it would judge a query not yet seen.
const exclusive = (action) => () => {
  running ??= handler(async () => {
    releaseFocus();
    const timers = [
      setTimeout(() => document.body.classList.add("slow"), dimAfterMs),
      setTimeout(() => { $("waiting").hidden = false; }, explainAfterMs),
    ];
    try {
      await action();
    } finally {
      timers.forEach(clearTimeout);
      document.body.classList.remove("slow");
      $("waiting").hidden = true;
      $("undo").disabled = !steps.canUndo();
      placeTypedAhead();
    }
  })().finally(() => { running = null; });
};

async function loadNext() {
  try {
    const reply = await post("next");
    showProgress(reply.progress);
    showTask(reply.task);
  } catch (error) {
    showPart("interrupted");
    throw error;
  }
}

// unlessOutdated shows a query that was labelled or decided behind this page's back, in place of the failure.
const unlessOutdated = (action) => action().catch((error) => {
  if (error.code !== "stale") throw error;
  const { query, accepted, history } = error.entry;
  const by = history.findLast((label) => label.decision && label.standing)?.annotator;
  $("last").replaceChildren("Not saved: ", plainText(query));
  showSettled(query, "Your answer was not saved. ",
    ...(by ? [plainText(by), " has decided this query meanwhile:", answers(query, accepted)] :
      ["Its labels have changed meanwhile, perhaps in another tab."]));
});

const take = (step, ...status) => unlessOutdated(async () => {
  await steps.take(step);
  $("last").replaceChildren(...status);
  await loadNext();
});

const save = (answer, kind = "") => exclusive(async () => {
  if (!task) return;
  const wasTyped = !$("own").hidden;
  const { query } = task;
  const outcome = answer === query ? [" is correct as typed"] : [" → ", plainText(answer)];
  closeOwn();
  try {
    await take(steps.labelStep(task, answer, kind), "Saved: ", plainText(query), ...outcome);
  } catch (error) {
    if (wasTyped && task) openOwn(answer, kind);
    throw error;
  }
})();

const skip = exclusive(() => task && take(steps.skipStep(task), "Skipped: ", plainText(task.query)));

const undo = exclusive(() => steps.canUndo() && unlessOutdated(async () => {
  const undone = await steps.undo().catch((error) => {
    // The step may be gone although its query is not back, and the next key would then be meant for that one.
    if (error.unconfirmed && !steps.isInDoubt()) showPart("interrupted");
    throw error;
  });
  $("last").replaceChildren("Undone: ", plainText(undone.query));
  if (undone.task) showTask(undone.task);
  else showSettled(undone.query,
    "Someone else has taken, labelled or decided this query meanwhile, so it needs no label from you.");
  get("progress").then(showProgress, () => {}); // the next step brings the counts too
}));

const refresh = exclusive(() => unlessOutdated(async () => {
  await steps.confirm();
  await loadNext();
}));

const feedbackHints = {
  suggestion_taken: "Searchers took the suggestion ",
  retyped: "Searchers retyped it as ",
  correction_undone: "Searchers undid the correction ",
};

function hintOf({ query, feedback, feedback_text: text, second_look: old }) {
  if (!old) return [feedbackHints[feedback] ?? "", plainText(text)];
  const reason = old.disputed ? "Its labels disagree, and a model doubts them:" : "A model doubts its label:";
  return [reason, answers(query, old.accepted)];
}

// originOf says where a choice of a second look comes from.
function originOf(text, old) {
  if (old?.accepted.includes(text)) return "old label";
  return text === old?.expected ? "model" : null;
}

function choiceButton({ text, also = [], probability }, index) {
  const origin = originOf(text, task.second_look);
  const known = probability !== undefined;
  const percent = 100 * probability;
  return element("button", { className: "choice", onclick: () => save(text) },
    element("kbd", {}, String(index + 1)),
    answers(task.query, [text, ...also]),
    origin && element("span", { className: "badge plain" }, origin),
    known && element("progress", { value: probability, ariaHidden: "true" }),
    known && element("span", { className: "muted" }, percent < smallestPercent ? "<1%" : `${Math.round(percent)}%`));
}

function showProgress({ labelled, waiting, doubted }) {
  $("queue-bar").value = (labelled - doubted) / Math.max(labelled + waiting, 1);
  $("queue-count").textContent = `${number(labelled)} labelled · ${number(waiting)} waiting` +
    (doubted > 0 ? ` · ${number(doubted)} for a second look` : "");
}

// showPart shows one of the view's cards. Only that of a task takes answers.
function showPart(name, shownTask = null) {
  const isSameQuery = shownTask !== null && shownTask.id === task?.id;
  if (!typedAhead && !isSameQuery) closeOwn();
  task = shownTask;
  for (const part of ["task", "settled", "finished", "interrupted"]) $(part).hidden = part !== name;
}

function showSettled(query, ...reason) {
  showPart("settled");
  $("settled-query").textContent = query;
  $("settled-reason").replaceChildren(...reason);
}

function showTask(next) {
  showPart(next ? "task" : "finished", next);
  if (!task) return;
  $("query").textContent = task.query;
  $("facts").replaceChildren(...[
    task.sample && element("span", { className: "badge" }, "evaluation sample"),
    task.second_look && element("span", { className: "badge" }, "second look"),
    task.frequency > 0 && element("span", { className: "badge plain" }, count(task.frequency, "search", "searches")),
  ].filter(Boolean));
  $("hint").hidden = !task.feedback && !task.second_look;
  $("hint").replaceChildren(...hintOf(task));
  const choices = task.choices.map(choiceButton);
  $("choices").replaceChildren(...(choices.length ? choices : [muted("The model has no other reading.")]));
}

function openOwn(text, kind = "") {
  $("own").hidden = false;
  $("actions").hidden = true;
  $("own-text").value = text;
  $("own-kind").value = kind;
  $("own-text").focus();
}

function closeOwn() {
  typedAhead = false;
  $("own").hidden = true;
  $("actions").hidden = false;
  if ($("own").contains(document.activeElement)) document.activeElement.blur();
}

// A button that kept the focus would take the next Space for itself.
function releaseFocus() {
  if (document.activeElement.matches("#label-view button")) document.activeElement.blur();
}

// typeOwn opens the box at once, also during a save, so that the letters that follow are never taken for shortcuts.
function typeOwn(text) {
  if (!task) {
    strayTextAt = performance.now();
    return;
  }
  typedAhead = running !== null;
  openOwn(typedAhead ? "" : text ?? task.query);
}

function placeTypedAhead() {
  if (!typedAhead) return;
  typedAhead = false;
  if (!task) {
    closeOwn();
    strayTextAt = performance.now();
  } else if ($("own-text").value === "") {
    $("own-text").value = task.query;
  }
}

const asTyped = () => save(task?.query);

$("as-typed").onclick = asTyped;
$("type-own").onclick = () => typeOwn();
$("skip").onclick = skip;
$("undo").onclick = undo;
$("look-again").onclick = $("move-on").onclick = $("try-again").onclick = refresh;
$("clear-skips").onclick = exclusive(() => post("clear-skips").then(loadNext));
$("own-cancel").onclick = closeOwn;
$("own").onkeydown = (event) => {
  if (event.key === "Escape") closeOwn();
};
$("own").onsubmit = (event) => {
  event.preventDefault();
  save($("own-text").value.trim(), $("own-kind").value.trim());
};

export async function show() {
  await running;
  refresh();
}

export async function forget() {
  await running;
  steps.forget();
  $("last").replaceChildren();
}

// isTyping is true while keys are text, and so no shortcuts.
// Keys are timed by when they were pressed, since a busy browser may get to them much later.
export function isTyping(key, pressedAt) {
  if (!$("own").hidden) {
    if (key === "e") setTimeout(() => $("own-text").focus());
    return true;
  }
  if (pressedAt - strayTextAt > typingPauseMs) return false;
  strayTextAt = Math.max(strayTextAt, pressedAt);
  return true;
}

// action returns what a key does here, if anything.
export function action(key, shift) {
  const choice = task?.choices[Number(key) - 1];
  if (shift && /^[1-9]$/.test(key)) return () => typeOwn(choice?.text);
  if (choice) return () => save(choice.text);
  if (key === "enter") return task ? undefined : refresh;
  return { " ": asTyped, 0: asTyped, e: () => typeOwn(), s: skip, u: undo }[key];
}
