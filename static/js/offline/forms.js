// Any form marked data-queue is saved as it is typed, and sent through the outbox.
import { discard, enqueue, entries } from "./outbox.js";
import { dateAtTheWater, newUuid, page } from "./page.js";
import { read, write } from "./store.js";

const isTyped = (control) => control.name && !["hidden", "file", "submit", "button"].includes(control.type);

function fieldsOf(form, submitter) {
  const fields = [...new FormData(form)].filter(([name, value]) => name !== "csrfmiddlewaretoken" && typeof value === "string");
  return submitter?.name ? [...fields, [submitter.name, submitter.value]] : fields;
}

function fill(controls, fields) {
  for (const control of controls) {
    const values = fields.filter(([name]) => name === control.name).map(([, value]) => value);
    if (["checkbox", "radio"].includes(control.type)) control.checked = values.includes(control.value);
    else if (values.length) control.value = values[0];
  }
}

// What was only carried over, such as the next tag number, matters while the server does not yet know better.
async function isWanted({ carriedOn }) {
  if (!carriedOn) return true;
  const isUnsent = (entry) => entry.page === location.pathname && entry.status !== "sent";
  return carriedOn === dateAtTheWater() && ("kept" in page || (await entries()).some(isUnsent));
}

export async function queueForm(form) {
  const key = `${page.sender} ${location.pathname} ${form.dataset.queue}`;
  const controls = () => [...form.elements].filter(isTyped);
  const save = (carriedOn) => write([key], ({ drafts }) => drafts.put({ fields: fieldsOf(form), carriedOn }, key));
  const restore = (fields) => {
    fill(controls(), fields);
    form.dispatchEvent(new Event("restored"));
  };

  // A kept page still offers the day on which it was kept.
  for (const day of form.querySelectorAll("[type=date]")) {
    if (day.defaultValue === dateAtTheWater(page.now * 1000)) day.defaultValue = dateAtTheWater();
  }
  const draft = await read(({ drafts }) => drafts.get(key));
  if (draft && (await isWanted(draft))) restore(draft.fields);

  let isStoring = false;
  form.addEventListener("input", () => save());
  form.addEventListener("submit", async (event) => {
    if (event.defaultPrevented) return;
    event.preventDefault();
    if (isStoring || !form.reportValidity()) return;
    isStoring = true;
    const uuid = (form.elements.uuid.value = newUuid());
    const fields = fieldsOf(form, event.submitter);
    const named = [...form.querySelectorAll("[data-label]")].map((control) => control.value);
    const time = new Date().toLocaleTimeString(document.documentElement.lang, { timeStyle: "short", hour12: false });
    const label = [form.dataset.queue, ...named, time].filter(Boolean).join(" · ");
    try {
      await enqueue({ uuid, url: form.action, sender: page.sender, label, fields }, key, null);
    } catch {
      // The phone's storage is full or forbidden, so send it the plain way.
      return HTMLFormElement.prototype.submit.call(form);
    } finally {
      isStoring = false;
    }
    form.reset();
    fill(controls().filter((control) => control.closest("[data-keep]")), fields);
    form.querySelector("[autofocus]")?.focus();
    form.dispatchEvent(new CustomEvent("queued", { bubbles: true, detail: Object.fromEntries(fields) }));
    save(dateAtTheWater());
  });

  document.addEventListener("mend", async ({ detail: entry }) => {
    if (!entry.label.startsWith(form.dataset.queue)) return;
    restore(entry.fields);
    await save();
    await discard(entry);
    controls()[0].focus();
  });
}
