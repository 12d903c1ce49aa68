// Figures, and the parts from which their Vega specifications are put together.

Object.assign(vegaModules["vega-dataflow"].transforms,
  ...["transforms", "view-transforms", "encode", "label"].map(name => vegaModules[`vega-${name}`]));

/** One fewer than the colours, so that the pairs take long to recur. */
const pointShapes = ["circle", "square", "triangle-up", "diamond", "triangle-down", "cross", "triangle-left"];

const plotStyle = {
  background: "#fff",
  axis: { labelFontSize: 11, titleFontSize: 12, titleFontWeight: "normal", gridColor: "#edf0f2", labelLimit: 130 },
  legend: { orient: "top", direction: "horizontal", labelFontSize: 11, titleFontWeight: "normal", titleOrient: "left", offset: 8 },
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
    this.width = 0;
    this.marksProtein = false;
    this.area = element("div", { className: "drawing" });
    this.caption = element("figcaption", {}, caption);
    this.buttons = ["SVG", "PNG"].map(type =>
      element("button", { ariaLabel: `Save "${title}" as ${type}`, onclick: () => this.save(type.toLowerCase()) }, type));
    const head = element("div", { className: "figure-head" }, element("h3", {}, title), ...this.buttons);
    this.figure = element("figure", { id: `plot-${name}` }, head, this.area, this.caption);
    byId(parent).append(this.figure);
    allPlots.push(this);
    this.update();
  }

  update() {
    stalePlots.add(this);
    if (document.body.dataset.state === "drawing") return;
    document.body.dataset.state = "drawing";
    setTimeout(drawStalePlots);
  }

  async draw() {
    if (this.view) this.view.finalize();
    this.view = undefined;
    this.width = this.area.clientWidth;
    const spec = this.drawing(this.width);
    for (const part of [this.caption, ...this.buttons]) part.hidden = typeof spec === "string";
    if (typeof spec === "string") {
      for (const attribute of ["role", "aria-label", "aria-roledescription"]) this.area.removeAttribute(attribute);
      this.area.replaceChildren(element("p", { className: "note" }, ofLevel(spec)));
      return;
    }
    const padding = { top: 4, right: 10, bottom: 4, left: 4 };
    const autosize = { type: "fit-x", contains: "padding" };
    const whole = { description: this.title, width: this.width, height: 290, padding, autosize, ...spec };
    this.marksProtein = (spec.signals || []).some((/** @type {Spec} */ signal) => signal.name === "picked");
    this.area.style.minHeight = `${this.area.clientHeight}px`; // or the page would jump while the plot is empty
    /** @type {VegaView} */
    const view = new vegaModules["vega-view"].View(vegaModules["vega-parser"].parse(whole, plotStyle), {
      renderer: spec.data[0].values.length > 1500 ? "canvas" : "svg", // many elements are slow, but few print better
      container: this.area,
      hover: true,
      tooltip: showTooltip,
    });
    view.addEventListener("click", (_, item) => {
      if (item && item.datum && item.datum.protein !== undefined) pickProtein(item.datum.protein, true);
    });
    this.view = await view.runAsync();
    this.area.style.minHeight = "";
  }

  markProtein() {
    if (this.view && this.marksProtein) this.view.signal("picked", chosen.protein).runAsync();
  }

  /** @param {string} type "svg" or "png" */
  async save(type) {
    if (!this.view) return;
    element("a", { href: await this.view.toImageURL(type, type === "png" ? 3 : 1), download: `${this.name}.${type}` }).click();
  }
}

/** @type {Plot[]} */
const allPlots = [];
/** @type {Set<Plot>} */
const stalePlots = new Set();

async function drawStalePlots() {
  for (const plot of stalePlots) {
    stalePlots.delete(plot);
    await plot.draw().catch(error => {
      console.error(error);
      plot.area.replaceChildren(element("p", { className: "caution" }, `This plot could not be drawn: ${error}`));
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

/**
 * A mark for each row of a data set. A channel given as a string is the row's field of that name on the channel's usual scale.
 * @param {string} type
 * @param {string} data
 * @param {Record<string, string | number | Spec>} channels
 * @returns {Spec}
 */
function mark(type, data, channels) {
  /** @type {Spec} */
  const update = { tooltip: { field: "tip" } };
  for (const [channel, given] of Object.entries(channels)) {
    const scale = ["fill", "stroke"].includes(channel) ? "colour" : channel.replace(/^([xy]).$/, "$1");
    if (typeof given === "string") update[channel] = { scale, field: given };
    else update[channel] = typeof given === "number" ? { value: given } : given;
  }
  return { type, from: { data }, aria: false, encode: { update } };
}

/**
 * @param {Spec[]} rows
 * @param {Spec[]} marks
 * @param {Spec[]} parts Scales, axes, legends, further data and signals, in objects with lists under those names.
 * @returns {Spec}
 */
function chart(rows, marks, ...parts) {
  /** @type {Spec} */
  const spec = { data: [{ name: "rows", values: rows }], marks };
  for (const [key, value] of parts.flatMap(Object.entries)) spec[key] = Array.isArray(value) ? [...(spec[key] || []), ...value] : value;
  return spec;
}

/**
 * A numeric scale with its axis.
 * @param {"x" | "y"} name
 * @param {string} title
 * @param {string[]} fields Of the rows, which the scale must cover.
 * @param {Spec} scale
 */
function numberAxis(name, title, fields, scale = {}) {
  const range = name === "x" ? "width" : "height";
  const axis = { scale: name, title, orient: name === "x" ? "bottom" : "left", grid: true, tickCount: 6, labelOverlap: true };
  const { tickMinStep, ...own } = scale;
  const logarithmic = scale.type === "log";
  return {
    scales: [{ name, range, zero: false, nice: !logarithmic, padding: scale.zero ? 0 : 8, domain: { data: "rows", fields }, ...own }],
    axes: [{ ...axis, ...(logarithmic ? { format: "~g", tickCount: 5, grid: false } : { tickMinStep }) }],
  };
}

/**
 * A scale of bands with its axis, whose labels are left out if they cannot be read.
 * @param {"x" | "y"} name
 * @param {string} title
 * @param {(string | number)[]} domain
 * @param {number} room In pixels.
 * @param {Spec} options `padding` between the bands, `labels` for a domain of 0, 1, 2 and so on, and `axis` properties.
 */
function bandAxis(name, title, domain, room, { padding = 0.2, labels = undefined, axis = {} } = {}) {
  const step = room / domain.length;
  const legible = step >= 8;
  const upright = name === "y" || domain.every(label => 7 * String(labels ? labels[label] : label).length < step);
  return {
    signals: labels ? [{ name: `${name}Labels`, value: labels }] : [],
    scales: [{ name, type: "band", range: name === "x" ? "width" : "height", domain, padding }],
    axes: [{
      scale: name, orient: name === "x" ? "bottom" : "left", title: legible ? title : `${title} (n = ${formatCount(domain.length)})`,
      labels: legible, ticks: false, labelPadding: 4, labelFontSize: Math.min(11, step),
      ...(upright ? {} : { labelAngle: -90, labelAlign: "right", labelBaseline: "middle" }),
      ...(labels ? { encode: { labels: { update: { text: { signal: `${name}Labels[datum.value]` } } } } } : {}),
      ...axis,
    }],
  };
}

/**
 * Colours for categories, with a legend. Shapes vary too if the marks are points, so that more than eight can be told apart.
 * @param {string[]} domain
 * @param {number} width
 * @param {Spec} options `range` of colours, `shapes` and the legend's `title`.
 */
function categories(domain, width, { range = palette, shapes = false, title = undefined } = {}) {
  const entry = 30 + 6 * Math.min(26, Math.max(...domain.map(label => label.length)));
  const columns = Math.max(1, Math.floor((width - 70 - (title ? 7 * title.length : 0)) / entry));
  return {
    scales: [
      { name: "colour", type: "ordinal", domain, range },
      { name: "shape", type: "ordinal", domain, range: pointShapes },
    ],
    legends: domain.length > 24 ? [] : [{ fill: "colour", ...(shapes ? { shape: "shape" } : {}), title, columns, symbolOpacity: 1 }],
  };
}

/**
 * A continuous colour scale with its legend.
 * @param {string} title
 * @param {Spec} scale
 * @param {string} [format] Of the legend's numbers, in D3's notation.
 */
function gradient(title, scale, format) {
  return {
    scales: [{ name: "colour", zero: false, domain: { data: "rows", field: "value" }, range: { scheme: "viridis" }, ...scale }],
    legends: [{ fill: "colour", type: "gradient", title, format, gradientLength: 120, gradientThickness: 10, tickCount: 3 }],
  };
}

/**
 * A dashed line across the plot.
 * @param {"x" | "y"} axis
 * @param {number} value
 * @returns {Spec}
 */
function guideLine(axis, value) {
  const across = axis === "x" ? { y: { value: 0 }, y2: { signal: "height" } } : { x: { value: 0 }, x2: { signal: "width" } };
  const update = { [axis]: { scale: axis, value }, ...across, stroke: { value: colours.ink }, strokeDash: { value: [4, 3] } };
  return { type: "rule", interactive: false, clip: true, encode: { update: { ...update, strokeOpacity: { value: 0.6 } } } };
}

/**
 * Names beside points, where there is room. The rows need x, y and label.
 * @param {string} data
 * @returns {Spec[]}
 */
function pointLabels(data) {
  const text = { text: { field: "datum.label" }, fontSize: { value: 10 }, limit: { value: 110 }, fill: { value: colours.ink } };
  const anchor = ["right", "left", "top", "bottom"];
  return [
    { ...mark("symbol", data, { x: "x", y: "y", size: 50, opacity: 0 }), name: "anchors", interactive: false },
    {
      type: "text", from: { data: "anchors" }, interactive: false, encode: { enter: text },
      transform: [{ type: "label", size: { signal: "[width, height]" }, anchor, offset: [2] }],
    },
  ];
}

/**
 * Boxes from q1 to q3 with the median q2, and whiskers from q0 to q4. The rows also need x and group.
 * @returns {Spec[]}
 */
function boxMarks() {
  const band = { x: "x", width: { scale: "x", band: 1 } };
  return [
    mark("rule", "rows", { x: { scale: "x", field: "x", band: 0.5 }, y: "q0", y2: "q4", stroke: "group" }),
    mark("rect", "rows", { ...band, y: "q1", y2: "q3", fill: "group", fillOpacity: 0.75 }),
    mark("rect", "rows", { ...band, yc: "q2", height: 2, fill: { value: colours.ink } }),
  ];
}

/**
 * Bars from zero. The rows need x, y and group.
 * @returns {Spec[]}
 */
function barMarks() {
  return [mark("rect", "rows", { x: "x", width: { scale: "x", band: 1 }, y: "y", y2: { scale: "y", value: 0 }, fill: "group" })];
}

/**
 * One line for each value of the field `line` in a data set with x, y and group.
 * @param {string} data
 * @param {Record<string, string | number | Spec>} channels
 * @returns {Spec}
 */
function lineMarks(data, channels = {}) {
  const line = mark("line", "line", { x: "x", y: "y", stroke: "group", strokeWidth: 2, ...channels });
  return { type: "group", from: { facet: { name: "line", data, groupby: "line" } }, marks: [line] };
}
