// Keeps the page's regions as the station says they are, and shows when it no longer can.

import { arm, placeOf } from "./guard.js";

const SILENCE_MS = 3500;

const shown = new Map();
let source, watchdog;

function connect() {
  disconnect();
  const query = new URLSearchParams({
    screen: document.body.dataset.screen,
    lang: document.documentElement.lang,
  });
  source = new EventSource(`/api/events?${query}`);
  source.onmessage = (event) => {
    heard();
    show(JSON.parse(event.data).regions);
  };
  source.addEventListener("beat", heard);
  source.onerror = () => link("lost");
  expect();
}

function disconnect() {
  clearTimeout(watchdog);
  source?.close();
}

function expect() {
  clearTimeout(watchdog);
  watchdog = setTimeout(() => {
    link("lost");
    connect();
  }, SILENCE_MS);
}

function heard() {
  link("live");
  expect();
}

function link(state) {
  document.body.dataset.link = state;
  if (state === "live") return;
  for (const region of document.querySelectorAll("[data-region]")) region.replaceChildren();
  shown.clear();
}

function show(regions) {
  for (const region of document.querySelectorAll("[data-region]")) {
    const html = regions[region.dataset.region];
    // An order's form stays until it is answered, since a refusal is shown in it.
    const waiting = region.querySelector("form[data-then][aria-busy=true]");
    if (waiting || shown.get(region) === html) continue;
    shown.set(region, html);
    const before = region.querySelector("input[data-focus]");
    const [place, typed] = [placeOf(before), before?.value];
    region.innerHTML = html;
    const field = region.querySelector("input[data-focus]");
    if (field && placeOf(field) === place) field.value = typed;
    arm(region);
    region.querySelector("[data-focus]")?.focus();
  }
}

// A browser keeps only six connections to a host. Hidden tabs must not use up the one for STOP.
function followVisibility() {
  if (!document.hidden) return connect();
  disconnect();
  link("opening");
}

document.addEventListener("visibilitychange", followVisibility);
followVisibility();
