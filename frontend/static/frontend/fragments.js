// Parts that check a roster against today's data arrive after the page, so that the page never waits for them.

export async function loadFragments() {
  for (const part of document.querySelectorAll("[data-fragment]")) {
    part.ariaBusy = "true";
    try {
      const answer = await fetch(part.dataset.fragment);
      if (!answer.ok || answer.redirected) throw new Error(answer.statusText);
      part.innerHTML = await answer.text();
      markLapses(part);
    } catch {
      part.replaceChildren(warning(part.dataset.failed));
    }
    part.ariaBusy = "false";
  }
}

function warning(text) {
  return Object.assign(document.createElement("p"), { className: "notice warn", role: "alert", textContent: text });
}

// The calendar draws the stored version, in which these duties still stand.
function markLapses(part) {
  const lapses = new Map([...part.querySelectorAll("[data-lapse]")].map((lapse) => [lapse.dataset.lapse, lapse]));
  if (!lapses.size) return;
  for (const cell of document.querySelectorAll("#calendar [data-employee][data-shift]")) {
    const lapse = lapses.get(`${cell.dataset.employee} ${cell.dataset.date}`);
    if (!lapse) continue;
    cell.classList.add("lapsed", lapse.value || "leave");
    cell.title += ` · ${lapse.textContent}`;
  }
}

loadFragments();
