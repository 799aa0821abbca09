// Shows the URN as its parts are chosen, and keeps the suggested epígrafe in step with them.
django.jQuery(function ($) {
  const output = document.getElementById("urn-preview");
  const title = document.getElementById("id_title");
  if (!output || !title) return;
  const parts = ["locality", "authority", "type", "date", "number", "annex", "version", "form", "fragment"];
  const fields = parts.map((name) => document.getElementById(`id_${name}`));
  let suggested = null;
  let latest = 0;

  async function update() {
    const turn = ++latest;
    const query = new URLSearchParams(fields.map((field) => [field.name, field.value]));
    const answer = await (await fetch(`${output.dataset.url}?${query}`)).json();
    if (turn !== latest) return;
    output.textContent = answer.urn;
    // An epígrafe that the librarian wrote is left alone.
    if (suggested !== null && (!title.value || title.value === suggested)) title.value = answer.title;
    title.placeholder = suggested = answer.title;
  }

  $(fields).on("input change", update);
  update();
});
