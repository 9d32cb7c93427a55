// Locks the page when its login ends. The station keeps the time; this only tells it of activity.

import { post } from "./api.js";

const TELL_EVERY_MS = 20000;
const ASK_EVERY_MS = 30000;

let told = 0;

async function ask() {
  const session = await fetch("/api/session").then(
    (response) => response.json(),
    () => null,
  );
  if (session?.left_s === 0) return location.reload();
  setTimeout(ask, Math.min(1000 * session?.left_s + 100 || Infinity, ASK_EVERY_MS));
}

function tell(event) {
  // STOP must find a free connection, and must not be led away to the login.
  if (event.key === "Escape" || event.target.closest?.("#stop, #lock, nav")) return;
  if (/^F\d+$/.test(event.key) || event.timeStamp - told < TELL_EVERY_MS) return;
  told = event.timeStamp;
  fetch("/api/active", { method: "POST" }).catch(() => {});
}

document.addEventListener("keydown", tell);
document.addEventListener("pointerdown", tell);
document.getElementById("lock").addEventListener("click", async () => {
  await post("/api/logout");
  location.assign("/login");
});
ask();
