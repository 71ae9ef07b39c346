// The import view: upload with a preview, and past imports.

import { get, post, upload } from "./api.js";
import { answers } from "./diff.js";
import { $, count, element, fields, handler, muted, number, plainText, table, when } from "./dom.js";
import "./export.js";

let maxUpload = Infinity;
let reading = new AbortController(); // of the preview on the screen, or on its way
let previewed = null; // the settings that the preview on the screen was read with
let settingsOwner = null; // the name of the file that the settings were last used for

const mebibytes = (bytes) => `${number(bytes / 2 ** 20)} MiB`;

function summary({ added, repeated, set_aside: setAside, skipped, disputed }) {
  return [
    count(added, "new label"),
    repeated && `${number(repeated)} already in the store`,
    setAside && `${count(setAside, "answer")} set aside earlier and not added`,
    skipped && `${count(skipped, "row")} skipped`,
    disputed && count(disputed, "new dispute"),
  ].filter(Boolean).join(", ");
}

// clearPreview returns the signal that ends the next one.
function clearPreview(status = "") {
  reading.abort();
  reading = new AbortController();
  previewed = null;
  $("preview").replaceChildren();
  $("confirm").hidden = true;
  $("upload-status").textContent = status;
  return reading.signal;
}

function forgetFile(status) {
  $("file").value = "";
  clearPreview(status);
}

// showSettings names the settings in force where they can be seen with the box folded.
function showSettings() {
  const inForce = [...$("settings").elements].filter((input) => input.value.trim() !== "").map((input) =>
    `${input.labels[0].firstChild.textContent.trim()}: ${input.selectedOptions?.[0].text ?? input.value}`);
  $("settings-in-force").textContent = inForce.join(" · ");
}

function resetSettings() {
  $("settings").reset();
  settingsOwner = null;
  showSettings();
}

// chosenFile refuses a file that was saved again since it was chosen: its upload would fail as if the server were down.
async function chosenFile() {
  const [file] = $("file").files;
  try {
    await file?.slice(0, 1).arrayBuffer();
  } catch {
    forgetFile();
    throw new Error(`${file.name} has changed or cannot be read. Choose it again.`);
  }
  return file;
}

function showPreview(reply) {
  $("upload-status").textContent = `Preview: ${summary(reply)}. Nothing is saved yet.`;
  $("preview").append(table(["Line", "Query", "Correction", "Kind"], reply.rows.map((row) =>
    [String(row.line), plainText(row.query), answers(row.query, row.accepted), plainText(row.kind)])));
  if (reply.warnings.length) {
    const lines = reply.warnings.map((line) => element("li", {}, plainText(line)));
    $("preview").append(element("ul", { className: "warnings" }, ...lines));
  }
  // A file with nothing new is worth importing too: its pairs then stay when an earlier import is undone.
  $("confirm").textContent = reply.added ? `Import ${count(reply.added, "label")}` : "Import anyway";
  $("confirm").hidden = reply.added + reply.repeated === 0;
}

const preview = handler(async () => {
  const signal = clearPreview();
  showSettings();
  const file = await chosenFile();
  if (!file || signal.aborted) return;
  if (file.size > maxUpload) {
    throw new Error(`${file.name} is larger than the limit of ${mebibytes(maxUpload)}. Split it into several.`);
  }
  settingsOwner = file.name;
  $("upload-status").textContent = "Reading…";
  const settings = fields($("settings"));
  try {
    showPreview(await upload(file, { ...settings, "dry-run": "yes" }, signal));
    previewed = settings;
  } catch (error) {
    if (signal.aborted) return;
    clearPreview();
    if (error.status === 422) $("settings-box").open = true;
    if (error.code === "bad_encoding") $("encoding").focus();
    throw error;
  }
});

// Settings belong to one file. They stay only for a mended copy of it, and then unfolded.
function previewNewFile() {
  const [file] = $("file").files;
  if (file && settingsOwner !== null && file.name !== settingsOwner) resetSettings();
  if ($("settings-in-force").textContent) $("settings-box").open = true;
  preview();
}

$("file").onchange = previewNewFile;
$("settings").onchange = $("settings").onsubmit = preview;
// Choosing the same file again, once mended, would otherwise be no change.
$("file").onclick = () => forgetFile();
$("confirm").onclick = handler(async () => {
  const settings = previewed;
  const file = await chosenFile();
  if (!file || !settings || $("upload").disabled) return;
  $("upload").disabled = true;
  try {
    forgetFile(`Imported: ${summary(await upload(file, settings))}.`);
    resetSettings();
  } finally {
    $("upload").disabled = false;
  }
  await listImports();
});
$("drop").ondragover = (event) => {
  event.preventDefault();
  $("drop").classList.add("over");
};
$("drop").ondragleave = () => $("drop").classList.remove("over");
$("drop").ondrop = (event) => {
  event.preventDefault();
  $("drop").classList.remove("over");
  if ($("upload").disabled) return;
  $("file").files = event.dataTransfer.files;
  previewNewFile();
};

// undoButton asks for a second press, as an undo takes many labels at once.
function undoButton(record) {
  const button = element("button", { className: "quiet" }, "Undo");
  let asked = false;
  const ask = (asking) => {
    asked = asking;
    button.textContent = asking ? "Really undo?" : "Undo";
  };
  button.onblur = () => ask(false);
  button.onclick = handler(async () => {
    if (!asked) return ask(true);
    button.disabled = true;
    try {
      const { undone, kept } = await post("undo-import", { id: record.id });
      const note = kept ? ` Kept, as a later import also brought them: ${count(kept, "label")}.` : "";
      forgetFile(`Undone: ${count(undone, "label")}.${note}`);
    } finally {
      button.disabled = false;
      await listImports();
    }
  });
  return button;
}

async function listImports() {
  const { imports, max_upload: limit } = await get("imports");
  maxUpload = limit;
  $("upload-limit").textContent = `, up to ${mebibytes(maxUpload)}`;
  const rows = imports.map((record) => [
    plainText(record.source), number(record.added), number(record.repeated), plainText(record.annotator),
    when(record.time),
    record.undone ? element("span", { className: "muted" }, "undone") : undoButton(record),
  ]);
  const headings = ["File", "New labels", "Already present", "Who", "When", ""];
  $("imports").replaceChildren(rows.length ? table(headings, rows) : muted("None yet."));
}

export const show = handler(listImports);
