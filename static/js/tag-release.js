// After each fish the tag number counts up, and the form is ready for the next length.
import { entries } from "./offline/outbox.js";
import { dateAtTheWater, page } from "./offline/page.js";
import { read, watch, write } from "./offline/store.js";

const SLIP_MS = 1000;
const form = document.querySelector("form.release");
const key = `${page.sender} ${location.pathname} next tag`;

// As tagging/numbering.py does for a browser with no scripts.
function nextNumber(number) {
  const found = number.normalize("NFKC").trim().match(/^(.*?)([0-9]+)([^0-9]*)$/);
  return found ? found[1] + String(BigInt(found[2]) + 1n).padStart(found[2].length, "0") + found[3] : "";
}

function focusNext() {
  const { number, length_mm: length } = form.elements;
  number.autofocus = !number.value;
  length.autofocus = Boolean(number.value);
  form.querySelector("[autofocus]").focus();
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

// A reload, even with no signal, carries on from today's last fish.
async function carryOn() {
  const carried = [...form.querySelectorAll("[data-keep]")];
  form.addEventListener("queued", () => {
    form.elements.number.value = nextNumber(form.elements.number.value);
    focusNext();
    const fields = carried.map((control) => [control.name, control.value]);
    write([], ({ drafts }) => drafts.put({ day: dateAtTheWater(), fields }, key));
  });
  const last = await read(({ drafts }) => drafts.get(key));
  const askedStudy = new URLSearchParams(location.search).get("study");
  const isSameWork = last?.day === dateAtTheWater() && [null, Object.fromEntries(last.fields).study].includes(askedStudy);
  if (isSameWork && !form.elements.number.value) {
    for (const [name, value] of last.fields) form.elements[name].value = value;
    focusNext();
  }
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
  carryOn().catch(() => {});
  watch("outbox", () => showRecent().catch(() => {}));
}
