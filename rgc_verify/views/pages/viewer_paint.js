// Paints rods into pixels with a depth buffer, so that it needs no graphics card.
"use strict";

const HIDDEN = 0, FAINT = 1, BOLD = 2;
const INK = [34, 34, 34];

class Painter {
  constructor(width, height) {
    this.width = width;
    this.height = height;
    this.image = new ImageData(width, height);
    this.nearness = new Float32Array(width * height);
    this.rodAt = new Int32Array(width * height);
    this.veil = new Float32Array(width * height);
  }

  clear() {
    this.image.data.fill(255);
    this.nearness.fill(-1);
    this.rodAt.fill(-1);
    this.veil.fill(0);
  }

  // From point p to point q of `seen`, which holds x, y and nearness. It steps along the longer
  // direction and fills a run across it. A pen that is not opaque stops at `pen.densest`, and
  // one that is `even` has the same width at any depth, and makes no dot of a short piece.
  stroke(seen, p, q, rod, pen) {
    const { width, height, nearness, rodAt, veil } = this, pixels = this.image.data;
    p *= 3;
    q *= 3;
    const steep = +(Math.abs(seen[q + 1] - seen[p + 1]) > Math.abs(seen[q] - seen[p]));
    if (seen[q + steep] < seen[p + steep]) [p, q] = [q, p];
    const u0 = seen[p + steep], v0 = seen[p + 1 - steep], z0 = seen[p + 2];
    const span = Math.max(seen[q + steep] - u0, 1e-6);
    const slope = (seen[q + 1 - steep] - v0) / span, rise = (seen[q + 2] - z0) / span;
    const uEnd = steep ? height : width, vEnd = steep ? width : height;
    const uStride = steep ? width : 1, vStride = steep ? 1 : width;
    const spread = 0.5 * pen.width * Math.sqrt(1 + slope * slope);
    const cap = pen.even ? 0 : Math.max(pen.width - span, 0) / 2; // seen end on, a rod is still a dot
    const last = Math.min(Math.floor(u0 + span + cap), uEnd - 1);
    const { opacity, densest, shared, even } = pen, opaque = opacity === 1;
    for (let u = Math.max(Math.floor(u0 - cap), 0); u <= last; u++) {
      const along = Math.min(Math.max(u + 0.5 - u0, 0), span);
      const middle = v0 + slope * along, z = z0 + rise * along;
      const reach = Math.max(even ? spread : spread * (0.65 + 0.6 * z), 0.5);
      const fog = (even ? 0.45 : 0.7) * (1 - z) * Math.sqrt(Math.max(1 - z, 0));
      const top = Math.min(Math.floor(middle + reach - 0.5), vEnd - 1);
      for (let v = Math.max(Math.ceil(middle - reach - 0.5), 0); v <= top; v++) {
        const at = u * uStride + v * vStride;
        if (z <= nearness[at]) continue;
        const off = (v + 0.5 - middle) / reach;
        const inked = shared && (reach < 2 || off * off > 0.3);
        const colour = inked ? INK : pen.colour;
        let share = 1, light = 1;
        if (opaque) {
          nearness[at] = z;
          rodAt[at] = rod;
          light = 1 - 0.45 * off * off;
        } else {
          if (rodAt[at] < 0) rodAt[at] = rod;
          share = Math.min(opacity, (nearness[at] < 0 ? densest : 0.4 * densest) - veil[at]);
          if (share <= 0) continue;
          veil[at] += share;
        }
        const haze = inked ? 0.3 * fog : fog;
        for (let k = 0; k < 3; k++) {
          const value = colour[k] * light * (1 - haze) + 255 * haze;
          pixels[4 * at + k] += share * (value - pixels[4 * at + k]);
        }
      }
    }
  }
}

// Ticks at round numbers from `low` to `high`, about `count` of them.
function ticksBetween(low, high, count) {
  const rough = (high - low) / count, decade = 10 ** Math.floor(Math.log10(rough));
  const step = decade * ([1, 2, 5].find((each) => each * decade >= rough) ?? 10);
  const first = Math.ceil(low / step - 1e-9);
  const ticks = Array.from({ length: count + 1 }, (_, k) => (first + k) * step);
  return ticks.filter((tick) => tick <= high + 1e-9 * step);
}

// The edges of the box, with a scale along the lowest or leftmost edge in each direction.
function drawBox(context, place, { half, centre, unit, flat }, ratio) {
  context.lineWidth = 0.7 * ratio;
  context.strokeStyle = "#7779";
  context.fillStyle = "#222";
  context.font = `${12 * ratio}px system-ui, sans-serif`;
  context.textAlign = "center";
  context.textBaseline = "middle";
  const [x0, y0] = place([0, 0, 0]);
  for (let axis = 0; axis < (flat ? 2 : 3); axis++) {
    const edges = [[1, 1], [1, -1], [-1, 1], [-1, -1]].map(([a, b]) => (along) => {
      const signs = [along, a, b];
      return place(half.map((size, k) => (flat && k === 2 ? 0 : size * signs[(k - axis + 3) % 3])));
    });
    context.beginPath();
    for (const edge of edges) {
      context.moveTo(...edge(-1));
      context.lineTo(...edge(1));
    }
    context.stroke();

    const [dx, dy] = [0, 1].map((k) => edges[0](1)[k] - edges[0](-1)[k]);
    const length = Math.hypot(dx, dy);
    if (length < 30 * ratio) continue;
    const side = (Math.abs(dy) > 3 * Math.abs(dx) ? Math.sign(dy) : Math.sign(dx)) / length;
    const out = [-dy * side, dx * side];
    const outwards = (edge) => (edge(0)[0] - x0) * out[0] + (edge(0)[1] - y0) * out[1];
    const ruler = edges.reduce((a, b) => (outwards(b) > outwards(a) ? b : a));
    const write = (text, along, gap) => {
      const [x, y] = ruler(along), room = gap * ratio + context.measureText(text).width / 2;
      context.fillText(text, x + out[0] * room, y + out[1] * (gap + 6) * ratio);
    };
    // Far from the origin, ticks would need too many digits, so they count from the centre.
    const reach = half[axis] * unit, origin = Math.abs(centre[axis]) > 1e3 * reach ? centre[axis] : 0;
    const middle = centre[axis] - origin;
    const count = Math.min(Math.max(Math.round(length / (55 * ratio)), 2), 40);
    for (const tick of ticksBetween(middle - reach, middle + reach, count)) {
      write(String(+tick.toPrecision(6)), (tick - middle) / reach, 5);
    }
    write("xyz"[axis] + (origin ? ` ${origin > 0 ? "-" : "+"} ${Math.abs(origin)}` : ""), 0, 24);
  }
}

// The fixed and the moved wall, and the arrows of a load.
function drawLoad(context, place, { walls = [], arrows = [], flat }, ratio) {
  const trace = (corners) => {
    context.beginPath();
    for (const corner of corners) context.lineTo(...corner);
    if (corners.length > 2) context.closePath();
    context.fill();
    context.stroke();
  };
  Object.assign(context, { strokeStyle: "#222", fillStyle: "#2222220c", lineWidth: (flat ? 2 : 1.2) * ratio });
  walls.forEach((corners, moved) => {
    context.setLineDash(moved ? [8 * ratio, 5 * ratio] : []);
    trace(corners.map(place));
  });
  context.setLineDash([]);
  Object.assign(context, { fillStyle: "#222", lineWidth: 1.5 * ratio });
  for (const [[x0, y0], [x, y]] of arrows.map((ends) => ends.map(place))) {
    const back = Math.atan2(y0 - y, x0 - x), size = Math.min(8 * ratio, Math.hypot(x - x0, y - y0));
    const barb = (turn) => [x + size * Math.cos(back + turn), y + size * Math.sin(back + turn)];
    trace([[x0, y0], [x, y]]);
    trace([[x, y], barb(0.35), barb(-0.35)]);
  }
}
