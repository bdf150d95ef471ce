// Forms, from the keys' own declarations. A table shows the keys that it has or usually wants, and offers the rest.
import { html } from "./dom.js";
import { announce, edit, isUs, nodeAt, state } from "./state.js";
import { nameOfKey, say } from "./words.js";

const USUAL = new Set([
  "title",
  "model.batter",
  "model.backfill.wall_friction",
  "model.backfill.surcharge",
  "model.backfill.slope",
  "model.foundation.embedment",
  "model.foundation.slope",
  "model.water.front",
  "checks",
  "checks.code",
]);
const OPEN = new Set(["model", "model.courses", "model.ground", "model.backfill", "model.foundation"]);
const UNSHOWN = new Set(["format", "model.kind", "checks.language", "checks.units"]);

/** Those that the user has asked for, and the text may not yet have. @type {Set<string>} */
const revealed = new Set();

/** @param {string} unit */
const isUsUnit = (unit) =>
  /\b(ft|feet|in|inch|inches|yd|psf|pcf|ksf|ksi|psi|kip|kips|lbf|lb)\b/.test(unit.replaceAll(/\d/g, " "));

/** @param {number} value */
export const tidy = (value) => String(Number(value.toPrecision(7)));

/**
 * A value keeps the unit that it was written in, unless that is of the other system. A bare one stays bare.
 * @param {Tree | undefined} node @param {Unit} usual @returns {{unit: Unit, written: (value: number) => string}}
 */
export function unitFor(node, usual) {
  const keeps = node?.unit && node.number && isUsUnit(node.unit) === isUsUnit(usual[0]);
  /** @type {Unit} */
  const unit = keeps ? [String(node.unit), Number(node.si) / Number(node.number)] : usual;
  const isBare = unit[0] === "" || (node?.unit === "" && !isUsUnit(unit[0]));
  return { unit, written: (value) => (isBare ? tidy(value) : `"${tidy(value / unit[1])} ${unit[0]}"`) };
}

/** @param {string} path */
const errorsAt = (path) =>
  state.view.errors
    .filter(({ key }) => key === path)
    .map(({ words }) => html("p", { class: "error", role: "alert" }, words));

/** @param {string} path */
const isWanted = (path) =>
  Boolean(nodeAt(path)) ||
  revealed.has(path) ||
  USUAL.has(path) ||
  state.view.errors.some(({ key }) => `${key}.`.startsWith(`${path}.`));

/** @param {string} path @param {string | undefined} value */
const set = (path, value) => edit([{ key: path, value }]);

/** @param {Key} key @param {string} path @param {Attributes} common */
function choice(key, path, common) {
  const names =
    key.holds === "material"
      ? Object.keys(nodeAt("materials")?.entries ?? {})
      : key.type === "flag"
        ? ["true", "false"]
        : key.options;
  const now = nodeAt(path)?.text ?? "";
  const onchange = (/** @type {{target: HTMLSelectElement}} */ { target: { value } }) =>
    set(path, value === "" ? undefined : key.type === "flag" ? value : JSON.stringify(value));
  return [
    html(
      "select",
      { ...common, class: "wide", onchange },
      ...[...new Set(["", ...names, ...key.words, now])].map((name) =>
        html(
          "option",
          { value: name, selected: name === now },
          name || (key.usual && `(${key.usual.replaceAll("`", "")})`),
        ),
      ),
    ),
  ];
}

/** @param {Key} key @param {string} path @param {Attributes} common */
function entry(key, path, common) {
  const node = nodeAt(path);
  const isNumber = key.type === "quantity" && !key.is_list;
  const { unit, written } = unitFor(node, key.units[isUs() ? 2 : 1]);
  const onchange = (/** @type {{target: HTMLInputElement}} */ { target }) => {
    const typed = key.type === "text" ? target.value : target.value.normalize("NFKC").trim();
    if (typed === "") return set(path, undefined);
    if (isNumber && Number.isFinite(Number(typed))) return set(path, written(Number(typed) * unit[1]));
    return set(path, (key.type === "text" && !key.is_list) || isNumber ? JSON.stringify(typed) : typed);
  };
  const value = isNumber && node?.si !== undefined ? tidy(node.si / unit[1]) : (node?.text ?? "");
  return [
    html("input", {
      ...common,
      type: "text",
      class: isNumber ? undefined : "wide",
      value,
      placeholder: key.usual.replaceAll("`", ""),
      onchange,
    }),
    isNumber && html("span", { class: "unit" }, unit[0].replace("deg", "°").replace("m3", "m³")),
  ];
}

/** @param {Key} key @param {string} path */
function field(key, path) {
  const errors = errorsAt(path);
  const help = key.means.replaceAll(/\[(.*?)\]\(.*?\)/g, "$1").replaceAll("`", "");
  const common = { id: path, "aria-invalid": String(errors.length > 0), "aria-describedby": `${path}/help` };
  const isChosen = !key.is_list && (key.type === "choice" || key.type === "flag" || key.holds === "material");
  return html(
    "div",
    { class: "field", "data-key": path, title: help },
    html("label", { for: path }, nameOfKey(key.name)),
    ...(isChosen ? choice : entry)(key, path, common),
    ...errors,
    html(
      "small",
      { id: `${path}/help` },
      help,
      key.usual && ` (${say("by default")}: ${key.usual.replaceAll("`", "")})`,
    ),
  );
}

/** @param {string} name @param {string} path */
function keysOf(name, path) {
  const own = state.keys[name] ?? [];
  const selector = own.find((key) => key.selects);
  return [
    ...own,
    ...(selector
      ? (state.keys[`${selector.name}.${nodeAt(`${path}.${selector.name}`)?.text?.toLowerCase()}`] ?? [])
      : []),
  ];
}

/** @param {string} path */
const removal = (path) =>
  html(
    "button",
    {
      id: `${path}/remove`,
      onclick: () => {
        for (const one of revealed) if (`${one}.`.startsWith(`${path}.`)) revealed.delete(one);
        set(path, undefined);
      },
    },
    say("remove"),
  );

/** @param {string} title @param {string} path @param {Child[]} children */
function fold(title, path, children) {
  const hint =
    ["width", "height"].flatMap((name) => nodeAt(`${path}.${name}`)?.text ?? []).join(" × ") ||
    nodeAt(`${path}.name`)?.text;
  return html(
    "details",
    { "data-key": path, open: OPEN.has(path) || revealed.has(path) },
    html("summary", { id: `${path}/fold` }, title, hint && html("span", {}, hint)),
    ...errorsAt(path),
    ...children,
  );
}

/** @param {Key} key @param {string} path @returns {Element} */
function group(key, path) {
  const node = nodeAt(path);
  const title = nameOfKey(key.name);
  if (key.each) {
    const onchange = (/** @type {{target: HTMLInputElement}} */ { target }) =>
      set(`${path}.${target.value.replaceAll(/[.=]/g, "_")}`, '{ law = "mohr-coulomb" }');
    return fold(title, path, [
      ...Object.keys(node?.entries ?? {}).map((name) =>
        fold(name, `${path}.${name}`, contents(key.each, `${path}.${name}`).flat()),
      ),
      html(
        "div",
        { class: "more" },
        html("input", {
          type: "text",
          value: "",
          placeholder: say("add…"),
          "aria-label": `${say("add")}: ${title}`,
          onchange,
        }),
      ),
    ]);
  }
  if (!key.is_list) return fold(title, path, contents(key.keys, path).flat());
  const items = node?.items ?? [];
  return fold(title, path, [
    ...items.map((_, i) => fold(String(i + 1), `${path}.${i}`, contents(key.keys, `${path}.${i}`).flat())),
    html(
      "div",
      { class: "more" },
      html(
        "button",
        { id: `${path}/add`, onclick: () => set(`${path}.+`, items.at(-1)?.text ?? "{}") },
        say("add"),
      ),
    ),
  ]);
}

/** Its fields, its tables, and its offer of more. @param {string} name @param {string} path @returns {Element[][]} */
function contents(name, path) {
  const pathOf = (/** @type {Key} */ key) => (path ? `${path}.${key.name}` : key.name);
  const keys = keysOf(name, path).filter((key) => !UNSHOWN.has(pathOf(key)));
  const shown = keys.filter((key) => key.is_required || isWanted(pathOf(key)));
  const isTable = (/** @type {Key} */ key) =>
    key.type === "table" && (nodeAt(pathOf(key))?.text === undefined || key.is_list);
  const onchange = (/** @type {{target: HTMLSelectElement}} */ { target: { value } }) => {
    revealed.add(value);
    announce();
    (document.getElementById(value) ?? document.getElementById(`${value}/fold`))?.focus();
  };
  const rest = keys.filter((key) => !shown.includes(key));
  return [
    shown.filter((key) => !isTable(key)).map((key) => field(key, pathOf(key))),
    shown.filter(isTable).map((key) => group(key, pathOf(key))),
    [
      html(
        "div",
        { class: "more" },
        rest.length > 0 &&
          html(
            "select",
            { id: `${path}/more`, "aria-label": say("add…"), onchange },
            html("option", { value: "" }, say("add…")),
            ...rest.map((key) => html("option", { value: pathOf(key) }, nameOfKey(key.name))),
          ),
        path.includes(".") && removal(path),
      ),
    ],
  ];
}

/** The model's tables stand beside the scene's own. */
export function forms() {
  const [own, tables, more] = contents("scene", "");
  const [fields, parts, others] = contents("model", "model");
  const rest = tables.filter((table) => table.getAttribute("data-key") !== "model");
  return [
    fold(say("model"), "model", [...own, ...fields, ...others]),
    ...parts,
    ...rest,
    fold(say("scene"), "scene", more),
  ];
}
