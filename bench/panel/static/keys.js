// Function keys, and arrows among the answers to a prompt.

document.addEventListener("keydown", (event) => {
  const control = /^F\d$/.test(event.key) && document.querySelector(`[data-key=${event.key}]`);
  if (control) {
    event.preventDefault();
    if (event.repeat) return;
    control.click();
    const opened = control.closest("details[open]");
    (opened ?? document).querySelector(opened ? "input[required]" : "[data-focus]")?.focus();
  }

  const step = { ArrowRight: 1, ArrowLeft: -1 }[event.key];
  const answers = [...document.querySelectorAll(".answers :is(button, a)")];
  if (step && answers.length && !event.target.matches("input")) {
    const at = answers.indexOf(document.activeElement);
    answers.at((at < 0 ? Math.min(step, 0) : at + step) % answers.length).focus();
  }

  // A scanner types wherever the focus is, and a touch on the screen may have moved it.
  const field = document.querySelector("input[data-focus]");
  const typed = event.key.length === 1 && !event.ctrlKey && !event.metaKey && event.key !== " ";
  if (field && typed && !event.target.matches("input")) field.focus();
});
