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
 * Hides the element if the text is empty.
 * @param {string} id
 * @param {string} text
 */
function showText(id, text) {
  Object.assign(byId(id), { textContent: text, hidden: text === "" });
}

/**
 * A box with its label, at the end of `parent`.
 * @param {HTMLElement} parent
 * @param {string} label
 * @param {Partial<HTMLInputElement>} properties
 */
function addCheckbox(parent, label, properties) {
  const box = element("input", { type: "checkbox", ...properties });
  parent.append(element("label", {}, box, ` ${label}`));
  return box;
}

/**
 * Saves a file under a name that says which study it is of and what it holds.
 * @param {string} href
 * @param {string[]} contents
 * @param {string} extension
 */
function download(href, contents, extension) {
  const study = report.run.title || report.run.input.replace(/(\.[a-z]+)?(\.gz|\.zst)?$/i, "");
  /** @param {string} part */
  const tidy = part => part.replace(/[^\p{L}\p{N}+.-]+/gu, "-").slice(0, 60).replace(/^[-.]+|[-.]+$/g, "");
  element("a", { href, download: `${[study, ...contents].map(tidy).filter(Boolean).join("_")}.${extension}` }).click();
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
