// The verdict, and a bar of usage for each check.
import { byId, html, svg } from "./dom.js";
import { look, state } from "./state.js";
import { say } from "./words.js";

/** @param {string | undefined} verdict */
const toneOf = (verdict) =>
  verdict === "passes" ? "good" : verdict === "fails" || verdict === "collapsed" ? "bad" : "near";

/** @param {number} number from 1 */
function showLine(number) {
  const text = /** @type {HTMLTextAreaElement} */ (byId("text"));
  const lines = text.value.split("\n").slice(0, number);
  const end = lines.join("\n").length;
  state.tab = "text";
  text.hidden = false;
  text.setSelectionRange(end - (lines.at(-1)?.length ?? 0), end);
  text.focus();
  look();
}

/** No verdict is shown but that of all the checks, on the present text. */
function verdict() {
  const { errors, checks, least_slip: least, verdict: found } = state.view;
  const box = (/** @type {string} */ tone, /** @type {string} */ headline, /** @type {Child} */ rest = "") =>
    html(
      "div",
      { id: "verdict", class: `verdict ${tone}`, role: "status" },
      html("strong", {}, headline),
      rest,
    );
  if (errors.length) return box("near", say("The scene has an error"));
  if (!state.isSettled) return box("", say("checking…"));
  const run = state.run?.text === state.text ? state.run.result : null;
  const simulated = run && (run.verdict ?? (run.status === "converged" ? undefined : run.status));
  if (simulated && found !== "fails")
    return box(toneOf(simulated), say(simulated), say("by the checks and the simulation"));
  if (!checks?.length && least) return box("", `${say("least factor")} ${least.toFixed(2)}`);
  return box(
    toneOf(found),
    say(found ?? ""),
    `${say("by the classical checks")}${checks?.length ? ` · ${say("governs:")} ${checks[0].name}` : ""}`,
  );
}

/** The limit is four fifths of the way along. @param {Check} check */
function bar({ id, name, usage, found, limit, combination, situation, is_pending: isPending }) {
  const tone = usage > 1 ? "bad" : usage > 0.9 ? "near" : "good";
  const onclick = () => {
    state.chosen = state.chosen === id ? "" : id;
    state.tab = state.chosen ? "arithmetic" : "text";
    look();
  };
  return html(
    "button",
    {
      class: `check ${isPending ? "pending" : ""}`,
      "data-key": id,
      "aria-pressed": String(state.chosen === id),
      onclick,
    },
    html("span", {}, name),
    html("b", { class: tone }, usage < 99 ? `${(usage > 1 ? Math.ceil : Math.round)(100 * usage)} %` : "∞"),
    svg(
      "svg",
      { "aria-hidden": "true" },
      svg("rect", { y: 1, width: "100%", height: 5, rx: 2.5, fill: "#dde1e5" }),
      svg("rect", { class: tone, y: 1, width: `${Math.min(80 * usage, 100)}%`, height: 5, rx: 2.5 }),
      svg("rect", { x: "80%", width: 1.5, height: 7, fill: "#1d2329" }),
    ),
    html("small", {}, [`${found} (${limit})`, combination, situation].filter(Boolean).join(" · ")),
  );
}

export function checks() {
  const { errors, gaps, warnings, checks: all } = state.view;
  const faults = errors.map(({ words, line }) =>
    html(
      "p",
      { class: "error" },
      words,
      " ",
      line > 0 && html("button", { onclick: () => showLine(line) }, `${say("line")} ${line}`),
    ),
  );
  const remarks = [...(gaps ?? []), ...(warnings ?? []).map(({ words }) => words)].map((words) =>
    html("p", { class: "remark" }, words),
  );
  return [verdict(), ...(errors.length ? faults : [...remarks, ...(all ?? []).map(bar)])];
}
