// Helpers for building the page. Text only ever enters it as text nodes, never as HTML.

export const $ = (id) => document.getElementById(id);

export function element(tag, properties, ...children) {
  const node = Object.assign(document.createElement(tag), properties);
  node.append(...children.filter((child) => child !== null && child !== undefined && child !== false));
  return node;
}

export const fields = (form) => Object.fromEntries(new FormData(form));
export const plainText = (text) => element("span", { className: "text", dir: "auto" }, text);
export const directionOf = (text) => (plainText(text).matches(":dir(rtl)") ? "rtl" : "ltr");
export const muted = (text) => element("p", { className: "muted" }, text);
export const number = (n) => n.toLocaleString("en");
export const count = (n, one, many = `${one}s`) => `${number(n)} ${n === 1 ? one : many}`;
export const when = (time) => new Date(time).toLocaleString(undefined, { dateStyle: "medium", timeStyle: "short" });

export function table(headings, rows) {
  const line = (tag, cells) => element("tr", {}, ...cells.map((cell) => element(tag, {}, cell)));
  return element("table", {},
    element("thead", {}, line("th", headings)),
    element("tbody", {}, ...rows.map((row) => line("td", row))));
}

export function showError(error) {
  $("alert").textContent = error ? error.message : "";
  $("alert").hidden = !error;
  if (error) $("alert").scrollIntoView({ block: "nearest" });
}

// handler shows an action's failure, and clears the last one.
export const handler = (action) => async (event) => {
  if (event?.type === "submit") event.preventDefault();
  showError(null);
  try {
    await action(event);
  } catch (error) {
    showError(error);
  }
};
