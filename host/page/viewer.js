// Draws the report's pictures with a depth buffer of its own, so it needs no graphics driver and prints as it shows.
"use strict";

const WIDTH = 1500;
const LEGEND = 110;
const BANDS = [
  [49, 54, 149], [62, 104, 175], [98, 153, 199], [144, 195, 221], [189, 226, 238], [229, 245, 239],
  [255, 248, 180], [254, 218, 137], [253, 174, 97], [245, 119, 72], [221, 61, 45], [165, 0, 38],
];

function words(text) {
  return new Uint16Array(Uint8Array.from(atob(text), (letter) => letter.charCodeAt(0)).buffer);
}

function unpack({ low, high, levels }, origin = 0) {
  return Float32Array.from(words(levels), (level) => low - origin + ((high - low) * level) / 65535);
}

function load(id) {
  const data = JSON.parse(document.getElementById(id).textContent);
  const centre = data.points.map(({ low, high }) => (low + high) / 2);
  const spans = data.points.map(({ low, high }) => high - low).sort((a, b) => b - a);
  const furthest = Math.max(...[data.moves, ...data.frames].flat().flatMap(({ low, high }) => [-low, high]));
  const wanted = (0.04 * (spans[1] > 0 ? Math.min(spans[0], 3 * spans[1]) : spans[0])) / furthest;
  const decade = 10 ** Math.floor(Math.log10(wanted));
  return {
    ...data,
    centre,
    size: spans[0],
    magnification: furthest > 0 ? Math.max(1, decade * [5, 2, 1].find((step) => step * decade <= wanted * 1.001)) : 0,
    points: data.points.map((axis, i) => unpack(axis, centre[i])),
    moves: data.moves.map((axis) => unpack(axis)),
    frames: data.frames.map((frame) => frame.map((axis) => unpack(axis))),
    triangles: words(data.triangles),
    lines: words(data.lines),
    fields: data.fields.map((field) => ({ ...field, values: unpack(field) })),
  };
}

// Across the page, up it, and toward the eye.
function axesOf({ yaw, pitch }) {
  const [c, s] = [Math.cos(yaw), Math.sin(yaw)];
  return [
    [c, -s, 0],
    [s * Math.sin(pitch), c * Math.sin(pitch), Math.cos(pitch)],
    [-s * Math.cos(pitch), -c * Math.cos(pitch), Math.sin(pitch)],
  ];
}

function project(picture, view, moves) {
  const moved = picture.points.map((axis, k) => axis.map((at, i) => at + view.magnification * moves[k][i]));
  return axesOf(view).map(([x, y, z]) => moved[0].map((_, i) => x * moved[0][i] + y * moved[1][i] + z * moved[2][i]));
}

function bounds(values) {
  return values.reduce(([low, high], value) => [Math.min(low, value), Math.max(high, value)], [Infinity, -Infinity]);
}

class Raster {
  constructor(height, [x, y, z], field) {
    Object.assign(this, { height, x, y, z, field });
    this.image = new ImageData(WIDTH, height);
    this.depth = new Float32Array(WIDTH * height).fill(-Infinity);
  }

  put(pixel, depth, value, light) {
    if (depth < this.depth[pixel]) return;
    const { low, high } = this.field;
    const band = Math.floor((BANDS.length * (value - low)) / (high - low || 1));
    const colour = BANDS[Math.max(0, Math.min(BANDS.length - 1, band))];
    this.depth[pixel] = depth;
    for (let k = 0; k < 3; ++k) this.image.data[4 * pixel + k] = light * colour[k];
    this.image.data[4 * pixel + 3] = 255;
  }

  triangle(a, b, c, edges) {
    const { x, y, z } = this;
    const { values } = this.field;
    const [ux, uy, uz, vx, vy, vz] = [x[b] - x[a], y[b] - y[a], z[b] - z[a], x[c] - x[a], y[c] - y[a], z[c] - z[a]];
    const area = ux * vy - uy * vx;
    if (Math.abs(area) < 1e-6) return;
    const light = 0.62 + (0.38 * Math.abs(area)) / Math.hypot(area, uy * vz - uz * vy, uz * vx - ux * vz);
    const wide = edges && Math.abs(area) > 60 ? 0.6 / Math.abs(area) : -1;
    const [nearBc, nearAb] = [wide * Math.hypot(vx - ux, vy - uy), wide * Math.hypot(ux, uy)];
    const right = Math.min(WIDTH - 1, Math.max(x[a], x[b], x[c]));
    const bottom = Math.min(this.height - 1, Math.max(y[a], y[b], y[c]));
    for (let j = Math.max(0, Math.ceil(Math.min(y[a], y[b], y[c]))); j <= bottom; ++j) {
      for (let i = Math.max(0, Math.ceil(Math.min(x[a], x[b], x[c]))); i <= right; ++i) {
        const toB = ((i - x[a]) * vy - (j - y[a]) * vx) / area;
        const toC = (ux * (j - y[a]) - uy * (i - x[a])) / area;
        const toA = 1 - toB - toC;
        if (toA < -1e-4 || toB < -1e-4 || toC < -1e-4) continue;
        const value = toA * values[a] + toB * values[b] + toC * values[c];
        this.put(j * WIDTH + i, z[a] + toB * uz + toC * vz, value, toA < nearBc || toC < nearAb ? 0.8 * light : light);
      }
    }
  }

  line(a, b, coloured) {
    const steps = Math.min(Math.ceil(Math.hypot(this.x[b] - this.x[a], this.y[b] - this.y[a])), 20000) || 1;
    const width = coloured ? 7 : 2;
    for (let step = 0; step <= steps; ++step) {
      const along = (values) => values[a] + ((values[b] - values[a]) * step) / steps;
      for (let dot = 0; dot < width * width; ++dot) {
        const i = Math.round(along(this.x) + (dot % width) - width / 2);
        const j = Math.round(along(this.y) + Math.floor(dot / width) - width / 2);
        if (i < 0 || i >= WIDTH || j < 0 || j >= this.height) continue;
        this.put(j * WIDTH + i, along(this.z) + 5, along(this.field.values), coloured ? 0.9 : 0.15);
      }
    }
  }
}

function drawLegend(pen, top, field, magnification) {
  const [left, step] = [330, 70];
  pen.textAlign = "center";
  BANDS.forEach((colour, band) => {
    pen.fillStyle = `rgb(${colour})`;
    pen.fillRect(left + band * step, top + 42, step, 24);
  });
  pen.fillStyle = "#1c1c1c";
  const digits = Math.max(0, Math.min(9, 2 - Math.floor(Math.log10(field.high - field.low || 1))));
  for (let band = 0; band <= BANDS.length; band += 2) {
    const value = field.low + ((field.high - field.low) * band) / BANDS.length;
    pen.fillText(Number(value.toFixed(digits)), left + band * step, top + 84);
  }
  const scale = magnification > 0 ? `; movements drawn ${Number(magnification.toPrecision(3))} times as large` : "";
  pen.fillText(field.name + scale, WIDTH / 2, top + 22);
}

function fieldOfFrame(picture, frame) {
  const sizes = ([x, y, z]) => x.map((_, i) => 1000 * Math.hypot(x[i], y[i], z[i]));
  picture.furthest ??= Math.max(...picture.frames.map((moves) => bounds(sizes(moves))[1]));
  const name = `displacement at ${Number(picture.times[frame].toPrecision(3))} s, mm`;
  return { name, low: 0, high: picture.furthest, values: sizes(picture.frames[frame]) };
}

function addPlayer(row, add, picture, view, redraw) {
  const last = picture.frames.length - 1;
  const time = add("time", "input", { type: "range", min: 0, max: last, value: last }, (control) => (view.frame = control.valueAsNumber));
  const button = row.appendChild(Object.assign(document.createElement("button"), { textContent: "play" }));
  let timer = null;
  button.addEventListener("click", () => {
    clearInterval(timer);
    const advance = () => {
      time.value = view.frame = (view.frame + 1) % (last + 1);
      redraw();
    };
    timer = timer === null ? setInterval(advance, 100) : null;
    button.textContent = timer === null ? "play" : "pause";
  });
}

function draw(canvas, picture, view) {
  const moves = picture.frames[view.frame] ?? picture.moves;
  const seen = project(picture, view, moves);
  // An animation keeps one view, which holds its first frame and its last.
  const ends = picture.frames.length > 0 ? [picture.frames[0], picture.moves].map((end) => project(picture, view, end)) : [seen];
  const [[left, right], [low, high]] = [0, 1].map((k) => bounds(ends.flatMap((end) => bounds(end[k]))));
  const height = picture.flat ? Math.round(Math.min(900, Math.max(200, (WIDTH * (high - low)) / (right - left || 1)))) : 900;
  const scale = view.zoom * Math.min((WIDTH - 20) / (right - left), (height - 20) / (high - low), 1e4 / picture.size);
  const across = (at) => WIDTH / 2 + view.zoom * view.pan[0] + scale * (at - (left + right) / 2);
  const down = (at) => height / 2 + view.zoom * view.pan[1] - scale * (at - (low + high) / 2);
  const field = picture.frames.length > 0 ? fieldOfFrame(picture, view.frame) : picture.fields[view.field];
  const raster = new Raster(height, [seen[0].map(across), seen[1].map(down), seen[2].map((at) => scale * at)], field);

  const { triangles, lines } = picture;
  const end = triangles.length - (view.ground ? 0 : 3 * picture.ground);
  for (let t = 0; t < end; t += 3) raster.triangle(triangles[t], triangles[t + 1], triangles[t + 2], !picture.thinned);
  for (let l = 0; l < lines.length; l += 2) raster.line(lines[l], lines[l + 1], triangles.length === 0);

  [canvas.width, canvas.height] = [WIDTH, height + LEGEND];
  const pen = canvas.getContext("2d");
  pen.putImageData(raster.image, 0, 0);
  Object.assign(pen, { font: "22px sans-serif", textBaseline: "middle", strokeStyle: "white", lineWidth: 4 });
  drawLegend(pen, height, field, view.magnification);
  for (const [[x, , z], text] of view.labels ? picture.labels : []) {
    const place = [across(x - picture.centre[0]), down(z - picture.centre[2])];
    pen.strokeText(text, ...place);
    pen.fillText(text, ...place);
  }
}

function addControls(canvas, picture, view, redraw) {
  const row = Object.assign(document.createElement("div"), { className: "controls" });
  const add = (name, tag, properties, use) => {
    const control = Object.assign(document.createElement(tag), properties);
    control.addEventListener("input", () => {
      use(control);
      redraw();
    });
    row.appendChild(document.createElement("label")).append(`${name} `, control);
    return control;
  };
  if (picture.frames.length > 0) {
    addPlayer(row, add, picture, view, redraw);
  } else {
    const menu = add("colour", "select", {}, (control) => (view.field = control.selectedIndex));
    menu.append(...picture.fields.map(({ name }, i) => new Option(name, i, false, i === view.field)));
  }
  const slider = (max, value) => ({ type: "range", min: 0, max, step: 0.1, value });
  if (picture.magnification > 0) {
    add("movement", "input", slider(4, 1), (control) => (view.magnification = control.value * picture.magnification));
  }
  add("zoom", "input", slider(5, 0), (control) => (view.zoom = 2 ** control.value));
  if (picture.ground > 0) {
    add("ground", "input", { type: "checkbox", checked: true }, (control) => (view.ground = control.checked));
  }
  canvas.after(row);
}

function show(figure) {
  const picture = load(figure.dataset.picture);
  const canvas = figure.querySelector("canvas");
  const view = {
    yaw: picture.flat ? 0 : 0.95,
    pitch: picture.flat ? 0 : 0.42,
    zoom: 1,
    pan: [0, 0],
    ground: true,
    frame: picture.frames.length - 1,
    magnification: picture.magnification,
    labels: "labels" in figure.dataset,
    field: Math.max(0, picture.fields.findIndex(({ name }) => name.startsWith(figure.dataset.field))),
  };
  const redraw = () => draw(canvas, picture, view);
  addControls(canvas, picture, view, redraw);
  if (!picture.flat) canvas.className = "turns";
  canvas.addEventListener("pointermove", ({ buttons, shiftKey, movementX, movementY }) => {
    if (buttons === 0) return;
    if (shiftKey || picture.flat) {
      const pixels = WIDTH / canvas.clientWidth / view.zoom;
      view.pan = [view.pan[0] + pixels * movementX, view.pan[1] + pixels * movementY];
    } else {
      view.yaw += movementX / 150;
      view.pitch = Math.max(-1.57, Math.min(1.57, view.pitch + movementY / 150));
    }
    redraw();
  });
  redraw();
}

document.querySelectorAll("figure[data-picture]").forEach(show);
