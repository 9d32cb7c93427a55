// The Start screen: the part's limits as it is typed, and the order that the form amounts to.

import { post } from "./api.js";
import { bodyOf, sending } from "./forms.js";
import "./remember.js";

const TYPING_MS = 150;

const form = document.getElementById("start");
let timer, asked, preview;

function refresh() {
  clearTimeout(timer);
  const procedure = form.elements["order.procedure"]?.value ?? "";
  const query = new URLSearchParams({ part: form.elements["order.part"].value, procedure });
  query.set("lang", document.documentElement.lang);
  if (`${query}` !== asked) preview = load((asked = `${query}`));
  return preview;
}

async function load(query) {
  const html = await fetch(`/start/preview?${query}`).then(
    (response) => response.text(),
    () => null,
  );
  if (query !== asked) return;
  if (html === null) return void (asked = null);
  const fresh = new DOMParser().parseFromString(html, "text/html");
  for (const part of fresh.querySelectorAll("body > [data-preview]")) {
    const old = document.getElementById(part.id);
    if (old.dataset.preview === part.dataset.preview) continue;
    const focused = old.contains(document.activeElement) && document.activeElement.name;
    old.replaceWith(part);
    if (focused) form.elements[focused]?.focus?.();
  }
  showMode();
}

function showMode() {
  for (const group of form.querySelectorAll("[data-mode]")) {
    group.hidden = group.disabled = group.dataset.mode !== form.elements.mode.value;
  }
}

form.addEventListener("input", () => {
  showMode();
  clearTimeout(timer);
  timer = setTimeout(refresh, TYPING_MS);
});

// A scanner ends with Enter, which therefore moves on instead of starting the test.
form.addEventListener("keydown", (event) => {
  if (event.key !== "Enter" || !event.target.matches("input, select")) return;
  event.preventDefault();
  const next = [...form.querySelectorAll("[data-stop]:enabled")].find(
    (each) => event.target.compareDocumentPosition(each) & Node.DOCUMENT_POSITION_FOLLOWING,
  );
  next.focus();
  next.select?.();
});

form.addEventListener("submit", async (event) => {
  event.preventDefault();
  const taken = await sending(form, async (request) => {
    await refresh();
    const { mode, order, ...rest } = bodyOf(form);
    return mode === "lot"
      ? post("/api/lot", { ...rest, request, plan: order, pauses: true })
      : post("/api/test", { ...rest, request, test: order });
  });
  if (taken) location.assign("/test");
});

// Resuming is done in the name that the main form holds.
for (const resume of document.querySelectorAll("form.resume")) {
  resume.addEventListener("submit", (event) => {
    resume.elements.operator.value = form.elements.operator.value;
    if (resume.elements.operator.value.trim()) return;
    event.preventDefault();
    event.stopPropagation();
    form.requestSubmit();
  });
}

showMode();
refresh();
form.elements.operator.select();
form.elements.operator.focus();
