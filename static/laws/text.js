// Opens the text at the provision asked for, and follows its links without loading the page again.
const contents = document.getElementById("contents");
if (!location.hash) document.querySelector(".act [autofocus]")?.scrollIntoView();

document.addEventListener("click", (event) => {
  const link = event.target.closest("a");
  if (!link || event.ctrlKey || event.metaKey || event.shiftKey) return;
  if (contents?.contains(link) && contents.hidePopover && contents.matches(":popover-open")) contents.hidePopover();
  if (!link.matches(".act .label")) return;
  // The address bar then holds the provision's permanent link.
  event.preventDefault();
  history.replaceState(null, "", link.href);
  for (const each of document.querySelectorAll(".act .asked")) each.classList.remove("asked");
  document.getElementById(link.pathname.split("!").pop())?.classList.add("asked");
});
