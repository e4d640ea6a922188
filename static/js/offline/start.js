// Loaded by every page that works with no signal. Background Sync is not used: iPhones have none.
import { queueForm } from "./forms.js";
import { keepPages, keptPages } from "./keep.js";
import { showOutbox } from "./list.js";
import { send } from "./outbox.js";
import { element, onReturn } from "./page.js";

// With no signal or no storage this fails, and the page is then simply an ordinary page.
const keep = () => keepPages().catch(() => {});

showOutbox();
document.querySelectorAll("form[data-queue]").forEach(queueForm);
send();
keep();

addEventListener("online", send);
addEventListener("online", keep);
onReturn(send);

const list = document.getElementById("kept-pages");
if (list && window.caches) {
  for (const { url, title } of await keptPages()) {
    const link = Object.assign(element("a", title), { href: url, className: "card" });
    list.append(link);
  }
  document.getElementById("nothing-kept").hidden = list.childElementCount > 0;
}
