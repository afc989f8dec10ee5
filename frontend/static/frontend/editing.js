// Click-to-edit for the calendars. The server draws the dialog and judges every edit; this only carries them.

import { loadFragments } from "./fragments.js";

const CELL = "#calendar .duty[data-date]";
const dialog = document.getElementById("cell");
const status = () => document.getElementById("roster-status").dataset;
let address = null; // of the open dialog
let place = null; // of the cell last chosen: [row, column, place within it]

function cellAt([row, column, within]) {
  const cells = document.getElementById("calendar")?.rows[row]?.querySelectorAll("td")[column]?.querySelectorAll(CELL);
  return cells?.[Math.min(within, cells.length - 1)];
}

function placeOf(cell) {
  const td = cell.closest("td");
  const row = td.parentElement;
  return [row.rowIndex, [...row.querySelectorAll("td")].indexOf(td), [...td.querySelectorAll(CELL)].indexOf(cell)];
}

// Of 11,000 cells one at a time is a tab stop, and the arrow keys move it.
function choose(cell, { focus = true } = {}) {
  if (!cell) return;
  for (const old of document.querySelectorAll("#calendar [tabindex]")) old.tabIndex = -1;
  Object.assign(cell, { tabIndex: 0, role: "button" });
  place = placeOf(cell);
  if (focus) cell.focus();
}

function neighbour(cell, down, across) {
  const sibling = down && (down > 0 ? cell.nextElementSibling : cell.previousElementSibling);
  if (sibling) return sibling;
  const { rows } = document.getElementById("calendar");
  let [row, column] = placeOf(cell);
  while (rows[(row += down)]?.querySelectorAll("td")[(column += across)]) {
    const next = cellAt([row, column, down < 0 ? Infinity : 0]);
    if (next) return next;
  }
}

function show(content) {
  dialog.replaceChildren(content);
  if (!dialog.open) dialog.showModal();
  dialog.querySelector("[aria-invalid=true], [name=overtime], h2")?.focus();
}

async function redraw(url) {
  const answer = await fetch(url);
  if (!answer.ok || answer.redirected) return location.assign(url);
  const fresh = new DOMParser().parseFromString(await answer.text(), "text/html");
  const { scrollTop, scrollLeft } = document.querySelector(".calendar-wrap") ?? {};
  const above = document.querySelector(".calendar-wrap")?.getBoundingClientRect().top;
  fresh.getElementById("cell-tools").remove();
  // The calendar may fill the screen, so the last edit and its totals come down to where they can be seen.
  fresh.querySelector(".last-edit")?.classList.add("floating");
  // The old warnings hold their place until the new ones arrive, so that the calendar does not jump.
  fresh.querySelector("[data-fragment]")?.append(...(document.querySelector("[data-fragment]")?.children ?? []));
  document.querySelector("main").replaceChildren(...fresh.querySelector("main").children);
  const wrap = document.querySelector(".calendar-wrap");
  wrap?.scrollTo(scrollLeft, scrollTop);
  if (wrap) scrollBy(0, wrap.getBoundingClientRect().top - above);
  history.replaceState(null, "", url);
  document.getElementById("cell-news").textContent = document.querySelector(".last-edit strong")?.textContent ?? "";
  choose((place && cellAt(place)) ?? document.querySelector(CELL), { focus: Boolean(place) && !dialog.open });
  loadFragments();
}

async function send(url, options = {}) {
  if (dialog.ariaBusy === "true") return;
  dialog.ariaBusy = "true";
  try {
    const answer = await fetch(url, { ...options, headers: { Accept: "application/json" }, redirect: "manual" });
    // A refused undo or a lapsed login has its explanation waiting on the next whole page.
    if (answer.type === "opaqueredirect") return location.reload();
    if (!answer.ok) throw new Error(answer.statusText);
    if (answer.headers.get("Content-Type").includes("json")) {
      const draft = (await answer.json()).url;
      dialog.close();
      return await redraw(location.pathname.replace(status().url, draft) + location.search);
    }
    show(document.createRange().createContextualFragment(await answer.text()));
    const revision = dialog.querySelector("[name=revision]")?.value;
    if (revision && revision !== document.getElementById("calendar").dataset.revision) await redraw(location.href);
  } catch {
    show(document.getElementById("cell-failed").content.cloneNode(true));
  } finally {
    dialog.ariaBusy = "false";
  }
}

function open(cell) {
  choose(cell);
  const { revision } = document.getElementById("calendar").dataset;
  address = `${status().cellUrl}?${new URLSearchParams({ ...cell.dataset, revision })}`;
  send(address);
}

document.addEventListener("click", ({ target }) => {
  const cell = target.closest(CELL);
  if (cell) open(cell);
});

document.addEventListener("keydown", (event) => {
  const cell = event.target.closest(CELL);
  if (!cell || event.altKey || event.ctrlKey || event.metaKey) return;
  const forward = document.dir === "rtl" ? -1 : 1;
  const step = { ArrowUp: [-1, 0], ArrowDown: [1, 0], ArrowLeft: [0, -forward], ArrowRight: [0, forward] }[event.key];
  if (step) choose(neighbour(cell, ...step));
  else if (event.key === "Enter" || event.key === " ") open(cell);
  else return;
  event.preventDefault();
});

document.addEventListener("submit", (event) => {
  const form = event.target;
  if (!dialog.contains(form) && !("undo" in form.dataset)) return;
  event.preventDefault();
  send(form.getAttribute("action") ?? address, { method: "POST", body: new FormData(form, event.submitter) });
});

document.body.append(document.getElementById("cell-tools")); // out of the part that is redrawn
choose(document.querySelector(CELL), { focus: false });
