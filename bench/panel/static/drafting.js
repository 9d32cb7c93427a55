// The form of a new part: its limits as they are typed, a try on the simulator, and the draft.

import { post } from "./api.js";
import { bodyOf, sending } from "./forms.js";

const TYPING_MS = 200;
const IDS = ["drafting", "limits", "tried", "checks"];

const [form, limits, tried, ticks] = IDS.map((id) => document.getElementById(id));
let timer, offered;
let edits = 0;

// A part file keeps each check under its name, where the form has a row for it.
function offerOf(complain) {
  const { checks, ...offer } = bodyOf(form, null, complain);
  for (const { name = "", ...keys } of checks ?? []) {
    const limits = (offer.part.limits ??= {});
    let key = name.toLowerCase().replace(/[^\p{L}\d]+/gu, "_");
    if (Object.hasOwn(limits, key)) key += `_${Object.keys(limits).length + 1}`;
    limits[key] = { unit: "lower" in keys || "upper" in keys ? "mm" : "yes/no", ask: true, ...keys };
  }
  return offer;
}

async function preview() {
  const asked = edits;
  let whole = true;
  const { part } = offerOf((field) => (whole &&= field.name === "by"));
  const shown = whole && (await post("/api/parts/preview", { part }).catch(() => null));
  if (asked !== edits) return;
  if (shown && ticks && shown.checks !== offered && shown.checks !== null) {
    ticks.innerHTML = offered = shown.checks;
    return preview();
  }
  if (shown) limits.innerHTML = shown.html;
  else limits.textContent = limits.dataset.waiting;
}

form.addEventListener("input", () => {
  edits += 1;
  tried.replaceChildren();
  clearTimeout(timer);
  timer = setTimeout(preview, TYPING_MS);
});

form.addEventListener("submit", async (event) => {
  event.preventDefault();
  await sending(form, async () => {
    if (ticks) await preview(); // They must be those of the part as it now is.
    const body = offerOf();
    if (event.submitter.value === "add") {
      return location.assign(`/parts/${(await post("/api/parts/add", body)).id}`);
    }
    const asked = edits;
    const { html } = await post("/api/parts/try", { part: body.part });
    if (asked === edits) tried.innerHTML = html;
    form.ariaBusy = "false";
  });
});

preview();
