// A figure on the page.

Object.assign(vegaModules["vega-dataflow"].transforms,
  ...["transforms", "view-transforms", "encode"].map(name => vegaModules[`vega-${name}`]));

/** Journals ask for these, and all of them have the same widths, so labels keep their places in a saved figure. */
const plotFont = "Arial, Helvetica, 'Liberation Sans', sans-serif";

const textMeasurer = /** @type {CanvasRenderingContext2D} */ (element("canvas").getContext("2d"));
textMeasurer.font = `11px ${plotFont}`;

/** @param {string} text As a plot would write it; in pixels. */
const textWidth = text => textMeasurer.measureText(text).width;

const plotStyle = {
  background: "#fff",
  text: { font: plotFont, fontSize: 11 },
  title: { font: plotFont, subtitleFont: plotFont, fontSize: 12, subtitleFontSize: 10, fontWeight: "normal" },
  axis: {
    labelFont: plotFont, titleFont: plotFont, labelFontSize: 11, titleFontSize: 12, titleFontWeight: "normal", gridColor: "#edf0f2",
    labelLimit: 130,
  },
  legend: {
    labelFont: plotFont, titleFont: plotFont, labelFontSize: 11, titleFontWeight: "normal", titleOrient: "left", orient: "top",
    direction: "horizontal", layout: { top: { direction: "vertical", margin: 2, offset: 8 } },
  },
};

/** A titled plot with a caption, which can be saved. Plots are drawn one at a time, so that the page answers meanwhile. */
class Plot {
  /**
   * @param {string} parent The id of the element to add it to.
   * @param {string} name Of the element and of the saved file.
   * @param {string} title
   * @param {string} caption
   * @param {Drawing} drawing
   */
  constructor(parent, name, title, caption, drawing) {
    [title, caption] = [ofLevel(title), ofLevel(caption)];
    this.name = name;
    this.title = title;
    this.drawing = drawing;
    /** @type {VegaView | undefined} */
    this.view = undefined;
    /** @type {Extras} */
    this.extras = {};
    this.width = 0;
    this.area = element("div", { className: "drawing" });
    this.controls = element("div", { className: "controls" });
    this.note = element("p", { className: "note" });
    this.caption = element("figcaption", {}, caption);
    this.buttons = ["SVG", "PNG"].map(type =>
      element("button", { ariaLabel: `Save "${title}" as ${type}`, onclick: () => this.save(type.toLowerCase()) }, type));
    const head = element("div", { className: "figure-head" }, element("h3", {}, title), ...this.buttons);
    this.figure = element("figure", { id: `plot-${name}` }, head, this.area, this.controls, this.note, this.caption);
    byId(parent).append(this.figure);
    allPlots.push(this);
    this.update();
  }

  /** Draws it anew, soon. */
  update() {
    schedule(this, () => this.draw());
  }

  /** Draws only its overlay anew, which is much quicker. */
  refresh() {
    if (this.extras.overlay && !pendingWork.has(this)) schedule(this, () => this.drawOverlay());
  }

  async draw() {
    this.view?.finalize();
    this.view = undefined;
    this.extras = {};
    this.width = this.area.clientWidth;
    const drawn = this.drawing(this.width);
    for (const part of [this.caption, this.note, this.controls, ...this.buttons]) part.hidden = typeof drawn === "string";
    if (typeof drawn === "string") return this.showSentence(ofLevel(drawn), "note");
    const { subject, note, overlay, onClick, ...spec } = drawn;
    this.extras = { subject, note, overlay, onClick };
    // The overlay needs the layout. Both are worked out before the view is on the page, so that it is painted only once.
    this.view = await this.makeView(spec).runAsync();
    await this.drawOverlay();
    this.area.style.minHeight = `${this.area.clientHeight}px`; // or the page would jump while the plot is empty
    await this.view.initialize(this.area).runAsync();
    this.area.style.minHeight = "";
  }

  /**
   * @param {Spec} spec
   * @returns {VegaView}
   */
  makeView(spec) {
    const padding = { top: 4, right: 10, bottom: 4, left: 4 };
    const autosize = { type: "fit-x", contains: "padding" };
    const signals = [{ name: "saving", value: false }, ...(spec.signals || [])];
    const whole = { description: this.title, width: this.width, height: 290, padding, autosize, ...spec, signals };
    /** @type {VegaView} */
    const view = new vegaModules["vega-view"].View(vegaModules["vega-parser"].parse(whole, plotStyle), {
      renderer: spec.data[0].values.length > 1500 ? "canvas" : "svg", // many elements are slow, but few print better
      tooltip: showTooltip,
    });
    return view.addEventListener("click", (_, item) => {
      if (!item?.datum) return;
      if (this.extras.onClick) this.extras.onClick(item.datum);
      else if (item.datum.protein !== undefined) pickProtein(item.datum.protein, true);
    });
  }

  async drawOverlay() {
    if (!this.view) return;
    const { note, overlay } = this.extras;
    this.note.textContent = [note, overlay?.(this.view)].filter(Boolean).join(" ");
    if (overlay) await this.view.runAsync();
  }

  /**
   * In place of the plot.
   * @param {string} text
   * @param {string} className
   */
  showSentence(text, className) {
    for (const attribute of ["role", "aria-label", "aria-roledescription"]) this.area.removeAttribute(attribute);
    this.area.replaceChildren(element("p", { className }, text));
  }

  /**
   * The address of a picture without what only the screen needs.
   * @param {string} type "svg" or "png"
   * @param {number} scale
   */
  async picture(type, scale) {
    const view = /** @type {VegaView} */ (this.view);
    await view.signal("saving", true).runAsync();
    const address = await view.toImageURL(type, scale);
    await view.signal("saving", false).runAsync();
    return address;
  }

  /** @param {string} type */
  async save(type) {
    if (this.view) download(await this.picture(type, type === "png" ? 4 : 1), [this.name, this.extras.subject || ""], type);
  }
}

/** @type {Plot[]} */
const allPlots = [];
/** @type {Map<Plot, () => Promise<void>>} */
const pendingWork = new Map();

/**
 * @param {Plot} plot
 * @param {() => Promise<void>} work It replaces what the plot was waiting for.
 */
function schedule(plot, work) {
  pendingWork.set(plot, work);
  if (document.body.dataset.state === "drawing") return;
  document.body.dataset.state = "drawing";
  setTimeout(doPendingWork);
}

/** @param {Plot} plot */
function isOnScreen(plot) {
  const { top, bottom } = plot.figure.getBoundingClientRect();
  return bottom > 0 && top < innerHeight;
}

async function doPendingWork() {
  while (pendingWork.size > 0) {
    const waiting = [...pendingWork];
    const [plot, work] = waiting.find(([each]) => isOnScreen(each)) || waiting[0];
    pendingWork.delete(plot);
    await work().catch(error => {
      console.error(error);
      plot.showSentence(`This plot could not be drawn: ${error}`, "caution");
    });
    await new Promise(resolve => setTimeout(resolve));
  }
  document.body.dataset.state = "ready";
}

/**
 * @param {unknown} _handler
 * @param {MouseEvent | null} event
 * @param {unknown} _item
 * @param {string | undefined} text
 */
function showTooltip(_handler, event, _item, text) {
  const tooltip = byId("tooltip");
  tooltip.hidden = !text;
  if (!event || !text) return;
  tooltip.textContent = text;
  tooltip.style.left = `${Math.max(0, Math.min(event.clientX + 14, innerWidth - tooltip.offsetWidth - 20))}px`;
  tooltip.style.top = `${event.clientY + 14}px`;
}
