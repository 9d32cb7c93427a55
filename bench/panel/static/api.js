// Calls to the JSON API.

export class Refusal extends Error {
  constructor(message, { field, overridable } = {}) {
    super(message);
    this.field = field;
    this.overridable = overridable;
  }
}

export async function post(path, body = {}) {
  let response;
  try {
    response = await fetch(`${path}?lang=${document.documentElement.lang}`, {
      method: "POST",
      headers: { "Content-Type": "application/json" },
      body: JSON.stringify(body),
    });
  } catch {
    throw new Refusal(document.body.dataset.unreachable);
  }
  const reply = await response.json().catch(() => ({ message: response.statusText }));
  if (response.status === 401 && location.pathname !== "/login") {
    location.assign(`/login?then=${location.pathname}`);
  }
  if (!response.ok) throw new Refusal(reply.message, reply);
  return reply;
}

export function newRequestId() {
  return crypto.getRandomValues(new Uint32Array(3)).join("-");
}
