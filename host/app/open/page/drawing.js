// The section, to scale.
import { svg } from "./dom.js";
import { say } from "./words.js";

const TINTS = [
  "#ecdfbd",
  "#d8cfbc",
  "#dfcb98",
  "#c9cdb4",
  "#e3cdbd",
  "#c8b89b",
  "#d3ddc9",
  "#d8bda6",
  "#bfc6c9",
];
const BANDS = ["#f3f0e4", "#dbe6d4", "#b4d8cc", "#84c1cb", "#5aa0c8", "#4678b7", "#5a4b9d", "#8a2f7c"];
const [INK, WATER, RUST, PURPLE] = ["#1d2329", "#0b6bab", "#a83200", "#6b3fa0"];

/** From metres to pixels. */
export class Frame {
  /** @param {[Point, Point]} box @param {number} width @param {number} height */
  constructor([low, high], width, height) {
    this.width = width;
    this.height = height;
    this.scale = Math.min(width / (high[0] - low[0]), height / (high[1] - low[1]));
    this.middle = [(low[0] + high[0]) / 2, (low[1] + high[1]) / 2];
  }

  /** @param {Point} point @returns {Point} */
  at([x, y]) {
    return [
      this.width / 2 + this.scale * (x - this.middle[0]),
      this.height / 2 - this.scale * (y - this.middle[1]),
    ];
  }

  /** @param {Point[]} points */
  trace(points) {
    return traced(points.map((point) => this.at(point)));
  }
}

/** @param {number[][]} pixels */
const traced = (pixels) =>
  pixels.map(([x, y], i) => `${i ? "L" : "M"}${x.toFixed(1)} ${y.toFixed(1)}`).join("");

/** @param {string} d @param {string} stroke @param {Attributes} more */
const line = (d, stroke, more = {}) =>
  svg("path", { d, stroke, fill: "none", "stroke-linejoin": "round", ...more });

/** @param {Point} at @param {string} words @param {string} anchor @param {string} [kind] */
const label = ([x, y], words, anchor = "middle", kind) =>
  svg("text", { x: x.toFixed(1), y: (y + 4).toFixed(1), "text-anchor": anchor, class: kind }, words);

/** @param {Point} tail @param {Point} tip */
function arrow(tail, tip) {
  const angle = Math.atan2(tail[1] - tip[1], tail[0] - tip[0]);
  const barb = (/** @type {number} */ turn) =>
    /** @type {Point} */ ([tip[0] + 7 * Math.cos(angle + turn), tip[1] + 7 * Math.sin(angle + turn)]);
  return traced([tail, tip]) + traced([barb(0.4), tip, barb(-0.4)]);
}

/** @param {Point[]} pixels @param {number} x */
function levelAt(pixels, x) {
  const next = pixels.findIndex((point) => point[0] >= x);
  if (next <= 0) return pixels[next === 0 ? 0 : pixels.length - 1][1];
  const [[x0, y0], [x1, y1]] = pixels.slice(next - 1);
  return y0 + ((y1 - y0) * (x - x0)) / (x1 - x0);
}

/** @param {Sketch} sketch @param {number} metres */
const figure = (sketch, metres) => String(Number((metres / sketch.unit[1]).toFixed(2)));

/** In pixels. @param {Sketch} sketch @param {Frame} frame */
const rockLevel = (sketch, frame) =>
  sketch.rock === undefined ? frame.height : frame.at([0, sketch.rock])[1];

/** @param {Sketch} sketch @param {Frame} frame */
function ground(sketch, frame) {
  const names = [...new Set(sketch.soils.map(({ name }) => name))].sort();
  const tint = (/** @type {string} */ name) => TINTS[names.indexOf(name) % TINTS.length];
  const rock = rockLevel(sketch, frame);
  return {
    fills: [
      svg("rect", {
        x: 0,
        y: rock,
        width: frame.width,
        height: Math.max(frame.height - rock, 0),
        fill: "#d5d8db",
      }),
      ...sketch.soils.map(({ name, points }) =>
        line(`${frame.trace(points)}z`, tint(name), { fill: tint(name) }),
      ),
      ...sketch.surfaces.map((points) => line(frame.trace(points), "#6b5a2e", { "stroke-width": 1.5 })),
    ],
    legend: names.flatMap((name, i) => {
      const y = frame.height - 14 - 18 * (names.length - 1 - i);
      return [
        svg("rect", {
          x: frame.width - 24,
          y: y - 6,
          width: 13,
          height: 13,
          rx: 2,
          fill: tint(name),
          stroke: "#666",
          class: "legend",
        }),
        label(
          [frame.width - 30, y],
          `${name}: ${sketch.soils.find((soil) => soil.name === name)?.words}`,
          "end",
        ),
      ];
    }),
  };
}

/** @param {Sketch} sketch @param {Frame} frame */
function water(sketch, frame) {
  if (sketch.water.length === 0) return [];
  const pixels = sketch.water.map((point) => frame.at(point));
  const table = traced([[-1e4, pixels[0][1]], ...pixels, [1e4, pixels[pixels.length - 1][1]]]);
  return [
    line(`${table}V${rockLevel(sketch, frame)}H-1e4z`, "none", { fill: WATER, "fill-opacity": 0.12 }),
    line(table, WATER, { "stroke-width": 1.5 }),
    label([14, levelAt(pixels, 14) - 7], "▽", "middle", "water"),
  ];
}

/** @param {Point[]} points */
const span = (points) => points[points.length - 1][0] - points[0][0];

/** A narrow load stands on the wider ones. @param {Sketch} sketch @param {Frame} frame */
function loads(sketch, frame) {
  const [low, high] = sketch.box;
  /** @type {{from: number, to: number, top: number}[]} */
  const drawn = [];
  return [...sketch.loads]
    .sort((a, b) => span(b.points) - span(a.points))
    .flatMap(({ points, pressure, words }) => {
      const pixels = points.map((point) => frame.at(point));
      const [from, to] = [pixels[0][0], Math.min(pixels[pixels.length - 1][0], frame.width)];
      const height = sketch.pressure_per_metre
        ? (4800 + pressure) / sketch.pressure_per_metre
        : (high[1] - low[1]) / 16;
      const lift = Math.max(
        0,
        ...drawn.filter((one) => one.from < to - 1 && one.to > from + 1).map(({ top }) => top),
      );
      const rise = Math.min(frame.scale * height, 110);
      drawn.push({ from, to, top: lift + rise });
      const count = Math.max(Math.round((to - from) / 26), 1);
      /** @type {Point[]} */
      const tips = Array.from({ length: count + 1 }, (_, i) => from + ((to - from) * i) / count).map((x) => [
        x,
        levelAt(pixels, x) - lift,
      ]);
      const tails = tips.map(([x, y]) => /** @type {Point} */ ([x, y - rise]));
      const x = to < frame.width ? (from + to) / 2 : Math.max(to - 45, from);
      return [
        line(tips.map((tip, i) => arrow(tails[i], tip)).join("") + traced(tails), "#4a5560"),
        label([x, levelAt(tails, x) - 12], words),
      ];
    });
}

/** @param {Sketch} sketch @param {Frame} frame */
function baskets(sketch, frame) {
  return [
    ...sketch.reinforcement.map((points) => line(frame.trace(points), "#0a7d5a", { "stroke-width": 2.5 })),
    ...sketch.baskets.flatMap(({ points, size }) => {
      const [x, y] = frame.at([(points[0][0] + points[2][0]) / 2, (points[0][1] + points[2][1]) / 2]);
      return [
        line(`${frame.trace(points)}z`, INK, { fill: "url(#stone)", "stroke-width": 1.3 }),
        size &&
          size[0] * frame.scale > 44 &&
          size[1] * frame.scale > 16 &&
          label([x, y], size.map((side) => figure(sketch, side)).join(" × ")),
      ];
    }),
  ];
}

/** @param {Sketch} sketch @param {Frame} frame */
function dimensions(sketch, frame) {
  return (sketch.dimensions ?? []).flatMap(([from, to], i) => {
    const [a, b] = [frame.at(from), frame.at(to)];
    const length = Math.hypot(b[0] - a[0], b[1] - a[1]);
    const out = (/** @type {number[]} */ [x, y], /** @type {number} */ by) =>
      /** @type {Point} */ ([x + (by * (b[1] - a[1])) / length, y - (by * (b[0] - a[0])) / length]);
    const offset = i === 1 ? 56 : 20;
    return [
      line(
        [a, b].map((end) => traced([out(end, offset - 4), out(end, offset + 4)])).join("") +
          traced([out(a, offset), out(b, offset)]),
        "#4a5560",
      ),
      label(
        out([(a[0] + b[0]) / 2, (a[1] + b[1]) / 2], offset + (i % 2 ? 6 : 11)),
        `${figure(sketch, length / frame.scale)} ${sketch.unit[0]}`,
        i % 2 ? "end" : "middle",
      ),
    ];
  });
}

/** @param {Mechanism} shown @param {Frame} frame @param {string} factor */
function mechanism({ body, joint, wedges, slip }, frame, factor) {
  const rising = slip?.map((point) => frame.at(point)).sort((a, b) => a[1] - b[1]) ?? [];
  const beside = rising.find(([x, y]) => y > rising[0][1] + 20 && x < frame.width - 70);
  return [
    ...(wedges ?? []).flatMap(({ points, at, force, words }) => {
      const [tip, size] = [frame.at(at), Math.hypot(...force)];
      /** @type {Point} */
      const tail = [tip[0] - (58 * force[0]) / size, tip[1] + (58 * force[1]) / size];
      return [
        line(frame.trace(points), RUST, { "stroke-dasharray": "6 4", fill: RUST, "fill-opacity": 0.07 }),
        size > 1 && line(arrow(tail, tip), RUST, { "stroke-width": 2 }),
        size > 1 && label([tail[0] + 5, tail[1]], words, "start", "wedge"),
      ];
    }),
    ...(body ?? []).map((points) =>
      line(`${frame.trace(points)}z`, "none", { fill: "#f0a030", "fill-opacity": 0.4, class: "body" }),
    ),
    joint && line(frame.trace(joint), "#c2361b", { "stroke-width": 4 }),
    slip && line(frame.trace(slip), PURPLE, { "stroke-width": 2, class: "slip" }),
    beside && label([beside[0] + 10, beside[1] + 6], factor, "start", "slip"),
  ];
}

/** The part of a polygon where its corners' third number is at least `level`. @param {number[][]} corners @param {number} level */
const partAbove = (corners, level) =>
  corners.flatMap((here, i) => {
    const next = corners[(i + 1) % corners.length];
    const crossing = here.map(
      (value, k) => value + ((next[k] - value) * (level - here[2])) / (next[2] - here[2]),
    );
    return [
      ...(here[2] >= level ? [here] : []),
      ...(here[2] >= level === next[2] >= level ? [] : [crossing]),
    ];
  });

/** Coloured by how far it moves. @param {Shape} shape @param {Sketch} sketch @param {Frame} frame @param {boolean} isStale */
function deformed({ points, triangles, lines }, sketch, frame, isStale) {
  const moves = points.map(([, , x, y]) => Math.hypot(x, y));
  const most = moves.reduce((a, b) => Math.max(a, b), 1e-9);
  const wanted = 20 / frame.scale / most;
  const gain = [1, 2, 5, 10, 20, 50, 100, 200, 500].reduce((best, one) => (one <= wanted ? one : best));
  const moved = points.map(([x, y, across, up], i) => [
    ...frame.at([x + gain * across, y + gain * up]),
    moves[i],
  ]);
  const bands = BANDS.map((_, band) =>
    triangles
      .map((corners) =>
        partAbove(
          corners.map((i) => moved[i]),
          (band * most) / BANDS.length,
        ),
      )
      .map((part) => (part.length ? `${traced(part)}z` : ""))
      .join(""),
  );
  const edges = lines.map((ends) => traced(ends.map((i) => moved[i]))).join("");
  const greatest =
    sketch.unit[0] === "m" ? `${(1e3 * most).toPrecision(3)} mm` : `${(most / 0.0254).toPrecision(2)} in`;
  return svg(
    "g",
    { id: "shape", "data-key": "shape", "data-stale": String(isStale) },
    svg(
      "g",
      { opacity: isStale ? 0.3 : 1 },
      ...bands.map((d, i) => line(d, BANDS[i], { fill: BANDS[i], "stroke-width": 0.6 })),
      line(edges, INK),
    ),
    ...BANDS.map((fill, i) => svg("rect", { x: 26 + 14 * i, y: 8, width: 14, height: 10, fill })),
    label([20, 13], "0", "end"),
    label([144, 13], `${greatest}, ${say("movements ×")} ${gain}`, "start"),
    isStale && label([12, 32], say("stale: the scene has changed"), "start", "stale"),
  );
}

/** @param {number} size of a stone, in pixels */
const stone = (size) =>
  svg(
    "defs",
    {},
    svg(
      "pattern",
      { id: "stone", width: size, height: size, patternUnits: "userSpaceOnUse", viewBox: "0 0 12 12" },
      svg("rect", { width: 12, height: 12, fill: "#aab2ba" }),
      svg("path", {
        d: "M.6 1L5 .4 6.4 3.8 3.6 6.2.4 5zM7.2.8l4.2.2.2 4.4L8 5.8zM.8 6.6l3.6.8.6 4L.6 11.2zM5.6 6.4l5.8.4-.6 4.6-4.8-.2z",
        fill: "#ccd2d8",
      }),
    ),
  );

/** @param {View & {sketch: Sketch}} view @param {Frame} frame @param {{shape: Shape, isStale: boolean} | null} run @param {Child[]} handles */
export function drawing(
  { sketch, mechanism: chosen, least_slip: least, errors },
  frame,
  run = null,
  handles = [],
) {
  const { fills, legend } = ground(sketch, frame);
  const [wet, ...table] = water(sketch, frame);
  const covers = run && !run.isStale;
  return svg(
    "svg",
    {
      width: frame.width,
      height: frame.height,
      class: `section ${errors.length ? "faded" : ""}`,
      "data-scale": frame.scale,
      role: "group",
      "aria-label": say("the section"),
    },
    stone(14),
    svg(
      "g",
      { class: "site", "data-key": "site" },
      ...fills,
      ...(covers ? [] : [...baskets(sketch, frame), wet]),
    ),
    run && deformed(run.shape, sketch, frame, run.isStale),
    svg(
      "g",
      { class: "site", "data-key": "marks" },
      ...table,
      ...loads(sketch, frame),
      ...dimensions(sketch, frame),
      ...legend,
      ...mechanism(
        chosen ?? (covers ? {} : { wedges: sketch.wedges, slip: sketch.slip ?? undefined }),
        frame,
        chosen || !least ? "" : `F = ${least.toFixed(2)}`,
      ),
    ),
    svg("g", { "data-key": "handles" }, ...handles),
  );
}
