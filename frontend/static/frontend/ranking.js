// Each row holds a hidden input, so the form posts the order that is on the screen.

const searchKey = (text) =>
  text
    .normalize("NFKD")
    .toLowerCase()
    .replace(/[٠-٩۰-۹]/g, (digit) => digit.charCodeAt(0) % 16)
    .replace(/ة/g, "ه")
    .replace(/ى/g, "ي")
    .replace(/[^\p{L}\p{N}]|ـ/gu, "");

for (const ranking of document.querySelectorAll("[data-ranking]")) {
  const list = ranking.querySelector("ol");
  const picker = ranking.querySelector(".picker");
  const adder = ranking.querySelector(".rank-add");
  const nameOf = (row) => row.querySelector(".rank-name").textContent;
  const fill = (text, row) =>
    text.replace("{place}", [...list.children].indexOf(row) + 1).replace("{name}", () => nameOf(row));

  const refresh = () => {
    for (const button of list.querySelectorAll("[data-move]")) {
      const row = button.parentElement;
      const atEnd = { up: !row.previousElementSibling, down: !row.nextElementSibling }[button.dataset.move];
      button.setAttribute("aria-label", fill(button.dataset.label, row));
      // Not `disabled`: that would drop the keyboard's focus when a row reaches the end.
      button.setAttribute("aria-disabled", Boolean(atEnd));
    }
    if (!picker) return;
    adder.hidden = list.children.length >= Number(ranking.dataset.most);
    const chosen = new Set([...list.querySelectorAll("input")].map((input) => input.value));
    const words = picker.querySelector("input").value.split(/\s+/).map(searchKey);
    const options = [...picker.querySelectorAll(".picker-list button")];
    for (const option of options) {
      const key = searchKey(option.textContent);
      option.hidden = chosen.has(option.value) || !words.every((word) => key.includes(word));
    }
    picker.querySelector(".picker-none").hidden = options.some((option) => !option.hidden);
  };

  const changed = (row) => {
    ranking.querySelector("[role=status]").textContent = fill(ranking.dataset[row.isConnected ? "moved" : "removed"], row);
    document.querySelector("[data-unsaved]")?.removeAttribute("hidden");
    refresh();
  };

  // The neighbour is moved and not the row, which would lose its focus and its hold on the pointer.
  const moveUp = (row) => row.previousElementSibling && row.after(row.previousElementSibling);
  const moveDown = (row) => row.nextElementSibling && row.before(row.nextElementSibling);

  list.addEventListener("click", ({ target }) => {
    const button = target.closest("[data-move]");
    if (!button || button.getAttribute("aria-disabled") === "true") return;
    const row = button.parentElement;
    ({ up: moveUp, down: moveDown, out: () => row.remove() })[button.dataset.move](row);
    changed(row);
    if (!row.isConnected) adder.focus();
  });

  list.addEventListener("pointerdown", (down) => {
    const grip = down.target.closest(".rank-grip");
    if (!grip) return;
    const row = grip.parentElement;
    const middle = (other) => other.getBoundingClientRect().top + other.offsetHeight / 2;
    const held = down.clientY - middle(row);
    const drag = new AbortController();
    grip.setPointerCapture(down.pointerId);
    row.classList.add("dragged");
    const follow = ({ clientY }) => {
      row.style.translate = "";
      const y = clientY - held;
      while (row.previousElementSibling && y < (middle(row.previousElementSibling) + middle(row)) / 2 - 4) moveUp(row);
      while (row.nextElementSibling && y > (middle(row.nextElementSibling) + middle(row)) / 2 + 4) moveDown(row);
      row.style.translate = `0 ${y - middle(row)}px`;
    };
    const drop = () => {
      drag.abort();
      row.classList.remove("dragged");
      row.style.translate = "";
      changed(row);
    };
    grip.addEventListener("pointermove", follow, { signal: drag.signal });
    grip.addEventListener("pointerup", drop, { signal: drag.signal });
    grip.addEventListener("pointercancel", drop, { signal: drag.signal });
  });

  picker?.addEventListener("input", refresh);
  picker?.querySelector("input").addEventListener("keydown", (event) => {
    if (event.key !== "Enter") return;
    event.preventDefault();
    picker.querySelector(".picker-list button:not([hidden])")?.click();
  });
  picker?.querySelector(".picker-list").addEventListener("click", ({ target }) => {
    const option = target.closest("button");
    if (!option) return;
    const row = ranking.querySelector("template").content.firstElementChild.cloneNode(true);
    row.querySelector("input").value = option.value;
    row.querySelector(".rank-name").textContent = option.querySelector("bdi").textContent;
    row.querySelector("small").textContent = option.querySelector("small").textContent;
    list.append(row);
    picker.querySelector("input").value = "";
    picker.close();
    changed(row);
    if (adder.hidden) row.querySelector("[data-move]").focus();
  });

  refresh();
}
