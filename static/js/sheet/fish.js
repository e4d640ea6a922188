// A fish on the phone, and the line that it becomes on the sheet.
export const setup = JSON.parse(document.getElementById("sheet-setup").textContent);
export const words = document.getElementById("sheet-words").dataset;

export const say = (sentence, values) => sentence.replace(/\{(\w+)\}/g, (_, name) => values[name]);
export const number = (text) => Number(String(text).normalize("NFKC").replace(",", ".").trim() || NaN);
export const total = (fish) => fish.reduce((sum, each) => sum + each.count, 0);
export const isMeasured = (fish) => number(fish.size) > 0;

// The next fish is most likely from the same place, and treated like the last of its kind.
export function nextFish(species, earlier) {
  const fate = earlier.findLast((fish) => fish.species === species)?.fate === "kept" ? "kept" : "released";
  const zone = earlier.at(-1)?.zone ?? "";
  return { species, zone, fate, size: "", count: 1, tagged: false, colour: "", tag: "", isChecked: false };
}

export function fishOf(line) {
  const counts = { kept: line.kept, released: line.released - line.dead, dead: line.dead };
  return Object.entries(counts).filter(([, count]) => count > 0).map(([fate, count]) => ({
    species: String(line.species),
    zone: String(line.zone ?? ""),
    size: line.size,
    fate,
    count,
    tagged: Boolean(line.tag_number),
    colour: line.tag_colour ?? "",
    tag: (line.tag_number ?? "").replace(/^\?$/, ""),
    isChecked: true,
  }));
}

export function lineOf(fish) {
  return {
    species: fish.species,
    zone: fish.zone,
    size: fish.size,
    kept: fish.fate === "kept" ? fish.count : 0,
    released: fish.fate === "kept" ? 0 : fish.count,
    dead: fish.fate === "dead" ? fish.count : 0,
    tag_colour: fish.tagged ? fish.colour : "",
    tag_number: fish.tagged ? fish.tag.trim() || "?" : "",
  };
}

// Null for a usual length. Otherwise the length that was probably meant, if a slipped zero explains it.
export function doubtAbout(fish) {
  const [least, most] = setup.species[fish.species]?.usual ?? [];
  const isUsual = (length) => length >= (least ?? 0) && length <= (most ?? setup.most.length);
  const length = number(fish.size);
  if (!isMeasured(fish) || isUsual(length) || fish.isChecked) return null;
  return { meant: [length * 10, length / 10].map((each) => Number(each.toFixed(2))).find(isUsual), canStand: length <= setup.most.length };
}

export function nameOf(fish) {
  const name = setup.species[fish.species]?.name ?? "?";
  return fish.count > 1 ? `${name} × ${fish.count}` : name;
}

export function detailsOf(fish) {
  const tag = fish.tagged && [words.tag, setup.colours[fish.colour], fish.tag].filter(Boolean).join(" ");
  return [fish.size && `${fish.size} ${setup.unit}`, words[fish.fate], setup.zones[fish.zone], tag].filter(Boolean).join(" · ");
}

export function catchText({ fish, didNotFish }) {
  if (didNotFish) return words.didNotFish;
  const kinds = [...new Set(fish.map((each) => each.species))];
  const count = (species) => total(fish.filter((each) => each.species === species));
  return kinds.map((species) => `${setup.species[species]?.name ?? "?"} ${count(species)}`).join(", ") || words.nothing;
}
