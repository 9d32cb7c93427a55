// A button may start a motor, so it is not pressed by a scanner, a double click or a held key.
// A scan counts only if all of it went into one field. That is told by where each key landed,
// so it does not depend on how fast the page is.

const PAUSE_MS = 1000;
const ARMING_MS = 300;
const MODIFIERS = ["Shift", "Control", "Alt", "AltGraph", "Meta", "CapsLock"];

let scan = null;

// Stays the same when the field of one question is drawn again.
export function placeOf(element) {
  if (!element?.matches("input, select, textarea")) return null;
  return `${element.form?.elements.question?.value}/${element.name}`;
}

function follow(event) {
  // A scanner types wherever the focus is, and a touch on the screen may have moved it.
  if (event.key !== " " && !placeOf(event.target)) {
    document.querySelector("input[data-focus]")?.focus();
  }
  const place = placeOf(document.activeElement);
  if (event.key === " " && !place && !scan) return;
  const whole = place !== null && (!scan || (scan.whole && scan.place === place));
  scan = { place, whole, at: event.timeStamp };
}

function drop(event) {
  event.preventDefault();
  const field = document.querySelector("input[data-focus]");
  if (!field) return;
  field.value = "";
  field.form.querySelector("[role=alert]").textContent = document.body.dataset.scanAgain;
}

document.addEventListener("keydown", (event) => {
  if (MODIFIERS.includes(event.key)) return;
  if (scan && event.timeStamp - scan.at > PAUSE_MS) scan = null;
  if (event.key.length === 1 && !event.ctrlKey && !event.metaKey) return follow(event);
  if (event.key === "Enter" && event.repeat) event.preventDefault();
  else if (event.key === "Enter" && scan && !scan.whole) drop(event);
  scan = null;
});

document.addEventListener("pointerdown", () => (scan = null));

document.addEventListener(
  "click",
  (event) => {
    const control = event.target.closest("button, a, summary");
    if (!control || control.id === "stop") return;
    const scanned = event.detail === 0 && scan?.whole === false && event.isTrusted;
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
