// Shows the copy buttons, which are of no use without a script.
for (const button of document.querySelectorAll("button[data-copies]")) {
  const source = document.getElementById(button.dataset.copies);
  const label = button.textContent;
  button.hidden = false;
  button.setAttribute("aria-live", "polite");
  button.addEventListener("click", async () => {
    // Copying a selection keeps the bold type, and works on plain HTTP too.
    getSelection().selectAllChildren(source);
    if (!document.execCommand("copy")) await navigator.clipboard.writeText(source.innerText);
    getSelection().removeAllRanges();
    button.textContent = button.dataset.done;
    setTimeout(() => (button.textContent = label), 2500);
  });
}
