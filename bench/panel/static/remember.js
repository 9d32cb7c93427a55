// A field with `data-remember` keeps its text in this browser, from one lot to the next.

for (const field of document.querySelectorAll("[data-remember]")) {
  const key = `qcbench.${field.dataset.remember}`;
  field.value ||= localStorage.getItem(key) ?? "";
  field.addEventListener("input", () => localStorage.setItem(key, field.value));
}
