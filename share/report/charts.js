// The parts from which the plots' Vega specifications are put together.

/** One fewer than the colours, so that the pairs take long to recur. */
const pointShapes = ["circle", "square", "triangle-up", "diamond", "triangle-down", "cross", "triangle-left"];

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
 * @param {Spec} scale With the properties of the `axis`, if any.
 */
function numberAxis(name, title, fields, scale = {}) {
  const range = name === "x" ? "width" : "height";
  const axis = { scale: name, title, orient: name === "x" ? "bottom" : "left", grid: true, tickCount: 6, labelOverlap: true };
  const { tickMinStep, axis: given, ...own } = scale;
  const logarithmic = scale.type === "log";
  return {
    scales: [{ name, range, zero: false, nice: !logarithmic, padding: scale.zero ? 0 : 8, domain: { data: "rows", fields }, ...own }],
    axes: [{ ...axis, ...(logarithmic ? { format: "~g", tickCount: 5, grid: false } : { tickMinStep }), ...given }],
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
      scale: name, orient: name === "x" ? "bottom" : "left",
      title: legible || !title ? title : `${title} (n = ${formatCount(domain.length)})`,
      labels: legible, ticks: false, labelPadding: 4, labelFontSize: Math.min(11, step),
      ...(upright ? {} : { labelAngle: -90, labelAlign: "right", labelBaseline: "middle" }),
      ...(labels ? { encode: { labels: { update: { text: { signal: `${name}Labels[datum.value]` } } } } } : {}),
      ...axis,
    }],
  };
}

/**
 * Of a legend, which fills its rows first.
 * @param {string[]} labels
 * @param {number} room In pixels.
 */
function columnsThatFit(labels, room) {
  const widths = labels.map(label => 32 + textWidth(label));
  /** @param {number} count */
  const needed = count => count * meanOf(indices(count).map(column => Math.max(...widths.filter((_, i) => i % count === column))));
  return indices(labels.length + 1).reverse().find(count => count > 0 && needed(count) <= room) || 1;
}

/**
 * Colours for categories, with a legend. Shapes vary too if the marks are points, so that more than eight can be told apart.
 * @param {string[]} domain
 * @param {number} width
 * @param {Spec} options `range` of colours, `shapes` and the legend's `title`.
 */
function categories(domain, width, { range = palette, shapes = false, title = undefined } = {}) {
  const columns = columnsThatFit(domain.slice(0, 24), width - 70 - (title ? textWidth(title) : 0));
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

const [solid, dashed, dotted] = [[1, 0], [5, 3], [1.5, 2.5]];

/**
 * A line across the plot.
 * @param {"x" | "y"} axis
 * @param {number} value
 * @returns {Spec}
 */
function guideLine(axis, value, dash = dashed) {
  const across = axis === "x" ? { y: { value: 0 }, y2: { signal: "height" } } : { x: { value: 0 }, x2: { signal: "width" } };
  const update = { [axis]: { scale: axis, value }, ...across, stroke: { value: colours.ink }, strokeDash: { value: dash } };
  return { type: "rule", interactive: false, clip: true, encode: { update: { ...update, strokeOpacity: { value: 0.6 } } } };
}

/**
 * A key to marks that differ in more than their colour.
 * @param {KeyEntry[]} entries
 * @param {number} width
 */
function keyTo(entries, width) {
  const domain = entries.map(entry => entry.label);
  /** @type {Record<string, (entry: KeyEntry) => unknown>} */
  const channels = {
    fill: entry => entry.line ? "transparent" : entry.colour,
    stroke: entry => entry.line ? entry.colour : "transparent",
    shape: entry => entry.line ? "M-2,0L2,0" : entry.shape || "circle",
    strokeDash: entry => entry.line || [],
  };
  const scales = Object.entries(channels)
    .map(([name, value]) => ({ name: `key_${name}`, type: "ordinal", domain, range: entries.map(value) }));
  const legend = Object.fromEntries(Object.keys(channels).map(name => [name, `key_${name}`]));
  const columns = columnsThatFit(domain, width - 60);
  const style = { columns, labelLimit: width - 90, labelOffset: 7, symbolSize: 70, symbolStrokeWidth: 1.5, symbolOpacity: 1 };
  return { scales, legends: entries.length ? [{ ...legend, ...style }] : [] };
}

/**
 * @param {number[]} values
 * @returns {Spec} The fields that boxMarks() needs: the values at 5, 25, 50, 75 and 95 %.
 */
const boxOf = values => Object.fromEntries(quantilesOf(values, [0.05, 0.25, 0.5, 0.75, 0.95]).map((value, i) => [`q${i}`, value]));

/**
 * Boxes from q1 to q3 with the median q2, and whiskers from q0 to q4. The rows also need x and group.
 * @returns {Spec[]}
 */
function boxMarks(data = "rows", fillOpacity = 0.75) {
  const band = { x: "x", width: { scale: "x", band: 1 } };
  const centre = { x: { scale: "x", field: "x", band: 0.5 }, stroke: "group" };
  return [
    mark("rule", data, { ...centre, y: "q0", y2: "q1" }),
    mark("rule", data, { ...centre, y: "q3", y2: "q4" }),
    mark("rect", data, { ...band, y: "q1", y2: "q3", fill: "group", fillOpacity }),
    mark("rect", data, { ...band, yc: "q2", height: 2, fill: { value: colours.ink } }),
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

/**
 * @param {Spec[]} rows With x, y and group; a line is drawn through each group.
 * @param {number} width
 * @param {Spec[]} axes
 */
function lineChart(rows, width, ...axes) {
  const groups = distinct(rows.map(row => row.group));
  const { scales, legends } = categories(groups, width);
  return chart(rows.map(row => ({ ...row, line: row.group })), [lineMarks("rows")], ...axes, { scales, legends: groups[0] ? legends : [] });
}

/** @type {(label: string) => KeyEntry} */
const greyKey = label => ({ label, colour: colours.empty, shape: "square" });

/**
 * A grid of cells with a column per sample, under a strip in the samples' colours. The rows need x, y and value.
 * @param {Spec[]} rows
 * @param {number[]} samples
 * @param {number} width
 * @param {Spec[]} parts
 */
function sampleGrid(rows, samples, width, ...parts) {
  const band = { x: "x", width: { scale: "x", band: 1, offset: 0.5 } };
  const cells = mark("rect", "rows", { ...band, y: "y", height: { scale: "y", band: 1, offset: 0.5 }, fill: "value" });
  const strip = samples.map(s => ({ x: report.samples[s].name, group: report.samples[s].condition, tip: report.samples[s].condition }));
  const conditions = categories(sampleGroups(), width - 130);
  const present = distinct(strip.map(sample => sample.group));
  const whole = { width: { signal: "width" }, height: { signal: "height" }, fill: { value: colours.empty } };
  const backdrop = { type: "rect", encode: { update: whole } };
  return chart(rows, [backdrop, cells, mark("rect", "strip", { ...band, y: -11, height: 8, fill: { scale: "condition", field: "group" } })],
    bandAxis("x", "Sample", strip.map(sample => sample.x), width - 130, { padding: 0, axis: { domain: false } }), ...parts,
    keyTo(rows.length < samples.length * distinct(rows.map(row => row.y)).length ? [greyKey("no value")] : [], width), {
      data: [{ name: "strip", values: strip }],
      scales: [{ ...conditions.scales[0], name: "condition" }],
      legends: conditions.legends.map(legend => ({ ...legend, fill: "condition", values: present, offset: 18 })),
      config: { legend: { layout: { top: { direction: "vertical", margin: 4, offset: 18 } } } },
    });
}

/**
 * Blue below zero and red above it.
 * @param {string} title
 * @param {number[]} values All but the most extreme of them get a shade of their own.
 */
function divergingColours(title, values) {
  const reach = quantilesOf(values.map(Math.abs), [0.98])[0] || 1;
  return gradient(title, { domain: [-reach, 0, reach], range: [colours.down, "#fff", colours.up], clamp: true });
}
