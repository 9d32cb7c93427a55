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
});
