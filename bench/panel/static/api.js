// Calls to the JSON API.

export class Refusal extends Error {
  overridable = false;
}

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
  if (response.ok) return reply;
  throw Object.assign(new Refusal(reply.message), { overridable: reply.overridable });
}

export function newRequestId() {
  return crypto.getRandomValues(new Uint32Array(3)).join("-");
}
