// A page kept for use with no signal may be days old, so the date comes from the phone's clock.

const form = document.querySelector("form[data-time-zone]");
if (form) {
  const options = { timeZone: form.dataset.timeZone, year: "numeric", month: "2-digit", day: "2-digit" };
  const parts = new Intl.DateTimeFormat("en", options).formatToParts();
  const part = (type) => parts.find((each) => each.type === type).value;
  const today = `${part("year")}-${part("month")}-${part("day")}`;
  if (today > form.elements.date.defaultValue) form.elements.date.defaultValue = today;
}
