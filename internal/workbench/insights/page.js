for (const button of document.querySelectorAll(".rule button")) {
  button.hidden = false;
  button.onclick = async () => {
    const rule = button.previousElementSibling;
    getSelection().selectAllChildren(rule);
    const copied = await navigator.clipboard?.writeText(`${rule.textContent}\n`).then(() => true, () => false);
    button.textContent = copied || document.execCommand("copy") ? "Copied" : "Selected";
  };
}
