// Comforts for the import pages. Each works without them.

const file = document.querySelector("[data-most-bytes]");
file?.addEventListener("change", () => {
  file.setCustomValidity(file.files[0]?.size > Number(file.dataset.mostBytes) ? file.dataset.tooLarge : "");
  file.reportValidity();
});

const addAll = document.querySelector("[data-add-all]");
const addable = [...document.querySelectorAll('option[value="+"]')];
if (addAll && addable.length > 1) {
  addAll.hidden = false;
  addAll.addEventListener("click", () => {
    for (const option of addable) option.selected ||= !option.parentElement.value;
    addAll.form.requestSubmit();
  });
}

const bar = document.querySelector("progress[data-source]");
async function follow() {
  try {
    const { busy, percent } = await (await fetch(bar.dataset.source)).json();
    if (!busy) return window.location.replace(window.location.pathname);
    bar.value = percent;
  } catch {
    // The server may be restarting. The import goes on, so ask again.
  }
  window.setTimeout(follow, 1000);
}
if (bar) follow();
