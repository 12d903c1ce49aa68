// The chosen protein's abundances as the design shows them: by condition, along a column such as time or dose, or sample by sample.

const abundanceControls = {
  axis: element("select", { id: "abundance-axis" }),
  /** @type {HTMLInputElement | null} */
  corrected: null,
  /** The reader has chosen the axis, so it no longer follows the contrast. */
  settled: false,
};

/** @type {(values: unknown[], others: unknown[]) => boolean} Whether tested samples that agree in the first agree in the others too. */
const determines = (values, others) =>
  [...groupBy(testedSamples, s => values[s]).values()].every(samples => samples.every(s => others[s] === others[samples[0]]));

const sampleConditions = report.samples.map(sample => sample.condition);

/** @param {NumberColumn} column */
const isCourse = column => determines(sampleConditions, column.values) && testedSamples.every(s => column.values[s] !== null);

/** A slope's own column; else one that orders the conditions, as time or dose does; else the conditions. */
function suggestAbundanceAxis() {
  if (abundanceControls.settled) return;
  const { kind, column } = currentContrast();
  const numbers = report.layout.numbers;
  const ofCourse = (/** @type {NumberColumn} */ each) => isCourse(each) && !/plex|mixture|batch|channel|label/i.test(each.title);
  abundanceControls.axis.selectedIndex = 1 + numbers.findIndex(kind === "slope" ? each => each.title === column : ofCourse);
}

const nuisanceNames = someNames(report.layout.nuisances);
const isCorrected = () => Boolean(abundanceControls.corrected?.checked);

const abundanceTitle = () => isCorrected() ? "Corrected log2 abundance" : "log2 abundance";

/**
 * @param {Value[]} values
 * @param {number[]} samples
 * @returns {SamplePoint[]}
 */
function samplePoints(values, samples) {
  return samples.map(s => {
    const { name, condition } = report.samples[s];
    const tip = `${name}\n${values[s] === null ? "no value" : formatLog2(values[s])}`;
    return { s, name, group: condition, y: values[s], pair: report.layout.pairs?.values[s], tip };
  });
}

/**
 * Texts along the foot of a plot, for the data "foot", whose rows have x, group and text.
 * @param {Spec | string} x
 */
const footMarks = (x = { scale: "x", field: "x", band: 0.5 }) =>
  mark("text", "foot", { x, y: { signal: "height - 3" }, text: { field: "text" }, fill: "group", align: { value: "center" } });

/**
 * For the foot: a cross at each x at which some rows have no value.
 * @param {Spec[]} rows
 * @param {boolean} roomy There is room for their number.
 */
const countMissing = (rows, roomy) => [...groupBy(rows.filter(row => row.y === null), row => row.x).values()]
  .map(same => ({ ...same[0], text: roomy && same.length > 1 ? `×${same.length}` : "×", tip: `${same.length} without a value` }));

/**
 * Its padding keeps the lowest point clear of the foot.
 * @param {string} title
 */
const abundanceAxis = title => numberAxis("y", title, ["y"], { padding: 20, nice: false });

/**
 * The points of a line through the rows' mean at each x, in their order.
 * @param {Spec[]} rows
 * @param {unknown} line
 */
const meansAlong = (rows, line) =>
  [...groupBy(rows, row => row.x).values()].map(same => ({ ...same[0], line, y: meanOf(same.map(row => row.y)), tip: "" }));

/**
 * The data "pairs", with a line for each.
 * @param {Spec[]} rows
 */
function pairLines(rows) {
  const pairs = [...groupBy(rows.filter(row => row.pair !== undefined), row => row.pair)];
  return { data: [{ name: "pairs", values: pairs.flatMap(([line, own]) => meansAlong(own, line)) }] };
}

/** @param {unknown[]} points */
const dotSize = points => points.length > 60 ? 20 : 45;

const pairStyle = { stroke: { value: colours.plain }, strokeWidth: 1 };

/** @type {(rows: Spec[]) => KeyEntry[]} */
const pairKey = rows =>
  rows.some(row => row.pair !== undefined) ? [{ label: `same ${report.layout.pairs?.title}`, colour: colours.plain, line: solid }] : [];

/**
 * Points over boxes.
 * @param {SamplePoint[]} points
 * @param {string[]} conditions
 * @param {string} title Of the y axis.
 * @param {number} width
 */
function conditionChart(points, conditions, title, width) {
  const groups = conditions.map(x => ({ x, group: x, all: points.filter(point => point.group === x) }));
  /** @param {number} i Multiples of the golden ratio spread the points evenly over the box, and keep a pair at one place in each. */
  const place = i => 0.15 + 0.7 * ((0.5 + 0.618 * i) % 1);
  const rows = groups.flatMap(({ x, all }) => all.map((point, i) => ({ ...point, x, place: place(point.pair ?? i) })))
    .filter(row => row.y !== null);
  const detected = groups.map(({ x }) => rows.filter(row => row.x === x).map(row => Number(row.y)));
  const boxes = groups.map(({ x, group }, c) => ({ x, group, ...boxOf(detected[c]) })).filter((_, c) => detected[c].length > 2);
  const roomy = (width - 60) / groups.length > 48;
  const foot = groups.map(({ x, group, all }, c) => ({ x, group, text: `${detected[c].length}${roomy ? " of " : "/"}${all.length}` }))
    .filter((_, c) => roomy || detected[c].length < groups[c].all.length);
  const x = { signal: "scale('x', datum.x) + bandwidth('x') * datum.place" };
  const dots = mark("symbol", "rows", { x, y: "y", fill: "group", size: dotSize(rows) });
  return chart(rows, [...boxMarks("boxes", 0.2), lineMarks("pairs", { x, ...pairStyle }), dots, footMarks()],
    bandAxis("x", "", conditions, width - 60, { padding: groups.length < 4 ? 0.5 : 0.3 }), abundanceAxis(title), pairLines(rows),
    keyTo(pairKey(rows), width), { scales: categories(distinct([...sampleGroups(), ...conditions]), width).scales },
    { data: [{ name: "boxes", values: boxes }, { name: "foot", values: foot }] });
}

/**
 * What tells apart the conditions at one value of the column, such as the genotype in a time course: a name for each sample.
 * @param {NumberColumn} column
 */
function seriesAlong(column) {
  if (!isCourse(column)) return sampleConditions;
  const candidates = [report.samples.map(() => ""), ...report.columns.map((_, c) => report.samples.map(sample => sample.cells[c] || ""))];
  const fitting = candidates.filter(names =>
    determines(sampleConditions, names) && determines(names.map((name, s) => `${column.values[s]} ${name}`), sampleConditions));
  return fitting.sort((a, b) => distinct(a).length - distinct(b).length)[0] || sampleConditions;
}

/**
 * The tested slope over a column in one condition, before any adjustment for the row's protein; null if there is none.
 * @param {string} column
 * @param {string} condition
 */
function slopeIn(column, condition) {
  const tests = report.tests[report.contrasts.findIndex(({ kind, column: own, numerator, denominator }) =>
    kind === "slope" && own === column && denominator.length === 0 && numerator.every(name => name === condition))];
  return tests ? (tests.own || tests).log2fc[chosen.protein] : null;
}

/**
 * For each group, a line with the tested slope through its mean.
 * @param {Spec[]} rows
 * @param {string} column
 */
function fittedLines(rows, column) {
  return [...groupBy(rows, row => row.group)].flatMap(([group, own]) => {
    const slope = slopeIn(column, group);
    const [centre, height] = ["x", "y"].map(axis => meanOf(own.map(row => row[axis])));
    return slope === null ? [] : extentOf(own.map(row => row.x)).map(x => ({ line: group, group, x, y: height + slope * (x - centre) }));
  });
}

/** @param {Spec[]} rows In the order of x. */
const meanLines = rows => [...groupBy(rows, row => row.group)].flatMap(([group, own]) => meansAlong(own, group));

/**
 * Doses over two decades or more get a logarithmic axis, which keeps a place for 0. A fitted line needs a straight one.
 * @param {NumberColumn} column
 * @param {boolean} fitted
 */
function columnAxis({ title, unit, values }, fitted) {
  const steps = distinct(testedSamples.flatMap(s => values[s] ?? [])).sort((a, b) => a - b);
  const [least, greatest] = extentOf(steps.filter(step => step > 0));
  const logarithmic = !fitted && steps[0] >= 0 && greatest >= 100 * least;
  const axis = steps.length <= 12 ? { values: steps, format: "~r" } : logarithmic ? { tickCount: 4 } : {};
  const scale = logarithmic ? { type: "symlog", constant: least / 2 } : {};
  return numberAxis("x", unit ? `${title} (${unit})` : title, [], { domain: extentOf(steps), nice: false, padding: 14, axis, ...scale });
}

/**
 * @param {SamplePoint[]} points
 * @param {NumberColumn} column
 * @param {number} width
 */
function columnChart(points, column, width) {
  const fitted = report.contrasts.some(contrast => contrast.kind === "slope" && contrast.column === column.title);
  const series = fitted ? sampleConditions : seriesAlong(column);
  const all = points.filter(({ s }) => column.values[s] !== null)
    .map(point => ({ ...point, x: Number(column.values[point.s]), group: series[point.s] })).sort((a, b) => a.x - b.x);
  const rows = all.filter(row => row.y !== null);
  const lines = fitted ? fittedLines(rows, column.title) : isCourse(column) ? meanLines(rows) : [];
  const foot = countMissing(all, true);
  const names = distinct(testedSamples.map(s => series[s]));
  const { scales, legends } = categories(names, width, { shapes: true });
  const lineKey = { label: fitted ? "tested slope" : "mean", colour: names.length > 1 ? colours.ink : palette[0], line: solid };
  const key = [...(lines.length ? [lineKey] : []), ...pairKey(rows), ...(foot.length ? [missingKey] : [])];
  const dots = mark("symbol", "rows", { x: "x", y: "y", fill: "group", shape: "group", size: dotSize(rows), fillOpacity: 0.85 });
  return chart(rows, [lineMarks("pairs", pairStyle), { ...lineMarks("lines"), clip: true }, dots, footMarks("x")],
    columnAxis(column, fitted), abundanceAxis(abundanceTitle()), { scales, legends: names.length > 1 ? legends : [] }, keyTo(key, width),
    pairLines(rows), { data: [{ name: "lines", values: lines }, { name: "foot", values: foot }] });
}

/** @type {KeyEntry} */
const missingKey = { label: "no value", colour: colours.slight, shape: "M-1,-.8L-.8,-1L1,.8L.8,1ZM-1,.8L.8,-1L1,-.8L-.8,1Z" };

/**
 * @param {SamplePoint[]} points
 * @param {number} width
 */
function sampleChart(points, width) {
  const all = points.map(point => ({ ...point, x: point.name }));
  const foot = countMissing(all, false);
  const x = { scale: "x", field: "x", band: 0.5 };
  const dots = mark("symbol", "rows", { x, y: "y", fill: "group", shape: "group", size: dotSize(all) });
  return chart(all.filter(row => row.y !== null), [dots, footMarks()], bandAxis("x", "Sample", all.map(row => row.x), width - 60),
    abundanceAxis(abundanceTitle()), categories(sampleGroups(), width, { shapes: true }), keyTo(foot.length ? [missingKey] : [], width),
    { data: [{ name: "foot", values: foot }] });
}

/**
 * A figure of one protein carries its name.
 * @param {string} name
 */
const namedFigure = (name = shortName(chosen.protein)) => ({ title: { text: name, fontWeight: "bold", limit: 360 }, subject: name });

/**
 * @param {Value[]} values
 * @param {number} width
 */
function chartAlongChosenAxis(values, width) {
  const choice = abundanceControls.axis.selectedIndex;
  const points = samplePoints(values, testedSamples);
  if (choice === 0) return conditionChart(points, controlFirst, abundanceTitle(), width);
  if (choice <= report.layout.numbers.length) return columnChart(points, report.layout.numbers[choice - 1], width);
  const samples = orderedSamples(false).filter(s => !isCorrected() || testedSamples.includes(s)); // references are not corrected
  return sampleChart(samplePoints(values, samples), width);
}

/** @type {Drawing} */
function drawAbundances(width) {
  const values = report.abundances[chosen.protein]?.[isCorrected() ? "corrected" : "tested"];
  if (!values) return `Its abundances are not in this page. ${noRoom} -out_abundances writes them all.`;
  if (values.every(value => value === null)) return "It has no value in any sample.";
  const { title, subject } = namedFigure();
  const correction = isCorrected() ? { subtitle: `corrected for ${nuisanceNames}`, limit: width - 20 } : {};
  return {
    ...chartAlongChosenAxis(values, width), title: { ...title, ...correction }, subject: isCorrected() ? `${subject} corrected` : subject,
    height: 200,
  };
}

function addAbundancePlot() {
  const plot = new Plot("protein-plots", "abundance", "Its abundance",
    "Each point is a sample; the foot counts those with a value, or marks those without. In a convincing change, replicates agree and " +
    "no single sample makes the difference.", drawAbundances);
  const { axis } = abundanceControls;
  axis.append(...["condition", ...report.layout.numbers.map(column => column.title), "sample"].map(title => element("option", {}, title)));
  axis.onchange = () => {
    abundanceControls.settled = true;
    plot.update();
  };
  plot.controls.append(element("label", {}, "By ", axis));
  // Lines already show what pairs have in common, and without it the two groups would be mirror images.
  if (report.layout.nuisances.length)
    abundanceControls.corrected = addCheckbox(plot.controls, `Correct for ${nuisanceNames}`,
      { id: "abundance-corrected", checked: !report.layout.pairs, onchange: () => plot.update() });
  return plot;
}
