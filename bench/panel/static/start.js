// The Start screen: the part's limits as it is typed, and the order that the form amounts to.

import { post } from "./api.js";
import { bodyOf, sending } from "./forms.js";
import "./remember.js";

const TYPING_MS = 150;
const MOST_CHOICES = 6;

const form = document.getElementById("start");
const partField = form.elements["order.part"];
let timer, asked, preview;

function refresh() {
  clearTimeout(timer);
  const procedure = form.elements["order.procedure"]?.value ?? "";
  const query = new URLSearchParams({ part: partField.value, procedure });
  if (document.getElementById("departs")?.checked) query.set("departs", "");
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
  const own = form.querySelector("[data-own-plan]");
  if (own) own.hidden = own.disabled = "approved" in document.getElementById("plan").dataset;
}

// Those that hold what has been typed, or else the first few.
function showChoices() {
  const all = [...document.querySelectorAll("#choices [data-part]")];
  const typed = partField.value.trim().toLowerCase();
  const alike = all.filter((each) => {
    const name = each.dataset.part.toLowerCase();
    return name !== typed && name.includes(typed);
  });
  const shown = (alike.length ? alike : all).slice(0, MOST_CHOICES);
  for (const each of all) each.hidden = !shown.includes(each);
}

function moveOn(from) {
  const next = [...form.querySelectorAll("[data-stop]:enabled")].find(
    (each) => from.compareDocumentPosition(each) & Node.DOCUMENT_POSITION_FOLLOWING,
  );
  next.focus();
  next.select?.();
}

document.addEventListener("click", (event) => {
  const choice = event.target.closest("[data-part]");
  if (!choice) return;
  partField.value = choice.dataset.part;
  partField.dispatchEvent(new Event("input", { bubbles: true }));
  moveOn(partField);
});

document.addEventListener("keydown", (event) => {
  const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
  const ring = [partField, ...document.querySelectorAll("[data-part]:not([hidden])")];
  if (!step || !ring.includes(event.target)) return;
  event.preventDefault();
  ring.at((ring.indexOf(event.target) + step) % ring.length).focus();
});

form.addEventListener("input", () => {
  showMode();
  showChoices();
  clearTimeout(timer);
  timer = setTimeout(refresh, TYPING_MS);
});

// A scanner ends with Enter, which therefore moves on instead of starting the test.
form.addEventListener("keydown", (event) => {
  if (event.key !== "Enter" || !event.target.matches("input, select")) return;
  event.preventDefault();
  moveOn(event.target);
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
for (const resume of form.elements.operator ? document.querySelectorAll("form.resume") : []) {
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
showChoices();
const first = form.elements.operator ?? partField;
first.select();
first.focus();
