// Conveniences only: every page works without them.

function suggestWhileTyping(input) {
  const list = document.createElement("datalist");
  list.id = `${input.id}-suggestions`;
  input.after(list);
  input.setAttribute("list", list.id);
  let timer;
  const refresh = async () => {
    const typed = input.value;
    const response = await fetch(`${input.dataset.suggestions}?q=${encodeURIComponent(typed)}`);
    if (!response.ok || response.redirected || typed !== input.value) return;
    const { suggestions } = await response.json();
    list.replaceChildren(...suggestions.map((text) => new Option("", text)));
  };
  for (const event of ["input", "focus"]) {
    input.addEventListener(event, () => {
      clearTimeout(timer);
      timer = setTimeout(refresh, 120);
    });
  }
}

function selectAllWith(master) {
  master.hidden = false;
  master.addEventListener("change", () => {
    for (const box of document.getElementsByName(master.dataset.selectAll)) {
      box.checked = master.checked;
    }
  });
}

function revealOnTick(details) {
  const form = details.querySelector("form");
  document.addEventListener("change", ({ target }) => {
    if (target.checked && (target.form === form || target.dataset.selectAll)) details.open = true;
  });
}

function copyWith(button) {
  button.hidden = !navigator.clipboard;
  button.addEventListener("click", async () => {
    const source = document.getElementById(button.dataset.copy);
    await navigator.clipboard.writeText(source.value ?? source.textContent);
    button.textContent = button.dataset.copied;
  });
}

function previewWhileTyping(area) {
  const form = area.closest("form");
  form.querySelector("button[name=preview]").hidden = true;
  let timer;
  let latest = 0;
  const refresh = async () => {
    const asked = ++latest;
    const body = new FormData(form);
    body.set("preview", "alone");
    const response = await fetch(location.href, { method: "POST", body });
    const html = await response.text();
    if (response.ok && !response.redirected && asked === latest) area.innerHTML = html;
  };
  form.addEventListener("input", ({ target }) => {
    if (target.tagName === "TEXTAREA") return;
    clearTimeout(timer);
    timer = setTimeout(refresh, 400);
  });
}

function useOwnZone(select) {
  const zone = Intl.DateTimeFormat().resolvedOptions().timeZone;
  if ([...select.options].some((option) => option.value === zone)) select.value = zone;
}

// After a double click the browser shows only the second answer, which refuses a code that the
// first has used up, and lacks any secret that the first was to show.
function sendOnce(form) {
  let sentAt = -Infinity;
  const allowAgain = () => (sentAt = -Infinity);
  form.addEventListener("submit", (event) => {
    // A page that stays, as when sending was stopped, can send again after a while.
    if (event.timeStamp - sentAt < 20_000) event.preventDefault();
    else sentAt = event.timeStamp;
  });
  form.addEventListener("input", allowAgain);
  addEventListener("pageshow", allowAgain);
}

document.querySelectorAll("form[method=post]").forEach(sendOnce);
document.querySelectorAll("[data-suggestions]").forEach(suggestWhileTyping);
document.querySelectorAll("[data-select-all]").forEach(selectAllWith);
document.querySelectorAll("[data-reveal-on-tick]").forEach(revealOnTick);
document.querySelectorAll("[data-copy]").forEach(copyWith);
document.querySelectorAll("[data-preview]").forEach(previewWhileTyping);
document.querySelectorAll("[data-own-zone]").forEach(useOwnZone);
document.querySelector("[aria-invalid=true]")?.focus();
