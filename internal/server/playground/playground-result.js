// Shows a reply of /rank. Everything from the server or the user goes into the page as text nodes, never as HTML.

// As many as fit beside the candidates. The smaller ones are folded.
const featuresShown = 10;
// The action "correct" is an order. As a badge it would read as praise of the query.
const badges = { correct: "corrected", suggest: "did you mean", keep: "unchanged" };
const advice = {
  correct: "Search for the correction.",
  suggest: "Search as typed, and offer this as “did you mean”.",
  keep: "Search as typed.",
};

const byId = (id) => document.getElementById(id);
export const plural = (count, noun) => `${count.toLocaleString("en")} ${noun}${count === 1 ? "" : "s"}`;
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

function featureRow(feature, largest, glossary) {
  return element("div", "feature",
    element("span", "name", feature.name),
    element("span", "number faint", String(Number(feature.value.toFixed(2))).replace("-", "−")),
    bar(feature.contribution < 0 ? "against" : "for", Math.abs(feature.contribution) / largest),
    element("small", "about", glossary.get(feature.name) ?? ""),
    element("span", "number", signed(feature.contribution)));
}

// A word that was corrected in several steps is one edit, but each step adds its features.
function sumNotice(candidate, iterations) {
  const edits = Math.max(candidate.edit_count ?? 0, iterations.indexOf(candidate.text) + 1);
  return edits > 1 ? ` Each value is a sum over its ${edits} edits, so a cosine or a share can exceed 1.` : "";
}

function showFeatures(candidate, iterations, glossary, forcedText) {
  const features = (candidate?.features ?? []).filter((f) => f.value !== 0 || f.contribution !== 0);
  if (!candidate || (candidate.text === forcedText && !features.length)) {
    byId("explained").replaceChildren();
    return fill("features", [], candidate ? "A rule made this text, so the model did not score it." : "None.");
  }
  byId("explained").replaceChildren(
    element("q", "", candidate.text), ` scores ${signed(candidate.score)} against the query as typed.`,
    sumNotice(candidate, iterations));
  features.sort((a, b) => Math.abs(b.contribution) - Math.abs(a.contribution));
  const largest = Math.abs(features[0]?.contribution) || 1;
  const rows = features.map((feature) => featureRow(feature, largest, glossary));
  if (rows.length > featuresShown + 1) {
    const rest = features.slice(featuresShown).reduce((sum, f) => sum + f.contribution, 0);
    const summary = element("summary", "", `${rows.length - featuresShown} smaller ones, together ${signed(rest)}`);
    rows.push(element("details", "", summary, ...rows.splice(featuresShown)));
  }
  fill("features", rows, "No feature differs from the query as typed.");
}

function showCandidates({ query, candidates, iterations }, glossary, forcedText) {
  const select = (chosen) => {
    rows.forEach((row, i) => {
      row.setAttribute("aria-pressed", i === chosen);
    });
    showFeatures(candidates[chosen], iterations, glossary, forcedText);
  };
  const rows = candidates.map((candidate, i) => {
    const notes = candidate.text === query ? ["as typed"] : [];
    if (candidate.hits !== undefined) notes.push(plural(candidate.hits, "item"));
    const row = element("button", "candidate",
      element("span", "name", candidate.text, notes.length ? element("small", "", ` ${notes.join(", ")}`) : ""),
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

function ruleNotice({ rules = [], rules_changed: changed }) {
  if (rules.length) {
    const lines = rules.flatMap((line) => [" ", element("code", "", line)]);
    const hidden = rules.some((line) => line.includes("…")) ? " GET /admin/rules lists the full text." : "";
    return [`${rules.length > 1 ? "Rules" : "A rule"} decided:`, ...lines, element("small", "", hidden)];
  }
  return {
    answer: ["A rule decided: the model alone would answer otherwise."],
    candidates: ["A rule changed the candidates. The model alone would give the same answer."],
  }[changed] ?? [];
}

// Only a model with a catalog counts hits.
function hitsNotice(result) {
  if (result.hits === undefined) return "";
  const offered = result.candidates.find((candidate) => candidate.text === (result.suggestion ?? result.correction));
  const after = result.action === "keep" || offered?.hits === undefined ? "" :
    `, and the ${result.suggestion ? "suggestion" : "correction"} finds ${offered.hits.toLocaleString("en")}`;
  return `As typed, the query finds ${plural(result.hits, "item")} in the catalog${after}.`;
}

// `confidence` is that of the best candidate, which need not be the text that is shown as the answer.
function confidenceOfAnswer(result) {
  if (result.action === "suggest") return `confidence ${percent(result.suggestion_confidence)} in the suggestion`;
  const best = result.candidates[0]?.text ?? result.correction;
  const whose = best === result.correction ? "" : ` in the best candidate, “${best}”`;
  return `confidence ${percent(result.confidence)}${whose}`;
}

function editRow(edit) {
  return element("li", "", element("del", "", edit.from), " → ", element("ins", "", edit.to),
    element("small", "", ` ${edit.kind}, ${edit.start}–${edit.end}`));
}

// glossary maps the name of a feature to its meaning.
export function showResult(result, glossary) {
  const edits = result.suggestion_edits ?? result.edits;
  const rewrites = edits.filter((edit) => edit.kind === "rule");
  byId("action").textContent = badges[result.action];
  byId("action").className = result.action;
  byId("advice").textContent = advice[result.action];
  byId("answer").replaceChildren(...withEdits(result.query, edits));
  byId("hits").textContent = hitsNotice(result);
  byId("rule").replaceChildren(...ruleNotice(result));
  byId("facts").textContent = [
    confidenceOfAnswer(result), `language ${result.language}`, `model ${result.model} (${result.model_id})`,
    ...(result.converged ? [] : ["no fixed point was reached"]),
  ].join(" · ");
  fill("edits", edits.map(editRow), "None.");
  fill("iterations", result.iterations.map((text) => element("li", "", text)), "None.");
  showCandidates(result, glossary, rewrites.length ? result.suggestion ?? result.correction : null);
}
