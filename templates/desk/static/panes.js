// Panes scroll on their own, so each says when it has more below: a change out of sight must not pass unnoticed.

const SLACK = 16;
const STEP = 120;
const bodies = [...document.querySelectorAll(".pane .body")];

function flag() {
  // A column cut off at the side could hide a change too, so such a table breaks its words to fit.
  for (const table of document.querySelectorAll(".pane .wording .scrolls")) {
    if (table.scrollWidth > table.clientWidth) table.classList.add("tight");
  }
  for (const body of bodies) body.classList.toggle("more", body.scrollTop + body.clientHeight + SLACK < body.scrollHeight);
}

function showFirstChange(present) {
  const first = document.querySelector(".pane .changed");
  const same = first && present.querySelector(`[data-uid="${CSS.escape(first.dataset.uid)}"]`);
  if (same && same.offsetTop > present.clientHeight) same.scrollIntoView({ block: "start" });
}

for (const body of bodies) {
  if (body.id === "present") showFirstChange(body);
  for (const name of ["scroll", "load", "input", "toggle"]) body.addEventListener(name, flag, true);
  new MutationObserver(flag).observe(body, { childList: true });
  new ResizeObserver(flag).observe(body);
}

document.addEventListener("keydown", (event) => {
  const by = { ArrowDown: STEP, ArrowUp: -STEP, PageDown: 3 * STEP, PageUp: -3 * STEP }[event.key];
  if (!by || event.target !== document.body || !bodies.length) return;
  event.preventDefault();
  for (const body of bodies) body.scrollBy(0, by);
});
