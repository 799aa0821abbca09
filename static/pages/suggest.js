// Suggestions under the search box, as an ARIA combobox. The form works without them.
for (const input of document.querySelectorAll("input[data-suggestions]")) {
  const list = Object.assign(document.createElement("ul"), {
    id: "suggestions", className: "suggestions", role: "listbox", ariaLabel: input.dataset.list, hidden: true,
  });
  input.form.append(list);
  Object.assign(input, { role: "combobox", ariaAutoComplete: "list", ariaExpanded: "false", autocomplete: "off" });
  input.setAttribute("aria-controls", list.id);
  let active = -1, timer, request;

  const activate = (position) => {
    active = position;
    [...list.children].forEach((option, n) => (option.ariaSelected = n === active));
    if (active < 0) input.removeAttribute("aria-activedescendant");
    else input.setAttribute("aria-activedescendant", list.children[active].id);
  };

  const show = (suggestions) => {
    list.replaceChildren(...suggestions.map(({ text, detail, url }, n) => {
      const option = Object.assign(document.createElement("li"), { id: `suggestion-${n}`, role: "option" });
      option.dataset.url = url;
      option.append(text);
      if (detail) option.append(Object.assign(document.createElement("small"), { textContent: detail }));
      return option;
    }));
    list.hidden = !suggestions.length;
    input.ariaExpanded = !list.hidden;
    activate(-1);
  };

  const stop = () => {
    clearTimeout(timer);
    request?.abort();
  };

  const close = () => {
    stop();
    show([]);
  };

  const ask = async () => {
    request = new AbortController();
    try {
      const address = `${input.dataset.suggestions}?${new URLSearchParams({ q: input.value })}`;
      show((await (await fetch(address, { signal: request.signal })).json()).suggestions);
    } catch {
      // Overtaken by more typing, or offline: the search itself still works.
    }
  };

  input.addEventListener("input", () => {
    stop();
    activate(-1);
    timer = setTimeout(ask, 150);
  });
  input.addEventListener("blur", close);
  input.addEventListener("keydown", (event) => {
    if (list.hidden || event.isComposing) return;
    // The box itself is one of the stops.
    const stops = list.children.length + 1;
    if (event.key === "ArrowDown") activate(((active + 2) % stops) - 1);
    else if (event.key === "ArrowUp") activate(((active + stops) % stops) - 1);
    else if (event.key === "Escape") close();
    else if (event.key === "Enter" && active >= 0) location.assign(list.children[active].dataset.url);
    else return;
    event.preventDefault();
  });
  // Keeps the focus in the box, so that the list is still there for the click.
  list.addEventListener("mousedown", (event) => event.preventDefault());
  list.addEventListener("click", (event) => {
    const option = event.target.closest("li");
    if (option) location.assign(option.dataset.url);
  });
}
