// STOP, by its button or by Esc. It does not depend on the stream of events.

import { post } from "./api.js";

const button = document.getElementById("stop");
const outcome = document.getElementById("stop-outcome");
const NOTICE_MS = 3000;
const PATIENCE_MS = 1500;

let timer;

function tell(kind) {
  clearTimeout(timer);
  outcome.dataset.kind = kind;
  outcome.textContent = outcome.dataset[kind] ?? "";
}

async function stop() {
  tell("none");
  timer = setTimeout(() => tell("unheard"), PATIENCE_MS);
  try {
    const state = await post("/api/stop");
    tell(state.busy || state.halt ? "none" : "idle");
    timer = setTimeout(() => tell("none"), NOTICE_MS);
  } catch {
    tell("unheard");
  }
}

// On the way down: a finger that slides off the button has still pressed it.
button.addEventListener("pointerdown", stop);
button.addEventListener("click", (event) => event.detail === 0 && stop());
document.addEventListener(
  "keydown",
  (event) => {
    if (event.key !== "Escape" || event.repeat) return;
    event.preventDefault();
    stop();
  },
  true,
);
