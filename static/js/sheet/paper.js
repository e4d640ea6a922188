// Keyboard entry of paper sheets: a blank line is always waiting, so the hands never leave the keys.
const lines = document.querySelector("#lines tbody");
const total = document.getElementById("id_lines-TOTAL_FORMS");
const most = Number(document.getElementById("id_lines-MAX_NUM_FORMS").value);

document.querySelector("[name=more]").hidden = true;

lines.addEventListener("input", ({ target }) => {
  if (target.closest("tr") !== lines.lastElementChild || Number(total.value) >= most) return;
  const blank = document.getElementById("blank-line").innerHTML;
  lines.insertAdjacentHTML("beforeend", blank.replaceAll("__prefix__", total.value++));
});

// Enter on a list saves, as it does in a text box.
lines.closest("form").addEventListener("keydown", (event) => {
  if (event.key !== "Enter" || event.target.tagName !== "SELECT") return;
  event.preventDefault();
  event.target.form.requestSubmit();
});
