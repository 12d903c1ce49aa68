// Whether the model fits: the p-values, and a view of each diagnostic table that the method left.

/**
 * A diagnostic table as rows. If it has a column `contrast`, only those of the chosen one.
 * @param {string} name
 * @returns {Spec[]}
 */
function diagnosticRows(name) {
  const columns = Object.entries(report.diagnostics[name] || { none: [] });
  return indices(columns[0][1].length).map(i => Object.fromEntries([["index", i], ...columns.map(([title, cells]) => [title, cells[i]])]))
    .filter(row => row.contrast === undefined || row.contrast === currentContrast().label);
}

/** @type {AddPlot} */
const addModelPlot = (...given) => new Plot("model-plots", ...given);

/**
 * @param {number[]} heights Of equal classes of p-values, which sum to `all`.
 * @param {number} all
 * @param {string} title
 */
function pValueBars(heights, all, title) {
  const rows = heights.map((y, i) =>
    ({ from: i / heights.length, to: (i + 1) / heights.length, y, tip: counted(Math.round(y), "protein") }));
  const bars = mark("rect", "rows",
    { x: "from", x2: "to", y: "y", y2: { scale: "y", value: 0 }, fill: { value: palette[0] }, stroke: { value: "#fff" } });
  return chart(rows, [bars, guideLine("y", all / heights.length)], numberAxis("x", `p-value, ${title}`, ["to"], { zero: true }),
    numberAxis("y", ofLevel("Proteins"), ["y"], { zero: true, tickMinStep: 1 }),
    keyTo([{ label: "expected if nothing changed", colour: colours.ink, line: dashed }], 400), { subject: title });
}

/** @type {Drawing} */
function drawPValues() {
  const { label, tested } = currentContrast();
  return tested === 0 ? "No protein was tested in this contrast." : pValueBars(currentTests().histogram, tested, label);
}

/** @type {Drawing} */
function drawNullPValues() {
  const all = currentContrast().tested || report.proteins.quantified;
  return pValueBars(report.diagnostics.null_histogram.share.map(share => share * all), all, "null splits");
}

function showNullSplits() {
  const verdict = report.diagnostics.null_verdict;
  if (verdict)
    Object.assign(byId("null-verdict"), { hidden: false, textContent: verdict.text[0], className: verdict.holds[0] ? "fine" : "caution" });
  if (!report.diagnostics.null_histogram) return;
  contrastPlots.push(addModelPlot("null-p-values", "P-values when nothing differs",
    "The mean of the null splits, scaled to as many proteins. It should be flat: a peak at zero would be of false discoveries.",
    drawNullPValues));
}

/**
 * Bars that count how often each label occurs.
 * @param {string[]} labels
 * @param {string[]} domain
 * @param {[string, string]} titles Of x and y.
 * @param {number} width
 * @param {number[]} [weights] One per label.
 */
function tally(labels, domain, titles, width, weights) {
  const counts = new Map(domain.map(label => [label, 0]));
  labels.forEach((label, i) => counts.set(label, Number(counts.get(label)) + (weights ? weights[i] : 1)));
  const rows = [...counts].map(([x, y]) => ({ x, y, group: "", tip: `${x}: ${formatCount(y)}` }));
  const numbers = mark("text", "rows", {
    x: { scale: "x", field: "x", band: 0.5 }, y: { scale: "y", field: "y", offset: -4 }, text: { field: "y" }, align: { value: "center" },
    fill: { value: colours.ink },
  });
  return chart(rows, [...barMarks(), numbers], bandAxis("x", titles[0], domain, width - 60, { axis: { labelLimit: 220 } }),
    numberAxis("y", titles[1], ["y"], { zero: true, tickMinStep: 1 }), { scales: categories([""], width).scales });
}

/**
 * Variances against the count, or against the mean abundance if the prior follows that.
 * @param {Record<string, string>} points From a name in the legend to a column of the table "variance".
 * @param {Record<string, string>} lines
 * @returns {Drawing}
 */
function varianceScatter(points, lines) {
  const byLevel = "level" in report.diagnostics.variance;
  const proteins = diagnosticRows("variance").filter(row => byLevel ? row.level !== null : row.count > 0);
  // Variances of zero, up to rounding, have no place on a logarithmic axis.
  /** @type {(series: Record<string, string>) => Spec[]} */
  const rowsOf = series => Object.entries(series).flatMap(([group, column]) => proteins.filter(row => row[column] > 1e-12).map(row =>
    ({ protein: row.index, x: byLevel ? row.level : row.count, y: row[column], group, line: group, tip: shortName(row.index) })));
  return width => {
    const rows = rowsOf(points);
    if (rows.length === 0) return "No protein has a variance to show.";
    const curve = [...new Map(rowsOf(lines).map(({ x, y, group }) => [`${group} ${x}`, { x, y, group, line: group }])).values()];
    const names = distinct([...rows, ...curve].map(row => row.group));
    const range = names.map(name => name in lines ? colours.up : name === "posterior" ? palette[0] : colours.plain);
    const domain = { fields: [{ data: "rows", field: "y" }, { data: "curve", field: "y" }] };
    return chart(rows, [mark("symbol", "rows", { x: "x", y: "y", size: 12, fill: "group", fillOpacity: 0.5 }), lineMarks("curve")],
      byLevel ? numberAxis("x", "Mean log2 abundance", ["x"]) : numberAxis("x", `Count of ${featureWord}`, ["x"], { type: "log" }),
      numberAxis("y", "Variance of log2 abundances", [], { type: "log", domain }), categories(names, width, { range }),
      { data: [{ name: "curve", values: curve.sort((a, b) => a.x - b.x) }] });
  };
}

function addVariancePlots() {
  const table = report.diagnostics.variance;
  /** @param {string} column */
  const has = column => table[column].some(value => value !== null);
  if (!has("variance")) return;
  /** @type {Record<string, string>} */
  const fitted = has("curve") ? { "fitted curve": "curve" } : { prior: "prior.variance" };
  addModelPlot("variance", `Variance against ${"level" in table ? "abundance" : "count"}`,
    has("prior.variance") ? "The line should run through the middle of the cloud, which usually falls as the count rises." :
      "This test treats each protein alone; if the cloud falls as the count rises, -method deqms will find more.",
    varianceScatter({ observed: "variance" }, fitted));
  if (!has("prior.variance") || !has("posterior.variance")) return;
  addModelPlot("posterior", "Prior and posterior variance",
    "The variances used in the tests (posterior) should be drawn from the observed ones towards the prior, with no tiny ones left.",
    varianceScatter({ observed: "variance", posterior: "posterior.variance" }, { prior: "prior.variance" }));
}

/** @type {Drawing} */
function drawVarianceComponents(width) {
  const terms = { Mixture: "mixture", MixtureTechRep: "tech. replicate", Run: "run", Subject: "subject",
    SubjectGroup: "subject in condition", residual: "residual" };
  const rows = Object.entries(terms).flatMap(([column, x]) => {
    const deviations = report.diagnostics.models[`var_${column}`].filter(value => value !== null).map(Math.sqrt);
    const box = boxOf(deviations);
    if (deviations.length === 0) return [];
    return [{ ...box, x, group: "", tip: `median ${box.q2.toFixed(3)} in ${counted(deviations.length, "protein")}` }];
  });
  if (rows.length === 0) return "No model has a variance to show.";
  return chart(rows, boxMarks(), bandAxis("x", "Source of variation", rows.map(row => row.x), width - 60, { padding: 0.5 }),
    numberAxis("y", "Standard deviation, log2", ["q4"], { zero: true }),
    { scales: categories([""], width, { range: [palette[4]] }).scales });
}

function addMixedModelPlots() {
  const models = report.diagnostics.models.model;
  addModelPlot("models", "Models fitted", "Most proteins should get the fullest model; simpler ones serve those missing from some runs.",
    width => tally(models, distinct(models).sort(), ["Model", ofLevel("Proteins")], width));
  addModelPlot("variance-components", "Variance components",
    "Mixtures and runs should add little to the subjects' and the residual variation (boxes: half the proteins; whiskers: 90 %).",
    drawVarianceComponents);
}

/** @type {Drawing} */
function drawErrors(width) {
  const windows = diagnosticRows("error_distributions").sort((a, b) => a.log2_intensity - b.log2_intensity);
  if (windows.length === 0) return "There are no error distributions for this contrast.";
  const bands = [["95 % of errors", "q2.5", "q97.5"], ["68 %", "q16", "q84"], ["median", "q50", "q50"]];
  const rows = bands.flatMap(([group, low, high]) => windows.map(row =>
    ({ x: row.log2_intensity, y: row[low], high: row[high], group, tip: `${formatCount(row.peptides)} peptides, sigma ${row.sigma}` })));
  const area = mark("area", "band", { x: "x", y: "y", y2: "high", fill: "group", stroke: "group", strokeWidth: 1.5 });
  const ribbons = { type: "group", from: { facet: { name: "band", data: "rows", groupby: "group" } }, marks: [area] };
  const bars = mark("rule", "rows", { x: "x", y: "y", y2: "high", stroke: "group", strokeWidth: 8, strokeCap: { value: "round" } });
  return chart(rows, [windows.length > 1 ? ribbons : bars],
    numberAxis("x", `log2 intensity, ${currentContrast().label}`, ["x"]), numberAxis("y", "Error, log2 fold change", ["y", "high"]),
    categories(bands.map(band => band[0]), width, { range: ["#c5e2f5", palette[4], colours.ink] }), { subject: currentContrast().label });
}

/**
 * Counts sizes in classes that widen.
 * @param {number[]} sizes
 * @param {[string, string]} titles
 * @param {number} width
 * @param {number[]} [weights]
 */
function sizeTally(sizes, titles, width, weights) {
  const limits = [1, 2, 3, 5, 10, 20, 100, Infinity];
  const names = ["1", "2", "3", "4–5", "6–10", "11–20", "21–100", "> 100"];
  return tally(sizes.map(size => names[limits.findIndex(limit => size <= limit)]), names, titles, width, weights);
}

function addSharingPlots() {
  const components = diagnosticRows("components");
  const shared = diagnosticRows("shared_peptides");
  const unique = components.reduce((sum, row) => sum + row.peptides - row.shared_peptides, 0);
  addModelPlot("components", "Proteins linked by shared peptides",
    "Most components should hold one or a few proteins; in a large one, a change is hard to pin on any member.",
    width => sizeTally(components.map(row => row.units), ["Distinguishable proteins in the component", "Components"], width));
  addModelPlot("shared-peptides", "Shared peptides", "Most peptides should belong to one protein; the more share one, the less it tells.",
    width => sizeTally([1, ...shared.map(row => row.units)], ["Distinguishable proteins that the peptide belongs to", "Peptides"], width,
      [unique, ...shared.map(row => row.peptides)]));
}

/** @type {Drawing} */
function drawNoiseTrend(width) {
  const rows = diagnosticRows("noise_trend").map(row => ({ x: row.log2_intensity, y: row.sd, group: "" }));
  if (rows.length < 2) return "There is no trend for this contrast.";
  const subject = currentContrast().label;
  return lineChart(rows, width, numberAxis("x", `log2 intensity, ${subject}`, ["x"]),
    numberAxis("y", "Standard deviation, log2", ["y"], { zero: true }), { subject });
}

/** @type {Drawing} */
function drawDetection(width) {
  const rows = diagnosticRows("detection")
    .map(row => ({ x: row.log2_intensity, y: 100 * row.chance, group: row.condition, line: row.curve, tip: row.sample }));
  return chart(rows, [lineMarks("rows", { strokeWidth: 1.5 })], numberAxis("x", "Normalised log2 intensity", ["x"]),
    numberAxis("y", "Chance of being seen, %", [], { zero: true, domain: [0, 100] }), categories(sampleGroups(), width));
}

/** @type {Drawing} */
function drawModeration(width) {
  const rows = diagnosticRows("moderation").filter(row => row.variance > 1e-12)
    .map(row => ({ protein: row.index, x: row["prior.variance"], y: row.variance, tip: shortName(row.index) }));
  if (rows.length === 0) return "No protein has a variance to show.";
  const priors = rows.map(row => row.x).sort((a, b) => a - b);
  const equal = [priors[0], priors[priors.length - 1]].map(x => ({ x, y: x, group: "prior", line: 0 }));
  const points = mark("symbol", "rows", { x: "x", y: "y", size: 12, fill: { value: colours.plain }, fillOpacity: 0.5 });
  return chart(rows, [points, lineMarks("equal")],
    numberAxis("x", "Prior variance", ["x"], { type: "log" }), numberAxis("y", "Variance of log2 abundances", ["y"], { type: "log" }),
    categories(["prior"], width, { range: [colours.up] }), { data: [{ name: "equal", values: equal }] });
}

function startModel() {
  const tables = report.diagnostics;
  contrastPlots.push(addModelPlot("p-values", "Histogram of p-values",
    "It should be flat but for a peak at zero. A hump or a rise towards one means that the test is too " +
    "cautious, or that the model misses something such as a batch." +
    (tables.detection ? " Proteins that one side lacks by chance gather in the last bar." : ""), drawPValues));
  showNullSplits();
  if (tables.variance) addVariancePlots();
  if (tables.detection)
    addModelPlot("detection", "Detection curves", "A line per sample. They should lie together; if those of a condition lie further " +
      "right, it was measured less deeply, and its missing values count for less.", drawDetection);
  if (tables.moderation)
    addModelPlot("moderation", "Variance against its prior", "The line should run through the middle of the cloud.", drawModeration);
  if (tables.models) addMixedModelPlots();
  if (tables.components) addSharingPlots();
  if (tables.error_distributions)
    contrastPlots.push(addModelPlot("errors", "Errors between replicates, by intensity",
      "The bands should be centred on zero, and narrow smoothly as the intensity rises.", drawErrors));
  if (tables.noise_trend)
    contrastPlots.push(addModelPlot("noise", "Peptide noise by intensity",
      "The curve should be smooth, and usually falls as the intensity rises.", drawNoiseTrend));
}
