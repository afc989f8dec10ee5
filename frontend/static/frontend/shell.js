// Behaviour that any page asks for with a data- attribute. Listeners sit on the document, so swapped-in parts work too.

document.addEventListener("click", async ({ target }) => {
  const opener = target.closest("[data-open]");
  if (opener) document.getElementById(opener.dataset.open).showModal();
  if (target.closest("[data-close]")) target.closest("dialog").close();
  if (target.closest("[data-print]")) window.print();

  const copier = target.closest("[data-copy]");
  if (copier) {
    const words = document.body.dataset;
    try {
      await navigator.clipboard.writeText(copier.dataset.copy);
      copier.textContent = words.copied;
    } catch {
      // Browsers keep the clipboard from pages that are not served over HTTPS.
      window.prompt(words.copyByHand, copier.dataset.copy);
    }
  }
});

document.addEventListener("change", ({ target }) => {
  if (target.matches("[data-submit]")) target.form.requestSubmit();
  // The browser's calendar only fills the text field beside it, which also takes Arabic-Indic digits.
  if (target.matches(".date-field > [type=date]")) target.parentElement.firstElementChild.value = target.value;
});

document.addEventListener("pointerdown", ({ target }) => {
  if (!target.matches(".date-field > [type=date]")) return;
  const typed = target.parentElement.firstElementChild.value;
  if (/^\d{4}-\d\d-\d\d$/.test(typed)) target.value = typed;
});

let confirmed = null;
document.addEventListener("submit", (event) => {
  const form = event.target;
  if (!form.dataset.confirm || form === confirmed) return;
  event.preventDefault();
  const dialog = document.getElementById("confirm");
  dialog.querySelector("p").textContent = form.dataset.confirm;
  dialog.returnValue = "";
  dialog.onclose = () => {
    if (dialog.returnValue !== "yes") return;
    confirmed = form;
    form.requestSubmit(event.submitter);
    confirmed = null;
  };
  dialog.showModal();
});

document.addEventListener("htmx:configRequest", ({ detail }) => {
  detail.headers["X-CSRFToken"] = document.querySelector("[name=csrfmiddlewaretoken]").value;
});

document.querySelector("main [aria-invalid=true]")?.focus();

// Suggestions come from the server as one types, so that a page does not carry the whole staff list.
document.addEventListener("input", async ({ target }) => {
  if (!target.dataset.suggest) return;
  const typed = target.value;
  const answer = await fetch(`${target.dataset.suggest}?${new URLSearchParams({ q: typed })}`);
  if (!answer.ok || answer.redirected) return;
  const { suggestions } = await answer.json();
  if (target.value === typed) target.list.replaceChildren(...suggestions.map(({ code, name }) => new Option(name, code)));
});
