import { checks } from "./checks.js";
import { byId, html, patch } from "./dom.js";
import { Frame, drawing } from "./drawing.js";
import { isUnsaved, load, save, watch } from "./file.js";
import { forms } from "./forms.js";
import { handles, isDragging } from "./handles.js";
import { buttons, follow, results } from "./jobs.js";
import { announce, ask, complain, edit, isJapanese, isUs, listeners, setText, state, step } from "./state.js";
import { say } from "./words.js";

/** @type {Record<string, string>} */
const ADDITIONS = {
  course: "+ course",
  "no course": "− course",
  tail: "+ tail",
  water: "+ water",
  load: "+ load",
  point: "+ ground point",
};
const textBox = /** @type {HTMLTextAreaElement} */ (byId("text"));

/** @param {string} key @param {[value: string, words: string][]} choices @param {boolean} isSecond */
const pair = (key, choices, isSecond) =>
  html(
    "div",
    { class: "pair" },
    ...choices.map(([value, words], i) =>
      html(
        "button",
        { id: value, "aria-pressed": String(isSecond === (i === 1)), onclick: () => edit([{ key, value }]) },
        words,
      ),
    ),
  );

function header() {
  const { disk, undo, redo } = state;
  const title = html("h1", {}, "jakago", html("small", {}, "蛇籠"));
  if (byId("main").hidden) return [title];
  const name = disk.has_name
    ? disk.name
    : html("input", {
        id: "name",
        type: "text",
        value: disk.name,
        "aria-label": say("file name"),
        onchange: ({ target }) => (disk.name = target.value),
      });
  return [
    title,
    html(
      "span",
      { class: "file" },
      name,
      isUnsaved() && html("span", { class: "unsaved" }, `● ${say("not saved")}`),
    ),
    html(
      "button",
      { id: "undo", title: "Ctrl+Z", disabled: !undo.length, onclick: () => step("undo") },
      say("Undo"),
    ),
    html(
      "button",
      { id: "redo", title: "Ctrl+Y", disabled: !redo.length, onclick: () => step("redo") },
      say("Redo"),
    ),
    pair(
      "checks.language",
      [
        ["en", "English"],
        ["ja", "日本語"],
      ],
      isJapanese(),
    ),
    pair(
      "checks.units",
      [
        ["si", "SI"],
        ["us", "US"],
      ],
      isUs(),
    ),
    html("button", { id: "save", class: "first", title: "Ctrl+S", onclick: () => save() }, say("Save")),
  ];
}

function notice() {
  const { clash } = state;
  const close = () => {
    state.notice = "";
    announce();
  };
  if (state.notice) return [say(state.notice), html("button", { onclick: close }, say("Close"))];
  return clash
    ? [
        say("The file has changed on the disk."),
        html("button", { id: "load", onclick: () => load(clash) }, say("Load that")),
        html("button", { id: "overwrite", onclick: () => save(clash) }, say("Overwrite it")),
      ]
    : [];
}

function tools() {
  const onchange = (/** @type {{target: HTMLInputElement}} */ { target }) => {
    state.showsShape = target.checked;
    announce();
  };
  const order = Object.keys(ADDITIONS);
  return [
    ...[...(state.view.additions ?? [])]
      .sort((a, b) => order.indexOf(a.name) - order.indexOf(b.name))
      .map(({ name, edits }) =>
        html(
          "button",
          {
            id: `add/${name}`,
            "data-key": name,
            disabled: state.view.errors.length > 0,
            onclick: () => edit(edits),
          },
          say(ADDITIONS[name]),
        ),
      ),
    state.run?.result.shape &&
      html(
        "label",
        {},
        html("input", { type: "checkbox", checked: state.showsShape, onchange }),
        say("deformed shape"),
      ),
  ];
}

let arithmetic = "";

function drawer() {
  const names = { text: "Scene text", arithmetic: "Arithmetic", results: "Results" };
  patch(
    byId("tabs"),
    Object.entries(names).map(([id, words]) => {
      byId(id).hidden = state.tab !== id;
      byId(id).setAttribute("aria-label", say(words));
      return html(
        "button",
        {
          id: `tab/${id}`,
          "aria-pressed": String(state.tab === id),
          onclick: () => {
            state.tab = id;
            announce();
          },
        },
        say(words),
      );
    }),
  );
  byId("middle").className =
    state.tab === "arithmetic" || (byId("results").querySelector("img") && state.tab === "results")
      ? "tall"
      : "";
  if (textBox.value !== state.text.replaceAll("\r\n", "\n")) textBox.value = state.text;
  // This is the sheet's own HTML, in which the server has escaped all that the user wrote.
  const wanted =
    state.view.arithmetic ||
    html("p", {}, say("Choose a check to see its mechanism and its arithmetic.")).outerHTML;
  if (wanted !== arithmetic && (state.isSettled || state.view.arithmetic))
    byId("arithmetic").innerHTML = arithmetic = wanted;
}

/** @type {Frame | undefined} */
let frame;

function draw() {
  const { view, run } = state;
  const { sketch } = view;
  const box = byId("drawing");
  if (!sketch || !box.clientHeight) return patch(box, []);
  if (!frame || !isDragging) frame = new Frame(sketch.box, box.clientWidth, box.clientHeight);
  const shape =
    state.showsShape && run?.result.shape
      ? { shape: run.result.shape, isStale: run.text !== state.text }
      : null;
  patch(box, [drawing({ ...view, sketch }, frame, shape, handles(frame))]);
}

function render() {
  byId("main").hidden &&= state.text === "" && state.disk.text === null;
  byId("templates").hidden = !byId("main").hidden;
  document.documentElement.lang = isJapanese() ? "ja" : "en";
  document.body.ariaBusy = String(!byId("main").hidden && (!state.isSettled || isDragging));
  document.title = `${state.disk.name} – jakago`;
  patch(byId("header"), header());
  patch(byId("notice"), notice());
  if (state.view.tree) patch(byId("inputs"), forms());
  patch(byId("tools"), tools());
  patch(byId("checks"), checks());
  patch(byId("jobs"), buttons());
  patch(byId("results"), results());
  drawer();
  draw();
}

async function offerTemplates() {
  /** @type {Record<string, string>} */
  const templates = await ask("templates");
  const names = Object.keys(templates).sort(
    (a, b) => Number(b === "gravity-wall") - Number(a === "gravity-wall"),
  );
  const cards = await Promise.all(
    names.map(async (name) => {
      /** @type {View} */
      const view = await ask("view", { text: templates[name], quick: true });
      const { sketch } = view;
      return html(
        "button",
        { id: name, onclick: () => setText(templates[name]) },
        sketch &&
          drawing({ ...view, sketch: { ...sketch, dimensions: [] } }, new Frame(sketch.box, 330, 210)),
        isJapanese() ? say(name) : view.tree?.entries?.title.text,
      );
    }),
  );
  patch(byId("templates"), [html("h2", {}, say("Start from a template")), html("div", {}, ...cards)]);
  listeners.add(() => byId("templates").hidden && byId("templates").replaceChildren());
}

let typedAt = 0;

textBox.oninput = () => {
  setText(
    state.text.includes("\r\n") ? textBox.value.replaceAll("\n", "\r\n") : textBox.value,
    Date.now() - typedAt < 1000,
  );
  typedAt = Date.now();
};

addEventListener("keydown", (event) => {
  const key = event.ctrlKey || event.metaKey ? event.key.toLowerCase() : "";
  const field =
    event.target instanceof HTMLInputElement && event.target.value !== event.target.defaultValue
      ? event.target
      : null;
  if (!["s", "z", "y"].includes(key) || (field && key !== "s")) return;
  event.preventDefault();
  field?.dispatchEvent(new Event("change"));
  if (key === "s") save();
  else step(key === "y" || event.shiftKey ? "redo" : "undo");
});
addEventListener("beforeunload", (event) => isUnsaved() && event.preventDefault());
new ResizeObserver(draw).observe(byId("drawing"));
listeners.add(render);

try {
  state.keys = await ask("keys");
  await load(await ask("scene"));
  if (state.disk.text === null) await offerTemplates();
  watch();
  /** @type {Errand} */
  const errand = await ask("job");
  if (errand.is_running) await follow(errand);
} catch (fault) {
  complain(fault);
}
