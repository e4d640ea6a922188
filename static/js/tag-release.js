// After each fish the tag number counts up, and the form is ready for the next length.
import { entries } from "./offline/outbox.js";
import { watch } from "./offline/store.js";

const SLIP_MS = 1000;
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

// Enter pressed twice would otherwise add a fish that was never tagged.
function ignoreSlips() {
  let queuedAt = -Infinity;
  form.addEventListener("queued", (event) => (queuedAt = event.timeStamp));
  const refuse = (event) => {
    if (!form.elements.length_mm.value && event.timeStamp - queuedAt < SLIP_MS) event.preventDefault();
  };
  form.addEventListener("submit", refuse, { capture: true });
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
  ignoreSlips();
  form.addEventListener("restored", focusNext);
  form.addEventListener("queued", () => {
    form.elements.number.value = nextNumber(form.elements.number.value);
    focusNext();
  });
  watch("outbox", () => showRecent().catch(() => {}));
}
