// A form with `data-post` is sent to the API as JSON. A dot in a field's name nests it.

import { newRequestId, post, Refusal } from "./api.js";

const NUMBER = /^[+-]?\d+([.,]\d+)?$/;
const REST_MS = 1000;

export function bodyOf(form, submitter, complain = refuse) {
  const body = {};
  for (const field of form.elements) {
    const value = valueOf(field, submitter, complain);
    if (value === undefined) continue;
    const keys = field.name.split(".");
    const last = keys.pop();
    const table = keys.reduce((outer, key) => (outer[key] ??= {}), body);
    table[last] = "list" in field.dataset ? [...(table[last] ?? []), value] : value;
  }
  return withLists(body);
}

// A table whose keys are all numbers is a list.
function withLists(value) {
  if (value?.constructor !== Object) return value;
  const entries = Object.entries(value).map(([key, item]) => [key, withLists(item)]);
  const isList = entries.length && entries.every(([key]) => /^\d+$/.test(key));
  return isList ? entries.map(([, item]) => item) : Object.fromEntries(entries);
}

function valueOf(field, submitter, complain) {
  if (!field.name || field.matches(":disabled")) return undefined;
  if (field.type === "submit" && field !== submitter) return undefined;
  const text = field.value.trim();
  if (field.validity.valueMissing || (field.required && !text)) {
    complain(field, document.body.dataset.missing);
  }
  if (["checkbox", "radio"].includes(field.type) && !field.checked) return undefined;
  if (!text) return undefined;
  if (!("number" in field.dataset)) return text;
  if (!NUMBER.test(text)) complain(field, document.body.dataset.notNumber);
  return Number(text.replace(",", "."));
}

function refuse(field, problem) {
  throw new Refusal(pointAt(field, problem));
}

// Gives the problem under the field's own label.
function pointAt(field, problem) {
  field.closest("details")?.setAttribute("open", "");
  field.focus();
  field.select?.();
  const label = field.labels[0]?.firstElementChild?.textContent;
  return label ? `${label}: ${problem}` : problem;
}

function explain(form, refusal) {
  const fields = [...form.querySelectorAll(".field > :enabled")];
  const ending = (path) => fields.find((each) => `.${each.name}`.endsWith(`.${path}`));
  const field = refusal.field && (ending(refusal.field.path) ?? ending(refusal.field.key));
  return field ? pointAt(field, refusal.field.message) : refusal.message;
}

function offerOverride(form) {
  const fields = form.querySelector("[data-override]");
  if (!fields) return;
  if (!("accounts" in document.body.dataset)) {
    fields.querySelector("[data-proof]")?.closest("label").remove();
  }
  fields.hidden = fields.disabled = false;
  fields.elements[0].focus();
}

// Resolves to whether `work` was taken. Until then the form takes no second order.
export async function sending(form, work) {
  if (form.ariaBusy === "true") return false;
  const problem = form.querySelector("[role=alert]");
  form.ariaBusy = "true";
  problem.textContent = "";
  try {
    await work(newRequestId());
    return true;
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    problem.textContent = explain(form, error);
    if (error.overridable) offerOverride(form);
    problem.scrollIntoView({ block: "nearest" });
    form.ariaBusy = "false";
    return false;
  }
}

document.addEventListener("submit", async (event) => {
  const form = event.target;
  if (!form.dataset.post) return;
  event.preventDefault();
  const taken = await sending(form, async (request) => {
    const body = bodyOf(form, event.submitter);
    for (const field of form.querySelectorAll("[type=file]")) {
      body[field.name] = await field.files[0].text();
    }
    return post(form.dataset.post, "starts" in form.dataset ? { ...body, request } : body);
  });
  if (taken && form.dataset.then) location.assign(form.dataset.then);
  else if (taken) setTimeout(() => (form.ariaBusy = "false"), REST_MS);
});
