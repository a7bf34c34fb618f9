// Force chains. The segments before `data.firstPiece` are whole fibres, which are painted grey.

const numbers = unpack(data.numbers, Float32Array), fibreCount = numbers.length / 5;
const GREY = [150, 150, 150], TINTS = 16;
// A line cannot be thinner than a pixel, so it is made lighter instead.
const tintsOf = (colour) =>
  Array.from({ length: TINTS + 1 }, (_, k) => colour.map((part) => 255 - ((255 - part) * k) / TINTS));
const measures = {};
let measure = null, picked = -1;

function unpackMeasure({ kinds, strengths, bold, colours, ...rest }) {
  const own = {
    ...rest,
    kinds: unpack(kinds, Int8Array),
    strengths: unpack(strengths, Uint8Array),
    bold: unpack(bold, Uint8Array),
    colours: colours.map(rgb),
    tints: colours.map(rgb).map(tintsOf),
    boldFibres: new Uint8Array(fibreCount),
  };
  const strong = [], pale = [];
  own.kinds.forEach((kind, piece) => kind >= 0 && (own.bold[piece] ? strong : pale).push(piece));
  for (const piece of strong) own.boldFibres[owners[data.firstPiece + piece]] = 1;
  // At equal depth the first to be painted stays on top.
  strong.sort((a, b) => own.strengths[b] - own.strengths[a]);
  return { ...own, strong, pale };
}

const isBold = (fibre) => measure.boldFibres[fibre] === 1;

function paintRods(room, ratio) {
  const show = element("show").value, { kinds, strengths, colours, tints } = measure;
  const widest = Math.min(190 * room * measure.widest, 24 * ratio);
  const thinnest = Math.min(room * Math.min(Math.max(10 / fibreCount ** 0.35, 0.25), 1.8), 2 * ratio);
  const opacity = Math.min(Math.max(5 / fibreCount ** (data.flat ? 0.3 : 0.42), 0.1), 0.5);
  const pen = { width: thinnest, opacity, densest: 0.5, colour: GREY, shared: false, even: true };
  const stroke = (segment) => painter.stroke(seen, 2 * segment, 2 * segment + 1, owners[segment], pen);
  for (const piece of show === "strong" ? [] : measure.pale) {
    pen.colour = colours[kinds[piece]];
    stroke(data.firstPiece + piece);
  }
  Object.assign(pen, { colour: GREY, densest: Math.max(opacity, 0.25) });
  for (let segment = 0; show === "all" && segment < data.firstPiece; segment++) stroke(segment);
  pen.opacity = 1;
  for (const piece of measure.strong) {
    pen.width = Math.max((widest * strengths[piece]) / 255, thinnest);
    pen.colour = tints[kinds[piece]][Math.round(TINTS * Math.min(pen.width, 1))];
    stroke(data.firstPiece + piece);
  }
  if (picked >= 0) {
    painter.nearness.fill(-1);
    Object.assign(pen, { colour: INK, width: 2 * ratio });
    for (let segment = 0; segment < data.firstPiece; segment++) if (owners[segment] === picked) stroke(segment);
  }
  element("legend").style.setProperty("--widest", `${widest / ratio}px`);
}

function addKey(text, colour, height) {
  const key = document.createElement("span"), line = document.createElement("i");
  Object.assign(line.style, { background: colour, height });
  key.append(line, text);
  element("legend").append(key);
}

function chooseMeasure() {
  const name = element("measure").value;
  measure = measures[name] ??= unpackMeasure(data[name]);
  element("legend").replaceChildren();
  for (const [text, colour, strength] of measure.kind_keys) addKey(text, colour, strength ? "" : "2px");
  for (const [text, colour, strength] of measure.width_keys) {
    addKey(text, colour, `max(1px, ${strength} * var(--widest))`);
  }
  const [first, second] = data[name].colours;
  if (measure.pale_text) addKey(measure.pale_text, `linear-gradient(90deg, ${first}70 50%, ${second}70 0)`, "2px");
  addKey("carries nothing", "#ccc", "2px");
  if (data.walls.length) {
    addKey("fixed wall", "#222", "2px");
    addKey("moved wall", "repeating-linear-gradient(90deg, #222 0 5px, #fff 0 8px)", "2px");
  }
  pickRod(picked);
}

function describe(fibre) {
  const [stretch, bend, twist, tension, compression] = numbers.subarray(5 * fibre, 5 * fibre + 5);
  const total = stretch + bend + twist, short = (value) => String(+value.toPrecision(3));
  if (!total) return `Fibre ${nameOf(fibre)} carries nothing.`;
  const listed = (parts, write) => Object.entries(parts).filter(([, part]) => part > 0).map(write).join(", ");
  const split = listed({ stretch, bend, twist }, ([kind, part]) => `${kind} ${short((100 * part) / total)}%`);
  const forces = listed({ tension, compression }, ([kind, part]) => `${kind} ${short(part * data.forceUnit)}`);
  const holds = `Fibre ${nameOf(fibre)} holds ${short(100 * total)}% of the energy: ${split}.`;
  return `${holds} ${forces ? `Largest ${forces}.` : "No force acts along it."}`;
}

function pickRod(fibre) {
  picked = fibre;
  const title = measure.kind_keys.length ? `${measure.title}; ${data.units}.` : "";
  element("status").textContent = fibre < 0 ? `${data.caveat} ${title}`.trim() : describe(fibre);
  repaint();
}

element("measure").addEventListener("input", chooseMeasure);
element("show").addEventListener("input", repaint);
chooseMeasure();
reset();
