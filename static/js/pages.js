// Small comforts for every page. Each page works without them.

// A form marked data-confirm asks before it does something that is hard to undo.
document.addEventListener("submit", (event) => {
  const question = event.submitter?.dataset.confirm ?? event.target.dataset.confirm;
  if (question && !window.confirm(question)) event.preventDefault();
});

// A form marked data-autosubmit, such as a season picker, applies a choice at once.
document.addEventListener("change", (event) => {
  if (event.target.form?.hasAttribute("data-autosubmit")) event.target.form.requestSubmit();
});
for (const button of document.querySelectorAll("[data-autosubmit] button")) button.hidden = true;

document.addEventListener("click", (event) => {
  if (event.target.closest("[data-print]")) window.print();
});

document.querySelector("[aria-invalid=true]")?.focus();
