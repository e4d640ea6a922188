// Follows a run, and shows its results when it has finished.

const box = document.querySelector("[data-progress]");
const label = box.querySelector("label");
const began = Date.now();
const PATIENCE_MS = 30_000;

async function follow() {
  try {
    const run = await (await fetch(box.dataset.progress)).json();
    if (run.finished) return location.reload();
    const text = run.waiting && Date.now() - began > PATIENCE_MS ? box.dataset.slow : run.text;
    if (label.textContent !== text) label.textContent = text;
    box.querySelector("progress").value = run.percent;
  } catch {
    // The run goes on without us; ask again.
  }
  setTimeout(follow, Date.now() - began > PATIENCE_MS ? 3000 : 700);
}
follow();
