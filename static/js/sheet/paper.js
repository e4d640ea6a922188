// Keyboard entry of paper sheets: a blank line is always waiting, so the hands never leave the keys.
const SLIP_MS = 1000;
const lines = document.querySelector("#lines tbody");
const form = lines.closest("form");
const total = document.getElementById("id_lines-TOTAL_FORMS");
const most = Number(document.getElementById("id_lines-MAX_NUM_FORMS").value);
const openedAt = performance.now();
let isTouched = false;

document.querySelector("[name=more]").hidden = true;

lines.addEventListener("input", ({ target }) => {
  if (target.closest("tr") !== [...lines.querySelectorAll(".line")].at(-1) || Number(total.value) >= most) return;
  const blank = document.getElementById("blank-line").innerHTML;
  lines.insertAdjacentHTML("beforeend", blank.replaceAll("__prefix__", total.value++));
});

form.addEventListener("input", () => (isTouched = true));
form.addEventListener("keydown", (event) => {
  if (event.key !== "Enter") return;
  // Enter held down or pressed twice would save the next, empty form as a trip that caught nothing.
  if (event.repeat || (!isTouched && performance.now() - openedAt < SLIP_MS)) return event.preventDefault();
  // Enter on a list saves, as it does in a text box.
  if (event.target.tagName !== "SELECT") return;
  event.preventDefault();
  form.requestSubmit();
});
