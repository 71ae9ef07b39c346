// The import view: upload with a preview, past imports, export.

import { get, post, upload } from "./api.js";
import { answers } from "./diff.js";
import { $, count, element, handler, muted, number, plainText, table, when } from "./dom.js";

let maxUpload = Infinity;
let latest = 0; // a newer preview replaces the older ones

const fields = (form) => Object.fromEntries(new FormData(form));
const mebibytes = (bytes) => `${number(bytes / 2 ** 20)} MiB`;

function summary({ added, repeated, skipped, disputed }) {
  return [
    count(added, "new label"),
    repeated && `${number(repeated)} already in the store`,
    skipped && `${count(skipped, "row")} skipped`,
    disputed && count(disputed, "new dispute"),
  ].filter(Boolean).join(", ");
}

function reset(status) {
  $("preview").replaceChildren();
  $("confirm").hidden = true;
  $("upload-status").textContent = status;
  return ++latest;
}

function forgetFile(status = "") {
  $("file").value = "";
  reset(status);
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

const preview = handler(async () => {
  const file = await chosenFile();
  const mine = reset("");
  if (!file) return;
  if (file.size > maxUpload) throw new Error(`${file.name} is larger than the limit of ${mebibytes(maxUpload)}. Use annotations import for it.`);
  $("upload-status").textContent = "Reading…";
  const reply = await upload(file, { ...fields($("settings")), "dry-run": "yes" }).catch((error) => error);
  if (mine !== latest) return;
  if (reply instanceof Error) {
    reset("");
    $("settings-box").open = true;
    throw reply;
  }
  $("upload-status").textContent = `Preview: ${summary(reply)}. Nothing is saved yet.`;
  $("preview").append(table(["Line", "Query", "Correction", "Kind"],
    reply.rows.map((row) => [String(row.line), plainText(row.query), answers(row.query, row.accepted), plainText(row.kind)])));
  if (reply.warnings.length) {
    const unlisted = reply.skipped - reply.warnings.length;
    const lines = unlisted > 0 ? [...reply.warnings, `and ${number(unlisted)} more`] : reply.warnings;
    $("preview").append(element("ul", { className: "warnings" }, ...lines.map((line) => element("li", {}, plainText(line)))));
  }
  $("confirm").textContent = `Import ${count(reply.added, "label")}`;
  $("confirm").hidden = reply.added === 0;
});

$("file").onchange = $("settings").onchange = $("settings").onsubmit = preview;
// Choosing the same file again, once mended, would otherwise be no change.
$("file").onclick = () => forgetFile();
$("confirm").onclick = handler(async () => {
  $("confirm").disabled = true;
  try {
    const reply = await upload(await chosenFile(), fields($("settings")));
    forgetFile(`Imported: ${summary(reply)}.`);
  } finally {
    $("confirm").disabled = false;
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
  $("file").files = event.dataTransfer.files;
  preview();
};
$("export").onsubmit = handler(() => {
  element("a", { href: `api/export?${new URLSearchParams(fields($("export")))}`, download: "" }).click();
});

// undoButton asks for a second press, as an undo takes many labels at once.
function undoButton(record) {
  const button = element("button", { className: "quiet" }, "Undo");
  button.onclick = () => {
    button.textContent = "Really undo?";
    button.onclick = handler(async () => {
      button.disabled = true;
      try {
        const { undone } = await post("undo-import", { id: record.id });
        reset(`Undone: ${count(undone, "label")}.`);
      } finally {
        await listImports();
      }
    });
  };
  return button;
}

async function listImports() {
  const { imports, max_upload } = await get("imports");
  maxUpload = max_upload;
  $("upload-limit").textContent = `, up to ${mebibytes(maxUpload)}`;
  $("imports").replaceChildren(imports.length === 0 ? muted("None yet.") : table(["File", "Labels", "Who", "When", ""],
    imports.map((record) => [plainText(record.source), number(record.added), plainText(record.annotator), when(record.time),
      record.undone ? element("span", { className: "muted" }, "undone") : undoButton(record)])));
}

export const show = handler(listImports);
