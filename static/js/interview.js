// After each interview, show that it is saved and start the next one afresh.
const form = document.querySelector("form.interview");
// What a ticket check filled in belongs to that party alone.
const AFRESH = { reference: "", licence: "", anglers: "1", is_complete: "True" };

form.addEventListener("queued", () => {
  for (const [name, value] of Object.entries(AFRESH)) form.elements[name].value = value;
  form.dataset.queue = form.dataset.nextQueue ?? form.dataset.queue;
  history.replaceState(null, "", location.pathname);
  scrollTo(0, 0);
});
