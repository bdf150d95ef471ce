// The scene's text is the only truth. Each change goes to the server, which answers with the new text and its view.

/** @type {Set<() => void>} */
export const listeners = new Set();

export const state = {
  text: "",
  /** The last that could be drawn, with the errors of the present text. @type {View} */
  view: { text: "", errors: [] },
  /** As it was when it was last loaded or saved. @type {Disk} */
  disk: { name: "", has_name: true, text: null, version: null },
  /** What another program has since saved, while there are changes here. @type {Disk | null} */
  clash: null,
  /** @type {Record<string, Key[]>} */
  keys: {},
  /** @type {string[]} */
  undo: [],
  /** @type {string[]} */
  redo: [],
  chosen: "",
  tab: "text",
  notice: "",
  /** Whether the view is the whole one of the text. */
  isSettled: false,
  /** @type {{text: string, result: Result} | null} */
  run: null,
  showsShape: true,
};

export const announce = () => listeners.forEach((listener) => listener());

/** @template T @param {string} path @param {object} [body] @returns {Promise<T>} */
export async function ask(path, body) {
  const response = await fetch(`api/${path}`, body && { method: "POST", body: JSON.stringify(body) });
  if (response.ok) return response.json();
  throw new Error(
    (await response.json().catch(() => null))?.error ?? `${response.status} ${response.statusText}`,
  );
}

/** @param {unknown} fault */
export function complain(fault) {
  state.notice =
    fault instanceof TypeError
      ? "The program has ended. Copy the text if it is not saved."
      : String(Reflect.get(Object(fault), "message"));
  announce();
}

/** @param {string} key @returns {Tree | undefined} */
export function nodeAt(key) {
  let node = state.view.tree;
  for (const word of key.split(".")) {
    const entries = Object.entries(node?.entries ?? {});
    node =
      node?.items?.[Number(word)] ??
      (entries.find(([name]) => name === word) ?? entries.find(([name]) => name.toLowerCase() === word))?.[1];
  }
  return node;
}

export const isUs = () => nodeAt("checks.units")?.text?.toLowerCase() === "us";
export const isJapanese = () =>
  state.text ? nodeAt("checks.language")?.text?.toLowerCase() === "ja" : navigator.language.startsWith("ja");

let queue = Promise.resolve();
let waiting = 0;
let timer = 0;

/** It follows all the changes before it. @param {() => Promise<void>} work */
export function inTurn(work) {
  state.isSettled = false;
  document.body.ariaBusy = "true";
  waiting += 1;
  queue = queue
    .then(work)
    .catch(complain)
    .finally(() => (waiting -= 1));
  return queue;
}

async function settle() {
  const { text, chosen } = state;
  /** @type {View} */
  const view = await ask("view", { text, chosen });
  if (text !== state.text || chosen !== state.chosen || waiting > 0) return;
  state.view = view.errors.length ? { ...state.view, errors: view.errors } : view;
  state.isSettled = true;
  announce();
}

/**
 * The quick checks come first. The slip surfaces follow after the `pause`, and until then keep their old bars.
 * @param {Edit[]} edits @param {number} pause
 */
async function refresh(edits, pause) {
  clearTimeout(timer);
  const { text, chosen } = state;
  /** @type {View} */
  const view = await ask("view", { text, edits, chosen, quick: true });
  if (text !== state.text) return;
  const pending = (state.view.checks ?? []).filter((old) => !view.checks?.some(({ id }) => id === old.id));
  view.checks = [...(view.checks ?? []), ...pending.map((old) => ({ ...old, is_pending: true }))].sort(
    (a, b) => b.usage - a.usage,
  );
  state.text = view.text;
  state.view = view.errors.length
    ? { ...state.view, tree: view.tree ?? state.view.tree, errors: view.errors }
    : view;
  state.isSettled = view.errors.length > 0;
  if (!state.isSettled) timer = setTimeout(() => settle().catch(complain), pause);
  announce();
}

/** @param {string} before */
function remember(before) {
  if (before === state.text || before === "") return;
  state.undo.push(before);
  state.redo = [];
}

/** One that `continues` a drag shares its step of undoing. A function is called in its turn. @param {Edit[] | (() => Edit[])} edits */
export const edit = (edits, { continues = false, pause = 0 } = {}) =>
  inTurn(async () => {
    const before = state.text;
    await refresh(Array.isArray(edits) ? edits : edits(), pause);
    if (continues) return;
    remember(before);
    announce();
  });

export const look = () => inTurn(() => refresh([], 0));

/** @param {string} text */
export function setText(text, continues = false) {
  const before = state.text;
  state.text = text;
  if (!continues) remember(before);
  return inTurn(async () => void (state.text === text && (await refresh([], 0))));
}

/** @param {"undo" | "redo"} way */
export const step = (way) =>
  inTurn(async () => {
    const text = state[way].pop();
    if (text !== undefined) state[way === "undo" ? "redo" : "undo"].push(state.text);
    state.text = text ?? state.text;
    await refresh([], 0);
  });
