// Keeps an element with `data-poll` fresh from that address, and empties it rather than go stale.

const EVERY_MS = 500;
const PATIENCE_MS = 8000;

async function refresh(element) {
  try {
    if (document.hidden) throw new Error("Nobody is looking.");
    const signal = AbortSignal.timeout(PATIENCE_MS);
    const response = await fetch(element.dataset.poll, { signal });
    element.innerHTML = response.ok && !response.redirected ? await response.text() : "";
  } catch {
    element.replaceChildren();
  }
  setTimeout(refresh, EVERY_MS, element);
}

document.querySelectorAll("[data-poll]").forEach(refresh);
