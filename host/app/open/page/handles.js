// Dragging. The server says which keys a handle changes, how fast, and to which values they snap.
import { svg } from "./dom.js";
import { unitFor } from "./forms.js";
import { edit, look, nodeAt, state } from "./state.js";
import { nameOfKey } from "./words.js";

/** @type {Record<string, number>} */
const SIZES = { m: 1, ft: 0.3048, deg: 1, kPa: 1e3, psf: 47.880259 };

/** The drawing keeps its frame for as long as this is so. */
export let isDragging = false;

/** @param {Way} way @param {number} value */
function snapped({ stock, step, least, most }, value) {
  const nearest = stock?.reduce((best, one) => (Math.abs(one - value) < Math.abs(best - value) ? one : best));
  return nearest ?? Math.min(Math.max(step * Math.round(value / step), least), most);
}

/** @param {Way} way @param {number} value @returns {Edit} */
const setting = (way, value) => ({
  key: way.key,
  value: unitFor(nodeAt(way.key), [way.unit, SIZES[way.unit]]).written(value),
});

/** Only the newest place is sent, and one at a time. @param {Handle} handle @param {number} scale @param {PointerEvent} start */
function drag({ ways }, scale, start) {
  const before = state.text;
  const values = ways.map((way) => way.value);
  let last = start;
  let sending = Promise.resolve();
  const send = () => {
    const [x, y] = [(last.clientX - start.clientX) / scale, (start.clientY - last.clientY) / scale];
    const edits = ways.flatMap((way, i) => {
      const change = way.rate[0] * x + way.rate[1] * y;
      const value = Math.abs(change) < way.step / 2 ? way.value : snapped(way, way.value + change);
      return Math.abs(value - values[i]) < 1e-9 ? [] : [setting(way, (values[i] = value))];
    });
    return edits.length ? edit(edits, { continues: state.text !== before, pause: 150 }) : undefined;
  };
  const ended = new AbortController();
  const end = () => {
    ended.abort();
    sending.then(() => {
      isDragging = false;
      look();
    });
  };
  isDragging = true;
  addEventListener(
    "pointermove",
    (event) => {
      last = event;
      sending = sending.then(send);
    },
    ended,
  );
  addEventListener("pointerup", end, ended);
  addEventListener("pointercancel", end, ended);
}

/** An arrow key moves it to the next value that way. @param {string} key @param {KeyboardEvent} event */
function nudge(key, event) {
  const direction = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, 1], ArrowDown: [0, -1] }[
    event.key
  ];
  if (!direction) return;
  event.preventDefault();
  edit(() =>
    (state.view.handles?.find(({ ways }) => ways[0].key === key)?.ways ?? []).flatMap((way) => {
      const sense = Math.round(
        (way.rate[0] * direction[0] + way.rate[1] * direction[1]) / Math.hypot(...way.rate),
      );
      const beyond = way.stock?.filter((one) => sense * (one - way.value) > 1e-6).at(sense > 0 ? 0 : -1);
      return sense === 0
        ? []
        : setting(way, way.stock ? (beyond ?? way.value) : snapped(way, way.value + sense * way.step));
    }),
  );
}

/** @param {import("./drawing.js").Frame} frame */
export const handles = (frame) =>
  (state.view.handles ?? []).map((handle) => {
    const [cx, cy] = frame.at(handle.at);
    const { key, value } = handle.ways[0];
    const words = `${nameOfKey(handle.name)}: ${handle.ways.map((way) => nodeAt(way.key)?.text ?? 0).join(", ")}`;
    return svg(
      "circle",
      {
        class: "handle",
        cx,
        cy,
        r: 5,
        tabindex: 0,
        role: "slider",
        "aria-label": words,
        "aria-valuenow": value,
        "data-key": key,
        onpointerdown: (event) => drag(handle, frame.scale, event),
        onkeydown: (event) => nudge(key, event),
      },
      svg("title", {}, words),
    );
  });
