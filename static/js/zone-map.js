// Draws a fishery's zones, and any movements between them. It needs no tiles, so it works with no signal.

const { L } = window;
// Arrows bow to their right, so that the two directions between a pair of zones do not overlap.
const BOW = 0.2;
const HEAD_PX = 11;

// Leaflet reads a string as HTML, so names go in as elements.
function label(zone, closedText) {
  const box = document.createElement("span");
  box.append(Object.assign(document.createElement("b"), { textContent: zone.name }));
  for (const text of [zone.closed && closedText, zone.note].filter(Boolean)) {
    box.append(Object.assign(document.createElement("small"), { textContent: text }));
  }
  return box;
}

function drawZone(map, zone, closedText) {
  const style = { className: zone.closed ? "zone closed" : "zone", interactive: false };
  const shape = zone.outline ? L.geoJSON(zone.outline, style) : L.circleMarker(zone.centre, { ...style, radius: 30 });
  shape.addTo(map);
  L.tooltip(zone.centre, { permanent: true, direction: "center", className: "zone-label", opacity: 1 })
    .setContent(label(zone, closedText))
    .addTo(map);
}

function arrow(map, move) {
  const [start, end] = [move.from, move.to].map((place) => map.project(place));
  const along = end.subtract(start);
  const bend = start.add(along.divideBy(2)).add(L.point(-along.y, along.x).multiplyBy(BOW));
  const at = (t) => start.multiplyBy((1 - t) ** 2).add(bend.multiplyBy(2 * t * (1 - t))).add(end.multiplyBy(t ** 2));
  // It stops short of the labels at both ends.
  const gap = Math.min(0.3, 26 / start.distanceTo(end));
  const shaft = Array.from({ length: 17 }, (_, step) => at(gap + ((1 - 2 * gap) * step) / 16));
  const [before, tip] = shaft.slice(-2);
  const heading = Math.atan2(tip.y - before.y, tip.x - before.x);
  const barb = (turn) => tip.subtract(L.point(Math.cos(heading + turn), Math.sin(heading + turn)).multiplyBy(HEAD_PX));
  const lines = [shaft, [barb(0.5), tip, barb(-0.5)]].map((line) => line.map((point) => map.unproject(point)));
  return L.polyline(lines, { className: "move", weight: Math.min(7, 1.5 + Math.sqrt(move.fish)), interactive: false, smoothFactor: 0 });
}

for (const element of document.querySelectorAll("[data-zone-map]")) {
  const { zones, moves } = JSON.parse(element.previousElementSibling.textContent);
  element.hidden = false;
  // A finger or a wheel that passes over the map scrolls the page.
  const map = L.map(element, {
    attributionControl: false, zoomControl: false, scrollWheelZoom: false, dragging: !L.Browser.mobile, zoomSnap: 0.1, maxZoom: 18,
  });
  const bounds = L.latLngBounds(zones.map((zone) => zone.centre));
  for (const zone of zones) if (zone.outline) bounds.extend(L.geoJSON(zone.outline).getBounds());
  const margin = zones.every((zone) => zone.outline) ? 12 : 60;
  map.fitBounds(bounds, { padding: [margin, margin], maxZoom: 17 });
  L.control.zoom({ zoomInTitle: element.dataset.zoomIn, zoomOutTitle: element.dataset.zoomOut }).addTo(map);
  L.control.scale({ imperial: false, position: "bottomright" }).addTo(map);
  for (const zone of zones) drawZone(map, zone, element.dataset.closed);

  const arrows = L.layerGroup().addTo(map);
  const drawArrows = () => {
    arrows.clearLayers();
    for (const move of moves) arrow(map, move).addTo(arrows);
  };
  map.on("zoomend", drawArrows);
  drawArrows();
}
