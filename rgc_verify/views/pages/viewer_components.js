// Rods coloured by rigid component.

const [pairs, labels, memberships] = [data.pairs, data.labels, data.memberships]
  .map((text) => unpack(text, Int32Array));
const colours = unpack(data.colours, Uint8Array), bold = unpack(data.bold, Uint8Array);
const palette = data.palette.map(rgb);
palette[0] = [138, 138, 138]; // lone rods are seen through

function eachMembership(visit) {
  for (let k = 0; k < memberships.length; k += 2) visit(memberships[k], memberships[k + 1]);
}

const sizes = new Int32Array(colours.length), timesHeld = new Int32Array(labels.length);
eachMembership((rod, component) => {
  sizes[component]++;
  timesHeld[rod]++;
});

const styles = new Uint8Array(labels.length), shades = new Uint8Array(labels.length);
let boldRods = 0, faintRods = 0;

const isBold = (rod) => styles[rod] === BOLD;

function paintRods(room, ratio) {
  const thickness = Math.min(room * Math.min(30 / labels.length ** (data.flat ? 0.4 : 0.33), 6), 12 * ratio);
  const opacity = Math.min(Math.max(5 / (faintRods + boldRods) ** 0.42, 0.12), 0.8);
  const densest = boldRods ? Math.max(opacity, 0.35) : 0.9;
  for (const style of [BOLD, FAINT]) {
    const pen = style === BOLD
      ? { width: thickness, opacity: 1, densest, colour: INK, shared: false }
      : { width: 0.55 * thickness, opacity, densest, colour: INK, shared: false };
    for (let segment = 0; segment < owners.length; segment++) {
      const rod = owners[segment];
      if (styles[rod] !== style) continue;
      pen.colour = palette[shades[rod]];
      pen.shared = timesHeld[rod] > 1;
      painter.stroke(seen, pairs[2 * segment], pairs[2 * segment + 1], rod, pen);
    }
  }
}

// Applies the menu and the picked component, and says what is shown.
function choose(prefix = "") {
  const show = element("show").value, typed = element("component").value;
  const picked = typed !== "" && sizes[+typed] ? +typed : null;
  labels.forEach((component, rod) => {
    const lone = sizes[component] === 1, large = bold[component];
    const hidden = (show === "rigid" && lone) || (show === "large" && !large);
    const opaque = picked === null && (large || (data.flat && !lone));
    styles[rod] = hidden ? HIDDEN : opaque ? BOLD : FAINT;
    shades[rod] = picked === null ? colours[component] : 0;
  });
  eachMembership((rod, component) => {
    if (component === picked) [styles[rod], shades[rod]] = [BOLD, colours[component]];
  });
  [boldRods, faintRods] = [BOLD, FAINT].map((style) => styles.reduce((n, s) => n + (s === style), 0));
  let text = `Showing ${counted(boldRods + faintRods, "rod")}.`;
  if (picked !== null) text = `Component ${picked} has ${counted(sizes[picked], "rod")}.`;
  else if (typed !== "") text = `There is no component ${typed}. ${text}`;
  element("status").textContent = prefix + text;
  repaint();
}

function pick(component, prefix) {
  element("component").value = component;
  choose(prefix);
}

// Another click on a hinge picks its next component.
function pickRod(rod) {
  if (rod < 0) return pick("");
  const own = [];
  eachMembership((member, component) => member === rod && own.push(component));
  const now = own.findIndex((component) => String(component) === element("component").value);
  const where = `component${own.length > 1 ? "s" : ""} ${own.join(", ")}`;
  const next = now < 0 ? labels[rod] : own[(now + 1) % own.length];
  pick(next, `Rod ${nameOf(rod)} is in ${where}. `);
}

element("largest").addEventListener("click", () => {
  pick(sizes.reduce((best, size, k) => (size > sizes[best] ? k : best), 0));
});
for (const id of ["show", "component"]) element(id).addEventListener("input", () => choose());
element("component").max = sizes.length - 1;
element("hinges").hidden = memberships.length === 2 * labels.length;
reset();
