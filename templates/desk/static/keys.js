// A key presses the control that names it in data-key. J and K otherwise step through the links marked data-stop.

const TYPING = "input:not([type=checkbox], [type=radio], [type=file]), textarea, select";

function step(by) {
  const stops = [...document.querySelectorAll("[data-stop]")];
  const current = stops.indexOf(document.activeElement);
  const first = stops.findIndex((stop) => stop.getBoundingClientRect().top >= 0);
  const next = stops[current < 0 ? Math.max(first, 0) : current + by];
  next?.focus({ preventScroll: true });
  const sheet = next?.closest("article");
  (sheet ?? next)?.scrollIntoView({ block: sheet ? "start" : "nearest" });
}

function press(event) {
  const key = event.key.toLowerCase();
  const control = document.querySelector(`[data-key="${CSS.escape(key)}"]`);
  if (control?.matches(TYPING)) control.focus();
  // A key that is held down must not decide one item after another.
  else if (control) event.repeat || control.click();
  else if (key === "j" || key === "k") step(key === "j" ? 1 : -1);
  else return;
  event.preventDefault();
}

document.addEventListener("keydown", (event) => {
  const { target } = event;
  const form = target.form ?? document.querySelector("form[data-live]");
  if (event.key === "Enter" && event.ctrlKey && form) {
    event.preventDefault();
    if (!event.repeat) form.requestSubmit(form.querySelector("button.primary, button.danger"));
  } else if (event.key === "Enter" && target.matches("[data-no-enter] input")) {
    // Enter after typing a name or a number must not press the form's first button.
    event.preventDefault();
    if (target.name === "by") target.blur();
  } else if (event.key === "Escape") {
    if (target.matches(TYPING)) target.blur();
    document.querySelector(".enlarged")?.classList.remove("enlarged");
  } else if (!(event.ctrlKey || event.metaKey || event.altKey || target.matches(TYPING))) {
    if (!document.querySelector("dialog[open]")) press(event);
  }
});

document.addEventListener("click", ({ target }) => {
  const button = target.closest("button");
  if (!button) return;
  const { opens, enlarges, unmarks, closes } = button.dataset;
  if (opens) document.getElementById(opens).showModal();
  if (unmarks !== undefined) button.ariaPressed = button.closest(".pane").classList.toggle("unmarked");
  if (closes !== undefined) button.closest("dialog").close();
  if (enlarges && document.getElementById(enlarges).classList.toggle("enlarged")) {
    document.querySelector(`#${enlarges} .body`).focus();
  }
});
