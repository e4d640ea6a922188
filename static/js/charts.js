// Draws each chart's Vega-Lite spec in the page's own colours.

const styles = getComputedStyle(document.body);
const token = (name) => styles.getPropertyValue(name).trim();

for (const holder of document.querySelectorAll(".chart")) {
  const spec = JSON.parse(holder.previousElementSibling.textContent);
  const text = { labelColor: token("--muted"), titleColor: token("--muted") };
  Object.assign(spec.config.axis, text, { gridColor: token("--line"), domainColor: token("--edge"), tickColor: token("--edge") });
  Object.assign(spec.config.legend, text);
  Object.assign(spec.config, { font: styles.fontFamily, background: null });
  vegaEmbed(holder, { ...spec, width: "container" }, {
    renderer: "svg",
    actions: false,
    // The content security policy allows neither eval nor injected styles.
    ast: true,
    defaultStyle: false,
    tooltip: { disableDefaultStyle: true },
  }).then(() => holder.classList.add("drawn"));
}
