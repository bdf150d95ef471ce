// Elements are described afresh after each change, and the page is patched to match. Text is only ever set as text.
const HANDLERS = /** @type {const} */ (["onclick", "onchange", "onkeydown", "onpointerdown"]);

/** @param {Element} element @param {Attributes} attributes @param {Child[]} children */
function filled(element, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) {
    if (typeof value === "function") Reflect.set(element, name, value);
    else if (value !== false && value !== undefined)
      element.setAttribute(name, value === true ? "" : String(value));
  }
  for (const child of children) if (child) element.append(child);
  return element;
}

/** @param {string} tag @param {Attributes} attributes @param {Child[]} children */
export const html = (tag, attributes = {}, ...children) =>
  filled(document.createElement(tag), attributes, children);

/** @param {string} tag @param {Attributes} attributes @param {Child[]} children */
export const svg = (tag, attributes = {}, ...children) =>
  filled(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);

/** @param {string} id */
export const byId = (id) => /** @type {HTMLElement} */ (document.getElementById(id));

/** What the user is typing, and what they have opened or closed, stays. @param {Element} old @param {Element} wanted */
function update(old, wanted) {
  const isTyping =
    old instanceof HTMLInputElement &&
    old === document.activeElement &&
    old.value !== old.defaultValue &&
    old.defaultValue === wanted.getAttribute("value");
  const isOwn = (/** @type {string} */ name) => name === "open" && !wanted.querySelector(".error");
  for (const name of old.getAttributeNames())
    if (!wanted.hasAttribute(name) && !isOwn(name)) old.removeAttribute(name);
  for (const { name, value } of wanted.attributes)
    if (old.getAttribute(name) !== value && !isOwn(name)) old.setAttribute(name, value);
  for (const name of HANDLERS) Reflect.set(old, name, Reflect.get(wanted, name));
  const value = Reflect.get(wanted, "value");
  patch(old, [...wanted.childNodes]);
  if (old instanceof HTMLInputElement && old.type === "checkbox")
    old.checked = wanted.hasAttribute("checked");
  else if (
    !isTyping &&
    (old instanceof HTMLInputElement || old instanceof HTMLSelectElement) &&
    old.value !== value
  )
    old.value = value;
}

/** Elements with the same `data-key` are the same, and keep the focus. @param {Element} parent @param {Child[]} children */
export function patch(parent, children) {
  const keyOf = (/** @type {Node} */ node) =>
    node.nodeName + (node instanceof Element ? node.getAttribute("data-key") : "");
  const focused = document.activeElement;
  /** @type {Set<Node>} */
  const spare = new Set(parent.childNodes);
  const nodes = children.flatMap((child) => {
    if (!child) return [];
    const wanted = typeof child === "string" ? document.createTextNode(child) : child;
    const same = [...spare].find((node) => keyOf(node) === keyOf(wanted));
    if (!same) return [wanted];
    spare.delete(same);
    if (same instanceof Element && wanted instanceof Element) update(same, wanted);
    else if (same.nodeValue !== wanted.nodeValue) same.nodeValue = wanted.nodeValue;
    return [same];
  });
  for (const node of spare) node.parentNode?.removeChild(node);
  nodes.forEach(
    (node, i) => parent.childNodes[i] === node || parent.insertBefore(node, parent.childNodes[i] ?? null),
  );
  if (focused instanceof HTMLElement && focused !== document.activeElement && focused.isConnected)
    focused.focus();
}
