// The camera and the controls of the pages that viewer.py writes. The script that follows says what
// is shown: it defines paintRods, isBold and pickRod, and then calls reset.

const element = (id) => document.getElementById(id);
const data = JSON.parse(element("data").textContent);
const canvas = element("view"), context = canvas.getContext("2d");

function unpack(text, Kind) {
  const letters = atob(text), bytes = new Uint8Array(letters.length);
  for (let k = 0; k < bytes.length; k++) bytes[k] = letters.charCodeAt(k);
  return new Kind(bytes.buffer);
}

const points = data.rounded
  ? Float32Array.from(unpack(data.points, Int16Array)).map((steps) => steps / data.rounded)
  : unpack(data.points, Float32Array);
const seen = new Float32Array(points.length), owners = unpack(data.owners, Int32Array);
const rgb = (hex) => [1, 3, 5].map((k) => parseInt(hex.slice(k, k + 2), 16));
const nameOf = (rod) => data.names?.[rod] ?? rod;

const camera = {};
let painter = null, pending = false;

// Rows that take a point to pixels right, pixels down, and nearness from 0 to 1.
function projection() {
  const { azimuth, elevation, zoom } = camera, { width, height } = canvas;
  const [sa, ca] = [Math.sin(azimuth), Math.cos(azimuth)];
  const [se, ce] = [Math.sin(elevation), Math.cos(elevation)];
  const margin = 70 * pixelRatio(), spare = data.arrows ? 0.1 : 0;
  const fit = (side, half) => Math.max(side - margin, 1) / (2 * (half + spare));
  const scale = zoom * (data.flat
    ? Math.min(fit(width, data.half[0]), fit(height, data.half[1]))
    : fit(Math.min(width, height), 0.9 * Math.hypot(...data.half)));
  const near = [ce * ca, ce * sa, se];
  const depth = 2 * near.reduce((sum, part, k) => sum + Math.abs(part) * data.half[k], 0);
  return [
    [-sa * scale, ca * scale, 0, width / 2 + camera.x * zoom * pixelRatio()],
    [se * ca * scale, se * sa * scale, -ce * scale, height / 2 + camera.y * zoom * pixelRatio()],
    data.flat ? [0, 0, 0, 0.9] : [...near.map((part) => part / depth), 0.5],
  ];
}

// Few rods are painted finer than the screen, which smooths them.
const pixelRatio = () => (owners.length > 20000 ? 1 : 2);

function paint() {
  pending = false;
  const ratio = pixelRatio();
  const [width, height] = [canvas.clientWidth, canvas.clientHeight].map((n) => ratio * (n || 1));
  if (painter?.width !== width || painter.height !== height) {
    Object.assign(canvas, { width, height });
    painter = new Painter(width, height);
  }
  const rows = projection();
  rows.forEach(([a, b, c, d], k) => {
    for (let p = 0; p < points.length; p += 3) {
      seen[p + k] = a * points[p] + b * points[p + 1] + c * points[p + 2] + d;
    }
  });
  painter.clear();
  paintRods((Math.min(width, height) / 500) * camera.zoom ** 0.7, ratio);
  context.putImageData(painter.image, 0, 0);
  const place = ([x, y, z]) => rows.slice(0, 2).map(([a, b, c, d]) => a * x + b * y + c * z + d);
  drawBox(context, place, data, ratio);
  drawLoad(context, place, data, ratio);
}

function repaint() {
  if (!pending) requestAnimationFrame(paint);
  pending = true;
}

const counted = (count, noun) => `${count.toLocaleString("en")} ${noun}${count === 1 ? "" : "s"}`;

// The rod nearest to a click, within a fingertip.
function pickAt(x, y) {
  const ratio = pixelRatio(), reach = 8 * ratio;
  let rod = -1, best = Infinity;
  for (let dy = -reach; dy <= reach; dy++) {
    for (let dx = -reach; dx <= reach; dx++) {
      const column = Math.floor(x * ratio) + dx, row = Math.floor(y * ratio) + dy;
      const found = column >= 0 && column < painter.width ? painter.rodAt[row * painter.width + column] : -1;
      const distance = Math.hypot(dx, dy) + (isBold(found) ? 0 : 3 * ratio);
      if (found >= 0 && distance < best) [rod, best] = [found, distance];
    }
  }
  pickRod(rod);
}

function drag(dx, dy, moving) {
  if (moving || data.flat) {
    camera.x += dx / camera.zoom;
    camera.y += dy / camera.zoom;
  } else {
    camera.azimuth -= dx / 150;
    camera.elevation = Math.min(Math.max(camera.elevation + dy / 150, -Math.PI / 2), Math.PI / 2);
  }
  repaint();
}

function zoomBy(factor) {
  camera.zoom = Math.min(Math.max(camera.zoom * factor, 0.25), 1000);
  repaint();
}

function reset() {
  const [azimuth, elevation] = data.flat ? [-Math.PI / 2, Math.PI / 2] : data.view;
  Object.assign(camera, { azimuth, elevation, zoom: 1, x: 0, y: 0 });
  element("show").value = "all";
  pickRod(-1);
}

const fingers = new Map();
let travelled = 0;
canvas.addEventListener("pointerdown", (event) => {
  canvas.setPointerCapture(event.pointerId);
  travelled = fingers.size ? Infinity : 0;
  fingers.set(event.pointerId, [event.clientX, event.clientY]);
});
canvas.addEventListener("pointermove", (event) => {
  const before = fingers.get(event.pointerId), now = [event.clientX, event.clientY];
  if (!before) return;
  const other = [...fingers.values()].find((finger) => finger !== before);
  const apart = (a, b) => Math.hypot(a[0] - b[0], a[1] - b[1]);
  fingers.set(event.pointerId, now);
  travelled += apart(now, before);
  if (other) zoomBy((apart(now, other) + 1) / (apart(before, other) + 1));
  const [dx, dy] = [0, 1].map((k) => (now[k] - before[k]) / fingers.size);
  drag(dx, dy, event.shiftKey || other);
});
canvas.addEventListener("pointerup", (event) => {
  if (fingers.delete(event.pointerId) && travelled < 5) pickAt(event.offsetX, event.offsetY);
});
canvas.addEventListener("pointercancel", (event) => fingers.delete(event.pointerId));
canvas.addEventListener("wheel", (event) => {
  event.preventDefault();
  zoomBy(Math.exp(-event.deltaY * (event.deltaMode ? 0.05 : 0.002)));
}, { passive: false });

const closer = () => zoomBy(1.25), further = () => zoomBy(0.8);
const ARROWS = { ArrowLeft: [-20, 0], ArrowRight: [20, 0], ArrowUp: [0, -20], ArrowDown: [0, 20] };
const KEYS = { "+": closer, "=": closer, "-": further, 0: reset, Escape: () => pickRod(-1) };
document.addEventListener("keydown", (event) => {
  if (event.ctrlKey || event.metaKey || event.altKey || event.target.matches("input, select")) return;
  if (event.key in ARROWS) drag(...ARROWS[event.key], event.shiftKey);
  else if (event.key in KEYS) KEYS[event.key]();
  else return;
  event.preventDefault();
});

for (const [id, action] of Object.entries({ closer, further, reset })) {
  element(id).addEventListener("click", action);
}
new ResizeObserver(repaint).observe(canvas);
