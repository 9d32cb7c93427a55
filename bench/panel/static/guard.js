// A button may start a motor, so it is not pressed by a scanner, a double click or a held key.

const AFTER_TYPING_MS = 500;
const ARMING_MS = 300;
const WITHIN_SCAN_MS = 150;

let typedAt = -Infinity;
let lostAt = -Infinity;

document.addEventListener("keydown", (event) => {
  const stray = !event.target.matches("input, select");
  if (stray && event.key.length === 1 && event.key !== " ") typedAt = event.timeStamp;
  if (event.repeat && event.key === "Enter") event.preventDefault();
});

// A scan that began before its field appeared has lost its start, so its rest is dropped too.
document.addEventListener("keydown", (event) => {
  if (event.key.length > 1 && event.key !== "Enter") return;
  const field = document.querySelector("input[data-focus]");
  if (field && event.timeStamp - lostAt > WITHIN_SCAN_MS) return;
  if (field) event.preventDefault();
  lostAt = event.key === "Enter" ? -Infinity : event.timeStamp;
});

document.addEventListener(
  "click",
  (event) => {
    const control = event.target.closest("button, a, summary");
    if (!control || control.id === "stop") return;
    const scanned = event.detail === 0 && event.timeStamp - typedAt < AFTER_TYPING_MS;
    const doubled = event.detail > 1 && control.matches("button");
    if (scanned || doubled || control.ariaDisabled === "true") {
      event.preventDefault();
      event.stopPropagation();
    }
  },
  true,
);

// A press meant for what was here a moment ago must not land on what has taken its place.
export function arm(region) {
  for (const button of region.querySelectorAll("[data-deliberate]")) {
    button.ariaDisabled = "true";
    setTimeout(() => (button.ariaDisabled = "false"), ARMING_MS);
  }
}
