// Everything from the server or the user goes into the page as text nodes, never as HTML.

const typingPause = 80; // ms
const featuresShown = 14;
const advice = {
  correct: "Search for the correction.",
  suggest: "Search as typed, and offer this as “did you mean”.",
  keep: "Search as typed.",
};

const byId = (id) => document.getElementById(id);
const percent = (share) => `${(100 * share).toFixed(1)}%`;
const signed = (number) => (number < 0 ? "−" : "+") + Math.abs(number).toFixed(2);

function element(tag, className, ...children) {
  const node = document.createElement(tag);
  node.className = className;
  node.append(...children);
  return node;
}

function bar(className, share) {
  const fill = element("span", "fill");
  fill.style.setProperty("--share", share);
  return element("span", `bar ${className}`, fill);
}

function fill(id, items, whenEmpty) {
  byId(id).replaceChildren(...(items.length ? items : [element("span", "none", whenEmpty)]));
}

// Offsets count code points, which is how a string spreads.
function withEdits(query, edits) {
  const characters = [...query];
  const parts = [];
  let at = 0;
  for (const edit of edits) {
    parts.push(characters.slice(at, edit.start).join(""), element("ins", "", edit.to));
    at = edit.end;
  }
  return [...parts, characters.slice(at).join("")];
}

function showFeatures(candidate) {
  const features = (candidate?.features ?? []).filter((f) => f.value !== 0 || f.contribution !== 0);
  features.sort((a, b) => Math.abs(b.contribution) - Math.abs(a.contribution));
  const largest = Math.abs(features[0]?.contribution) || 1;
  byId("explained").replaceChildren(...(candidate ? [element("q", "", candidate.text), ` scores ${signed(candidate.score)} against the query as typed.`] : []));
  const rows = features.map((f) => element("div", "feature",
    element("span", "name", f.name),
    element("span", "number faint", String(Number(f.value.toFixed(2))).replace("-", "−")),
    bar(f.contribution < 0 ? "against" : "for", Math.abs(f.contribution) / largest),
    element("span", "number", signed(f.contribution)),
  ));
  if (rows.length > featuresShown + 1) {
    const rest = features.slice(featuresShown).reduce((sum, f) => sum + f.contribution, 0);
    const summary = element("summary", "", `${rows.length - featuresShown} smaller ones, together ${signed(rest)}`);
    rows.push(element("details", "", summary, ...rows.splice(featuresShown)));
  }
  fill("features", rows, "No feature differs from the query as typed.");
}

function showCandidates({ query, candidates }) {
  const select = (chosen) => {
    rows.forEach((row, i) => row.setAttribute("aria-pressed", i === chosen));
    showFeatures(candidates[chosen]);
  };
  const rows = candidates.map((candidate, i) => {
    const row = element("button", "candidate",
      element("span", "name", candidate.text, candidate.text === query ? element("small", "", " as typed") : ""),
      bar("probability", candidate.probability),
      element("span", "number", percent(candidate.probability)),
      element("span", "number faint", signed(candidate.score)));
    row.addEventListener("click", () => select(i));
    return row;
  });
  fill("candidates", rows, "None.");
  // The query as typed has nothing to explain, so the best other reading is shown first.
  select(Math.max(0, candidates.findIndex((candidate) => candidate.text !== query)));
}

function showResult(result) {
  byId("action").textContent = byId("action").className = result.action;
  byId("advice").textContent = advice[result.action];
  byId("answer").replaceChildren(...(result.action === "suggest" ? [result.suggestion] : withEdits(result.query, result.edits)));
  byId("facts").textContent = [
    `confidence ${percent(result.confidence)}`, `language ${result.language}`, `model ${result.model} (${result.model_id})`,
    ...(result.converged ? [] : ["no fixed point was reached"]),
  ].join(" · ");
  fill("edits", result.edits.map((edit) => element("li", "",
    element("del", "", edit.from), " → ", element("ins", "", edit.to), element("small", "", ` ${edit.kind}, ${edit.start}–${edit.end}`),
  )), "None.");
  fill("iterations", result.iterations.map((text) => element("li", "", text)), "None.");
  showCandidates(result);
}

function showOnly(id) {
  for (const part of ["hint", "error", "result"]) byId(part).hidden = part !== id;
}

function requestBody() {
  const body = { query: byId("query").value, model: byId("model").value, explain: true };
  for (const name of ["correct_threshold", "suggest_threshold"]) {
    if (byId(name).value !== "") body[name] = Number(byId(name).value);
  }
  const given = byId("given").value.split("\n").filter((line) => line.trim());
  if (given.length) body.candidates = given;
  return body;
}

let latest = 0;

async function ask() {
  const turn = ++latest;
  const body = requestBody();
  // The fragment makes the page a link to share, and is never sent to a server.
  history.replaceState(null, "", body.query ? `#${new URLSearchParams({ q: body.query })}` : location.pathname);
  if (!body.query) return showOnly("hint");
  const reply = await fetch("rank", { method: "POST", body: JSON.stringify(body) })
    .then((response) => response.json())
    .catch(() => ({ error: { message: "The server did not answer." } }));
  if (turn !== latest) return;
  if (reply.error) byId("error").textContent = reply.error.message;
  else showResult(reply);
  showOnly(reply.error ? "error" : "result");
}

function askFromFragment() {
  byId("query").value = new URLSearchParams(location.hash.slice(1)).get("q") ?? byId("query").value;
  ask();
}

let timer;
byId("form").addEventListener("input", () => {
  clearTimeout(timer);
  timer = setTimeout(ask, typingPause);
});
byId("form").addEventListener("submit", (event) => event.preventDefault());
addEventListener("hashchange", askFromFragment);
askFromFragment();

const { models } = await (await fetch("models")).json();
byId("model").append(...models.map((model) => new Option(`${model.name} (${model.language}, ${model.ranker})`, model.name)));
