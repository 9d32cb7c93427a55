// Function keys, arrows among the answers to a prompt, and the ways out of a field or a box.

document.addEventListener("keydown", (event) => {
  const control = /^F\d+$/.test(event.key) && document.querySelector(`[data-key=${event.key}]`);
  if (control) {
    event.preventDefault();
    if (event.repeat) return;
    control.click();
    const opened = control.closest("details[open]");
    (opened ?? document).querySelector(opened ? "input[required]" : "[data-focus]")?.focus();
  }

  // A badge scanner ends with Enter, and the PIN is still to come.
  if (event.key === "Enter" && event.target.matches("[data-next]")) {
    event.preventDefault();
    const fields = [...event.target.form.elements];
    fields[fields.indexOf(event.target) + 1].focus();
  }

  const step = { ArrowRight: 1, ArrowLeft: -1 }[event.key];
  const answers = [...document.querySelectorAll(".answers :is(button, a)")];
  if (step && answers.length && !event.target.matches("input")) {
    const at = answers.indexOf(document.activeElement);
    answers.at((at < 0 ? Math.min(step, 0) : at + step) % answers.length).focus();
  }
});

document.addEventListener("click", (event) => {
  if (!event.target.closest("[data-cancel]")) return;
  event.target.closest("details").open = false;
  document.querySelector("[data-focus]")?.focus();
});
