// Sends each chosen or dropped file at once, with progress. The server answers with the file's row,
// which is saved with the rest of the form.
document.addEventListener("DOMContentLoaded", () => {
  const panel = document.querySelector(".held-files[data-upload-url]");
  if (!panel) return;
  const form = panel.closest("form");
  const texts = panel.dataset;
  // One at a time, since a file's name and role depend on those before it.
  let queue = Promise.resolve();
  let waiting = 0;
  let saving = false;
  panel.classList.add("scripted");

  function body(field, file) {
    const data = new FormData();
    for (const [name, value] of new FormData(form)) {
      const isWanted = name === "csrfmiddlewaretoken" || name.startsWith("held-");
      if (isWanted && typeof value === "string") data.append(name, value);
    }
    data.append(field, file);
    return data;
  }

  function show(html) {
    const row = new DOMParser().parseFromString(html, "text/html").querySelector(".file");
    const replaced = document.getElementById(row.id);
    if (replaced) replaced.querySelector(".facts").replaceWith(row.querySelector(".facts"));
    else panel.querySelector(".files").append(row);
  }

  // Resolves to the reasons for a refusal; to none if the file arrived or was cancelled.
  function send(request, data) {
    return new Promise((resolve) => {
      request.open("POST", texts.uploadUrl);
      request.onabort = () => resolve([]);
      request.onerror = () => resolve([texts.failed]);
      request.onload = () => {
        const type = request.getResponseHeader("Content-Type") || "";
        if (!type.includes("json")) return resolve([type.includes("text/plain") ? request.responseText : texts.failed]);
        const answer = JSON.parse(request.responseText);
        answer.rows.forEach(show);
        resolve(answer.errors);
      };
      request.send(data);
    });
  }

  function upload(field, file) {
    const line = panel.querySelector("template").content.firstElementChild.cloneNode(true);
    const [name, bar, status, button] = line.children;
    const request = new XMLHttpRequest();
    name.textContent = file.name;
    panel.querySelector(".uploads").append(line);
    button.onclick = () => {
      line.remove();
      request.abort();
    };
    request.upload.onprogress = (event) => {
      bar.value = event.loaded / event.total;
      status.textContent = bar.value < 1 ? `${Math.floor(bar.value * 100)}%` : texts.checking;
    };
    waiting++;
    queue = queue.then(async () => {
      let errors = [];
      if (file.size > texts.mostMegabytes * 1e6) errors = [texts.tooLarge];
      else if (line.isConnected) errors = await send(request, body(field, file));
      if (!--waiting) panel.querySelector(".wait")?.remove();
      if (!errors.length) return line.remove();
      bar.remove();
      line.classList.add("failed");
      status.textContent = errors.join(" ");
      button.textContent = button.dataset.close;
    });
  }

  panel.addEventListener("change", ({ target }) => {
    if (target.type === "file") {
      for (const file of target.files) upload(target.name, file);
      target.value = "";
    } else if (target.name.endsWith("-access") && target.value !== "embargoed") {
      target.closest(".terms").querySelector("[type=date]").value = "";
    }
  });

  // Anywhere on the page: a file dropped beside the panel would open in place of the form.
  for (const type of ["dragover", "dragleave", "drop"]) {
    document.addEventListener(type, (event) => {
      if (!event.dataTransfer?.types.includes("Files")) return;
      event.preventDefault();
      panel.classList.toggle("dragging", type === "dragover");
      if (type !== "drop") return;
      for (const file of event.dataTransfer.files) upload("held-new", file);
      panel.querySelector(".drop").scrollIntoView({ block: "nearest" });
    });
  }

  // Saving by itself afterwards would publish a file before its access was chosen.
  form.addEventListener("submit", (event) => {
    saving = !waiting;
    if (saving) return;
    event.preventDefault();
    if (!panel.querySelector(".wait")) {
      const note = Object.assign(document.createElement("p"), { className: "errornote wait", role: "alert", textContent: texts.wait });
      panel.querySelector(".uploads").before(note);
    }
    panel.querySelector(".wait").scrollIntoView({ block: "center" });
  });

  window.addEventListener("beforeunload", (event) => {
    if (!saving && (waiting || panel.querySelector(".unsaved"))) event.preventDefault();
  });
});
