// Text enters the page only as text nodes, never as markup.

/** @param {string} id */
function byId(id) {
  return /** @type {HTMLElement} */ (document.getElementById(id));
}

/** @param {string} id */
function controlById(id) {
  return /** @type {HTMLInputElement} */ (byId(id));
}

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {Partial<HTMLElementTagNameMap[Tag]>} properties
 * @param {(Node | string)[]} children
 */
function element(tag, properties = {}, ...children) {
  const node = Object.assign(document.createElement(tag), properties);
  node.append(...children);
  return node;
}

/**
 * @param {string} id
 * @param {string[]} items
 * @param {string} className
 */
function fillList(id, items, className = "") {
  byId(id).replaceChildren(...(items.length ? items.map(item => element("li", { className }, item)) : [element("li", {}, "None.")]));
}

/**
 * @param {string} id
 * @param {string[]} labels
 * @param {(index: number) => void} onChoice
 */
function fillSelect(id, labels, onChoice) {
  byId(id).replaceChildren(...labels.map((label, i) => element("option", { value: String(i) }, label)));
  byId(id).onchange = () => onChoice(Number(controlById(id).value));
}

/**
 * Opens in a new tab, and tells the site nothing of this page.
 * @param {string} text
 * @param {string} href
 */
function outsideLink(text, href) {
  return element("a", { href, target: "_blank", rel: "noreferrer", onclick: event => event.stopPropagation() }, text);
}

/**
 * Rewrites the texts that are within an element now.
 * @param {Node} parent
 * @param {(text: string) => string} change
 */
function rewriteTexts(parent, change) {
  const walker = document.createTreeWalker(parent, NodeFilter.SHOW_TEXT);
  while (walker.nextNode()) walker.currentNode.textContent = change(walker.currentNode.textContent || "");
}
