// Plus and minus buttons and a running total for an order. The form works without them.
const counts = document.querySelector(".counts");

function showTotal() {
  const { currency, decimals } = counts.dataset;
  const onWater = counts.form.elements.on_water?.checked;
  let minor = 0;
  for (const input of counts.querySelectorAll("input")) {
    minor += countOf(input) * (Number(input.dataset.price) + (onWater ? Number(input.dataset.surcharge) : 0));
  }
  const money = new Intl.NumberFormat(document.documentElement.lang, { style: "currency", currency });
  counts.querySelector("output").textContent = money.format(minor / 10 ** Number(decimals));
}

function countOf(input) {
  return Math.max(parseInt(input.value.normalize("NFKC"), 10) || 0, 0);
}

function step(input, by) {
  input.value = Math.max(countOf(input) + by, 0);
  input.dispatchEvent(new Event("input", { bubbles: true }));
}

// A season permit has a ticket to itself, so choosing one clears the rest, and the other way round.
function keepApart({ target }) {
  if (!target.matches("input") || !countOf(target)) return;
  const isPermit = (input) => input.parentElement.dataset.kind === "season";
  for (const other of counts.querySelectorAll("input")) {
    if (other !== target && (isPermit(other) || isPermit(target))) other.value = 0;
  }
}

if (counts) {
  for (const part of counts.querySelectorAll("[hidden]")) part.hidden = false;
  counts.addEventListener("click", ({ target }) => {
    if (target.dataset.step) step(target.parentElement.querySelector("input"), Number(target.dataset.step));
  });
  counts.addEventListener("keydown", (event) => {
    const by = { ArrowUp: 1, ArrowDown: -1 }[event.key];
    if (!by || !event.target.matches("input")) return;
    event.preventDefault();
    step(event.target, by);
  });
  counts.addEventListener("input", keepApart);
  counts.form.addEventListener("input", showTotal);
  showTotal();
}
