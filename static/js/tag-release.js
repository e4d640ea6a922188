// After each fish the tag number counts up, and the form is ready for the next length.
import { entries } from "./offline/outbox.js";
import { watch } from "./offline/store.js";

const form = document.querySelector("form.release");

// As tagging/numbering.py does for a browser with no scripts.
function nextNumber(number) {
  const found = number.normalize("NFKC").trim().match(/^(.*?)([0-9]+)([^0-9]*)$/);
  return found ? found[1] + String(BigInt(found[2]) + 1n).padStart(found[2].length, "0") + found[3] : "";
}

function focusNext() {
  const { number, length_mm: length } = form.elements;
  (number.value ? length : number).focus();
}

// The list of the last fish, with its links to correct a slip, follows what the server has taken.
let lastSent;
async function showRecent() {
  const sent = (await entries()).findLast((entry) => entry.status === "sent")?.id;
  if (sent === lastSent) return;
  lastSent = sent;
  const fresh = new DOMParser().parseFromString(await (await fetch(location.pathname)).text(), "text/html");
  const recent = fresh.getElementById("recent");
  if (recent && sent === lastSent) document.getElementById("recent").replaceWith(recent);
}

if (form) {
  form.addEventListener("restored", focusNext);
  form.addEventListener("queued", () => {
    form.elements.number.value = nextNumber(form.elements.number.value);
    focusNext();
  });
  watch("outbox", () => showRecent().catch(() => {}));
}
