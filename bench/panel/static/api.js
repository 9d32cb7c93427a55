// Calls to the JSON API.

export class Refusal extends Error {}

export async function post(path, body = {}) {
  let response;
  try {
    response = await fetch(path, {
      method: "POST",
      headers: { "Content-Type": "application/json" },
      body: JSON.stringify(body),
    });
  } catch {
    throw new Refusal(document.body.dataset.unreachable);
  }
  const reply = await response.json().catch(() => ({ message: response.statusText }));
  if (!response.ok) throw new Refusal(reply.message);
  return reply;
}

export function newRequestId() {
  return crypto.getRandomValues(new Uint32Array(3)).join("-");
}
