// Forms that show their result as you type, the rows of a table, downloads, and sending a form only once.

const PAUSE_MS = 450;
const SILENT = "The desk does not answer. Is its window still open?";

function showFieldsOf(form) {
  const action = form.elements.namedItem("action")?.value;
  for (const part of form.querySelectorAll("[data-for]")) part.hidden = !part.dataset.for.split(" ").includes(action);
}

function watch(form) {
  let timer;
  let edits = 0;
  let asking = false;
  const result = () => document.getElementById("result");

  async function refresh() {
    if (asking || form.hasAttribute("data-sent")) return;
    asking = true;
    const asked = edits;
    try {
      const answer = await fetch(location.href, { method: "POST", body: new URLSearchParams(new FormData(form)) });
      const page = new DOMParser().parseFromString(await answer.text(), "text/html");
      if (asked === edits && !form.hasAttribute("data-sent")) {
        show(page.getElementById("result"), page.querySelector("[role=alert]")?.textContent);
      }
    } catch {
      if (!form.hasAttribute("data-sent")) show(null);
    }
    asking = false;
    if (asked !== edits) refresh();
  }

  function show(fresh, failure = SILENT) {
    const body = result().querySelector(".body");
    body.replaceChildren(...(fresh?.querySelector(".body").childNodes ?? [failure]));
    result().removeAttribute("aria-busy");
  }

  form.addEventListener("input", ({ target }) => {
    if (target.matches("[data-quiet]")) return;
    edits += 1;
    showFieldsOf(form);
    result().setAttribute("aria-busy", "true");
    clearTimeout(timer);
    timer = setTimeout(refresh, PAUSE_MS);
  });
  showFieldsOf(form);
  if (form.querySelector("[data-untried]")) refresh();
}

function changeRows(button) {
  const row = button.closest("tr");
  const table = row.closest("table");
  if (button.dataset.row === "add") {
    const fresh = document.getElementById("new-row").content.firstElementChild.cloneNode(true);
    fresh.querySelector("input").name = `row-${table.dataset.table}`;
    fresh.querySelector("textarea").name = `cell-${table.dataset.table}`;
    for (let n = 1; n < table.dataset.columns; n += 1) fresh.prepend(fresh.firstElementChild.cloneNode(true));
    row.after(fresh);
    fresh.querySelector("textarea").focus();
  } else if (table.rows.length > 1) {
    (row.nextElementSibling ?? row.previousElementSibling).querySelector("textarea")?.focus();
    row.remove();
  }
  table.dispatchEvent(new Event("input", { bubbles: true }));
}

document.querySelectorAll("form[data-live]").forEach(watch);

document.addEventListener("click", ({ target }) => target.matches("[data-row]") && changeRows(target));

document.addEventListener("input", ({ target }) => {
  if (target.name !== "by") return;
  for (const other of document.querySelectorAll("input[name=by]")) if (other !== target) other.value = target.value;
});

document.addEventListener("submit", (event) => {
  const form = event.target;
  if (form.hasAttribute("data-sent")) event.preventDefault();
  else if (form.method === "post") form.setAttribute("data-sent", "");
});

window.addEventListener("beforeunload", () => document.body.classList.add("leaving"));

window.addEventListener("pageshow", () => {
  document.body.classList.remove("leaving");
  for (const form of document.querySelectorAll("[data-sent]")) form.removeAttribute("data-sent");
});

function report(status, textContent, warns) {
  Object.assign(status, { textContent, className: warns ? "notice warning" : "aside" });
}

// Fetched here, and not by following the form, so that the page can say when the file is ready or why it is not.
async function download(form, button) {
  const status = form.querySelector("[role=status]");
  const fields = new URLSearchParams(new FormData(form, button));
  report(status, `Preparing the ${button.textContent} file. It can take some seconds…`, false);
  try {
    const answer = await fetch(`${form.getAttribute("action")}?${fields}`);
    if (!answer.ok) {
      const page = new DOMParser().parseFromString(await answer.text(), "text/html");
      report(status, (page.querySelector("[role=alert]") ?? page.body).textContent, true);
      return;
    }
    const name = decodeURIComponent(answer.headers.get("Content-Disposition").match(/[=']"?([^='"]+)"?$/)[1]);
    const href = URL.createObjectURL(await answer.blob());
    Object.assign(document.createElement("a"), { href, download: name }).click();
    const warnings = JSON.parse(answer.headers.get("Slipbook-Warnings") ?? "[]");
    report(status, [`${name} is ready: see your browser's downloads.`, ...warnings].join(" "), warnings.length);
  } catch {
    report(status, SILENT, true);
  }
}

for (const form of document.querySelectorAll("form[data-download]")) {
  form.addEventListener("submit", (event) => {
    event.preventDefault();
    download(form, event.submitter);
  });
}
