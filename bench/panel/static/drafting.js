// The form of a new part: its limits as they are typed, a try on the simulator, and the draft.

import { post } from "./api.js";
import { bodyOf, sending } from "./forms.js";

const TYPING_MS = 200;

const [form, limits, tried] = ["drafting", "limits", "tried"].map((id) => document.getElementById(id));
let timer;
let edits = 0;

async function preview() {
  const asked = edits;
  let whole = true;
  const { part } = bodyOf(form, null, (field) => (whole &&= field.name === "by"));
  const shown = whole && (await post("/api/parts/preview", { part }).catch(() => null));
  if (asked !== edits) return;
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
    const body = bodyOf(form);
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
