// Sends the form in the background, to show how much of a large file has gone.
const form = document.getElementById("send_form");
form.addEventListener("submit", (event) => {
  event.preventDefault();
  const sending = document.getElementById("sending");
  const failure = document.getElementById("not-sent");
  const button = form.querySelector("[type=submit]");
  const show = (isSending) => {
    sending.hidden = !isSending;
    failure.hidden = button.disabled = isSending;
  };
  const request = new XMLHttpRequest();
  request.open("POST", location.href);
  request.responseType = "document";
  request.upload.onprogress = ({ loaded, total }) => {
    const bar = sending.querySelector("progress");
    // With no value, the bar shows that the server is still at work.
    if (loaded < total) bar.value = loaded / total;
    else bar.removeAttribute("value");
  };
  request.onerror = () => show(false);
  request.onload = () => {
    if (request.responseURL !== location.href) return location.assign(request.responseURL);
    const fields = request.response?.querySelector("#send_form fieldset");
    show(false);
    if (!fields) return;
    failure.hidden = true;
    form.querySelector("fieldset").replaceWith(fields);
  };
  show(true);
  request.send(new FormData(form));
});
// The browser's Back button may bring the page back as it was left.
addEventListener("pageshow", () => {
  document.getElementById("sending").hidden = true;
  form.querySelector("[type=submit]").disabled = false;
});
