// Choosing files, and following the work on them.

const POLL_MS = 300;

function listInOrder(input) {
  const list = input.form.querySelector(".chosen");
  const files = [...input.files];
  list.hidden = !files.length;
  list.replaceChildren(
    ...files.map((file, position) => {
      const line = document.createElement("li");
      line.append(file.name);
      if (position) line.append(mover(input, files, position));
      return line;
    }),
  );
}

function mover(input, files, position) {
  const button = Object.assign(document.createElement("button"), { type: "button", className: "link" });
  button.append("Move it up");
  button.addEventListener("click", () => {
    files.splice(position - 1, 2, files[position], files[position - 1]);
    const ordered = new DataTransfer();
    for (const file of files) ordered.items.add(file);
    input.files = ordered.files;
    listInOrder(input);
    input.form.querySelector(".chosen button").focus();
  });
  return button;
}

for (const input of document.querySelectorAll(".drop input")) {
  for (const name of ["dragenter", "dragleave", "drop"]) {
    input.addEventListener(name, () => input.parentElement.classList.toggle("over", name === "dragenter"));
  }
  input.addEventListener("change", () => {
    const size = [...input.files].reduce((sum, file) => sum + file.size, 0);
    input.setCustomValidity(size > input.dataset.largest ? input.dataset.tooLarge : "");
    if (input.dataset.atOnce === undefined) listInOrder(input);
    else if (input.files.length) input.form.requestSubmit();
  });
}

// A file that misses the zone would otherwise take the place of the page.
for (const name of ["dragover", "drop"]) {
  document.addEventListener(name, (event) => {
    if (event.dataTransfer.types.includes("Files") && event.target.type !== "file") event.preventDefault();
  });
}

async function follow(box) {
  const [bar, task] = box.children;
  try {
    const work = await (await fetch(box.dataset.poll)).json();
    if (work.finished) return location.reload();
    const counting = work.done < work.total;
    if (counting) Object.assign(bar, { max: work.total, value: work.done });
    else bar.removeAttribute("value");
    task.textContent = counting ? `${work.task}: ${work.done} of ${work.total}` : work.total ? "Putting it in order" : work.task;
    setTimeout(follow, POLL_MS, box);
  } catch {
    task.textContent = "The desk does not answer. Is its window still open?";
  }
}

document.querySelectorAll("[data-poll]").forEach(follow);
