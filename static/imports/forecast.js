// Fetches the whole file's totals until the worker has them, leaving the form as it is.
(function poll() {
  const section = document.getElementById("forecast");
  if (!section.dataset.url) return document.getElementById("first-problems")?.remove();
  setTimeout(async () => {
    const answer = await fetch(section.dataset.url).catch(() => null);
    // A redirect is the sign-in page.
    if (answer && (answer.redirected || answer.status === 404)) return;
    if (answer?.ok) section.outerHTML = await answer.text();
    poll();
  }, 1000);
})();
