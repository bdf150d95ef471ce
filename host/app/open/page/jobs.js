// Sizing, simulating, scanning and the sheet. The server does one at a time.
import { byId, html } from "./dom.js";
import { tidy } from "./forms.js";
import { announce, ask, complain, look, nodeAt, setText, state } from "./state.js";
import { say } from "./words.js";

/** @type {Errand} */
let errand = { is_running: false };
/** The text that it was given. */
let given = "";
/** Of the jobs so far, which tells a new chart from an old one of its name. */
let count = 0;
/** @type {{key: string, from: string, to: string, steps: string, simulates: boolean} | null} */
let scan = null;

/** Until the job ends. It may have been started before this page was loaded. @param {Errand} first */
export async function follow(first) {
  try {
    for (errand = first; errand.is_running; errand = await ask("job")) {
      announce();
      await new Promise((resume) => setTimeout(resume, 100));
    }
  } catch (fault) {
    errand = { is_running: false };
    return complain(fault);
  }
  const { job, result, text = "" } = errand;
  given = text;
  count += 1;
  state.tab = "results";
  if (job === "run") state.run = result && result.status !== "interrupted" ? { text, result } : null;
  state.showsShape = true;
  if (job === "size" && result?.text && given === state.text) await setText((given = result.text));
  announce();
}

/** @param {string} job @param {object} more */
async function start(job, more = {}) {
  await look();
  if (job !== "scan") scan = null;
  await ask("job", { job, text: state.text, ...more }).then(follow, complain);
}

/** The dotted keys of all its numbers. @param {Tree | undefined} node @param {string} path @returns {string[]} */
function numbersIn(node, path) {
  if (node?.number !== undefined) return [path];
  return Object.entries(node?.entries ?? node?.items ?? {}).flatMap(([name, part]) =>
    numbersIn(part, `${path}.${name}`),
  );
}

/** @param {string} key */
function offerScan(key) {
  const { number = 0, unit = "" } = nodeAt(key) ?? {};
  const times = (/** @type {number} */ factor) => `${tidy(factor * (number || 1))} ${unit}`.trim();
  scan = { key, from: times(0.8), to: times(1.2), steps: "9", simulates: false };
  state.tab = "results";
  announce();
}

const scanKeys = () => ["model", "materials"].flatMap((name) => numbersIn(nodeAt(name), name));

/** @param {NonNullable<typeof scan>} plan */
function scanForm(plan) {
  const text = (/** @type {"from" | "to" | "steps"} */ name) =>
    html(
      "label",
      {},
      say(name),
      html("input", {
        id: `scan/${name}`,
        type: "text",
        value: plan[name],
        onchange: ({ target }) => (plan[name] = target.value),
      }),
    );
  const onclick = () =>
    start("scan", {
      vary: [`${plan.key}=${plan.from}:${plan.to}:${plan.steps}`],
      checks_only: !plan.simulates,
    });
  return html(
    "div",
    { class: "row", "data-key": "scan" },
    html(
      "select",
      { id: "scan/key", "aria-label": say("input"), onchange: ({ target }) => offerScan(target.value) },
      ...scanKeys().map((key) => html("option", { value: key, selected: key === plan.key }, key)),
    ),
    text("from"),
    text("to"),
    text("steps"),
    html(
      "label",
      {},
      html("input", {
        type: "checkbox",
        checked: plan.simulates,
        onchange: ({ target }) => (plan.simulates = target.checked),
      }),
      say("simulate each"),
    ),
    html("button", { id: "scan/start", class: "first", disabled: errand.is_running, onclick }, say("Scan")),
  );
}

export function buttons() {
  if (errand.is_running) {
    return [
      html("progress", { value: errand.progress }),
      html("span", {}, errand.doing ?? ""),
      html(
        "button",
        { id: "stop", "data-key": "stop", onclick: () => ask("stop", {}).catch(complain) },
        say("Stop"),
      ),
    ];
  }
  const button = (
    /** @type {string} */ id,
    /** @type {string} */ words,
    /** @type {() => unknown} */ onclick,
  ) => html("button", { id, "data-key": id, class: id === "run" ? "first" : undefined, onclick }, say(words));
  return [
    button("size", "Size", () => start("size")),
    button("run", "Simulate", () => start("run")),
    button("scan", "Scan an input", () => {
      offerScan(scanKeys().find((key) => key.endsWith("friction")) ?? scanKeys()[0]);
      byId("scan/key").focus();
    }),
    button("sheet", "Sheet and drawings", () => start("check")),
  ];
}

export function results() {
  const { result, error, job } = errand;
  const address = (/** @type {string} */ file) => file.split("/").map(encodeURIComponent).join("/");
  const files = result?.files ?? [];
  const headline = [result?.status, result?.verdict].flatMap((word) => (word ? say(word) : [])).join(" · ");
  const stale =
    job === "size" ? "The scene changed meanwhile, so this was not applied." : "stale: the scene has changed";
  return [
    scan && scanForm(scan),
    error && html("pre", { class: "error" }, error),
    result &&
      given !== state.text &&
      (job !== "size" || given !== result.text) &&
      html("p", { class: "error" }, say(stale)),
    result &&
      html(
        "div",
        { class: "row" },
        headline && html("strong", { id: "outcome" }, headline),
        ...files
          .filter((file) => !file.endsWith(".svg"))
          .map((file) =>
            html("a", { href: address(file), target: "_blank" }, say(file.split("/").at(-1) ?? "")),
          ),
      ),
    result?.figures &&
      html(
        "div",
        { class: "row" },
        ...result.figures.map(([name, value]) =>
          html("span", { class: "figure" }, say(name), html("b", {}, value)),
        ),
      ),
    result?.words && html("pre", {}, result.words),
    ...files
      .filter((file) => file.endsWith(".svg"))
      .map((file) => html("img", { src: `${address(file)}?${count}`, alt: file })),
    ...(result?.sentences ?? []).map((words) => html("p", {}, words)),
  ];
}
