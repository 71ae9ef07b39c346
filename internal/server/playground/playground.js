// Asks the server as the form changes, and keeps the form in the browser's history.

import { closeCompletions, staleAfter } from "./playground-complete.js";
import * as options from "./playground-options.js";
import { showResult } from "./playground-result.js";

// In milliseconds. A pause between keys is longer than typingPause only at the end of a burst.
const typingPause = 80;
// The server's own default for --request-timeout.
const giveUpAfter = 10_000;

const byId = (id) => document.getElementById(id);

let inFlight; // the AbortController of the latest request
let typingTimer;
let staleTimer = null;
let described = { models: [], glossary: new Map() };
// Typing edits the present entry of the history. Once Enter has settled it, the next change starts another.
let settled = false;

function showOnly(id) {
  for (const part of ["hint", "waiting", "error", "result"]) byId(part).hidden = part !== id;
}

function finish(id) {
  clearTimeout(staleTimer);
  staleTimer = null;
  showOnly(id);
}

async function fetchJSON(path, request) {
  const response = await fetch(path, request).catch(() => null);
  const reply = await response?.json().catch(() => null);
  if (reply?.error?.message) throw new Error(reply.error.message);
  if (response?.ok && reply) return reply;
  throw new Error(response?.ok === false ? `The server answered ${response.status}.` : "The server did not answer.");
}

// The page works without these two lists, so a failure only means that they are asked for again.
async function describeModels() {
  const request = { signal: AbortSignal.timeout(giveUpAfter) };
  const replies = await Promise.all([fetchJSON("models", request), fetchJSON("features", request)]).catch(() => null);
  if (!replies) return;
  const [{ models }, { features }] = replies;
  described = { models, glossary: new Map(features.map((feature) => [feature.name, feature.about])) };
  for (const { name, language, ranker } of models) options.offerModel(name, `${name} (${language}, ${ranker})`);
}

const describedModel = (result) => described.models.find((m) => m.name === result.model && m.id === result.model_id);

async function ask() {
  clearTimeout(typingTimer);
  inFlight?.abort();
  const turn = new AbortController();
  inFlight = turn;
  options.showOptionsInForce();
  if (!byId("query").value) return finish("hint");
  // More typing does not put this off.
  staleTimer ??= setTimeout(() => showOnly("waiting"), staleAfter);
  const deadline = setTimeout(() => turn.abort(), giveUpAfter);
  try {
    const body = JSON.stringify(options.requestBody());
    const result = await fetchJSON("rank", { method: "POST", body, signal: turn.signal });
    if (!describedModel(result)) await describeModels();
    if (turn !== inFlight) return;
    options.showOwnThresholds(describedModel(result));
    showResult(result, described.glossary);
    finish("result");
  } catch (failure) {
    if (turn !== inFlight) return;
    byId("error").textContent = failure.message;
    finish("error");
  } finally {
    clearTimeout(deadline);
  }
}

function askFromForm() {
  const address = options.address();
  if (address !== location.pathname + location.search + location.hash) {
    if (settled) history.pushState(null, "", address);
    else history.replaceState(null, "", address);
    settled = false;
  }
  ask();
}

function askFromAddress() {
  closeCompletions();
  options.readAddress();
  settled = location.hash !== "";
  ask();
}

byId("form").addEventListener("input", () => {
  clearTimeout(typingTimer);
  typingTimer = setTimeout(askFromForm, typingPause);
});
byId("form").addEventListener("submit", (event) => {
  event.preventDefault();
  askFromForm();
  settled = true;
});
byId("clear").addEventListener("click", () => {
  options.clearOptions();
  askFromForm();
});
addEventListener("hashchange", askFromAddress);

// Text may have been typed while this script was on its way.
if (location.hash) askFromAddress();
else askFromForm();
describeModels();
