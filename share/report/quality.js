// Whether the data are sound.

/** The ways to colour samples: the condition, then each other column of the design. */
const colourings = [
  { title: "condition", values: report.samples.map(sample => sample.condition) },
  ...report.columns.map((title, c) => ({ title, values: report.samples.map(sample => sample.cells[c] || "(none)") }))
    .filter(({ title, values }) => title.toLowerCase() !== "condition" || values.some((value, s) => value !== report.samples[s].condition))
    .map(({ title, values }) => ({ title: title.toLowerCase() === "condition" ? `${title} (as in the design)` : title, values })),
];
let colouring = colourings[0];

const likeness = () => controlById("without-batches").checked && report.quality.withoutBatches || report.quality.asTested;

/**
 * The scale for a field `group` that holds sampleColour(): a gradient if the column has many numbers, else categories.
 * @param {number} width
 * @param {boolean} shapes
 */
function sampleColours(width, shapes) {
  const domain = colouring === colourings[0] ? sampleGroups() : distinct(colouring.values).sort(collator.compare);
  if (!isNumericColouring()) return categories(domain, width, { shapes, title: colouring.title });
  const part = gradient(colouring.title, { domain: { data: "rows", field: "group" }, unknown: colours.plain });
  return { ...part, scales: [...part.scales, { name: "shape", type: "ordinal", range: ["circle"] }] };
}

function isNumericColouring() {
  const values = distinct(colouring.values).filter(value => !["(none)", "NA"].includes(value));
  return colouring !== colourings[0] && values.length > palette.length && values.every(value => Number.isFinite(Number(value)));
}

/** @returns {(string | number)[]} Each sample's value on the scale of sampleColours(). */
const sampleColour = () => isNumericColouring() ? colouring.values.map(Number) : colouring.values;

/**
 * A plot with a band for each sample.
 * @param {number} width
 * @param {(sample: SampleData) => Spec | null} fields
 * @param {Spec[]} marks
 * @param {Spec} yAxis
 */
function perSample(width, fields, marks, yAxis) {
  const order = orderedSamples(true);
  const groups = sampleColour();
  const rows = order.flatMap(s => {
    const own = fields(report.samples[s]);
    return own ? [{ ...own, x: report.samples[s].name, group: groups[s], tip: `${report.samples[s].name}\n${own.tip}` }] : [];
  });
  return chart(rows, marks, bandAxis("x", "Sample", order.map(s => report.samples[s].name), width - 60), yAxis,
    sampleColours(width, false), { height: 200 });
}

/**
 * @param {boolean} normalised
 * @returns {Drawing}
 */
function intensityBoxes(normalised) {
  const ends = report.samples.filter(sample => sample.features > 0)
    .flatMap(({ quantiles, shift }) => quantiles.flatMap(q => [Number(q), Number(q) - Number(shift)]));
  const domain = extentOf(ends);
  /** @param {SampleData} sample */
  const box = sample => {
    const [q0, q1, q2, q3, q4] = sample.quantiles.map(q => Number(q) - (normalised ? Number(sample.shift) : 0));
    return sample.features > 0 ? { q0, q1, q2, q3, q4, tip: `median ${q2.toFixed(2)}` } : null;
  };
  return width => perSample(width, box, boxMarks(), numberAxis("y", "log2 intensity", [], { domain }));
}

/**
 * @param {string} what
 * @param {(sample: SampleData) => [number, number]} counts Those with a value, and all.
 * @returns {Drawing}
 */
function missingBars(what, counts) {
  /** @param {SampleData} sample */
  const bar = sample => {
    const [present, all] = counts(sample);
    return { y: all ? 100 * (1 - present / all) : 100, tip: `${formatCount(all - present)} of ${formatCount(all)} missing` };
  };
  if (report.samples.every(sample => bar(sample).y === 0)) return () => `None: all ${what} have a value in every sample.`;
  return width => perSample(width, bar, barMarks(), numberAxis("y", `Missing ${ofLevel(what)}, %`, ["y"], { zero: true }));
}

/**
 * @param {number} first The component on the x axis, from 0.
 * @returns {Drawing}
 */
function componentScatter(first) {
  const { samples, findings } = report.quality;
  return width => {
    const { scores, shares } = likeness();
    /** @param {number} c */
    const title = c => `Component ${c + 1} (${(100 * (shares[c] || 0)).toFixed(1)} % of the variance)`;
    if (shares.length <= first) return "There are too few proteins or samples for these components.";
    const groups = sampleColour();
    const rows = samples.map((s, i) => {
      const label = report.samples[s].name;
      return { s, x: scores[i][first], y: scores[i][first + 1] || 0, group: groups[s], label, tip: `${label}\n${colouring.values[s]}` };
    });
    const named = rows.filter(row => samples.length <= 20 || findings.some(finding => finding.sample === row.s));
    const size = samples.length > 60 ? 45 : 90;
    const points = mark("symbol", "rows", { x: "x", y: "y", fill: "group", shape: "group", size, fillOpacity: 0.85 });
    /** @param {VegaView} view */
    const overlay = view => showLabels(view, named, rows, 7);
    const subject = `by ${colouring.title}${likeness() === report.quality.asTested ? "" : " without batches"}`;
    const margin = { padding: named.length ? 35 : 8, nice: false }; // samples gather in the corners, where names find no room
    return chart(rows, [points, ...labelMarks()], numberAxis("x", title(first), ["x"], margin),
      numberAxis("y", title(first + 1), ["y"], margin), sampleColours(width, true), { data: [{ name: "labels" }], subject, overlay });
  };
}

/** @type {Drawing} */
function drawCorrelations(width) {
  const correlated = report.quality.correlated;
  const names = correlated.map(s => report.samples[s].name);
  const rows = likeness().correlations.flatMap((line, i) => line.map((value, j) =>
    ({ x: names[j], y: names[i], value, own: i === j, tip: `${names[i]} and ${names[j]}\nr = ${value}` })))
    .filter(row => row.value !== null);
  if (rows.every(row => row.own)) return "There are too few proteins for correlations.";
  const height = Math.min(width - 100, 30 * names.length);
  // Left to the pairs of different samples, or the diagonal would use up the colours.
  const others = { name: "others", source: "rows", transform: [{ type: "filter", expr: "!datum.own" }] };
  return sampleGrid(rows, correlated, width, bandAxis("y", "Sample", names, height, { padding: 0, axis: { domain: false } }),
    gradient("Pearson's r", { domain: { data: "others", field: "value" }, clamp: true }, ".2f"), { height, data: [others] });
}

/** @type {Drawing} */
function drawHeatMap(width) {
  const { proteins, samples, values } = currentTests().heatMap;
  const rows = values.flatMap((line, y) => line.map((value, j) => {
    const x = report.samples[samples[j]].name;
    return { x, y, value, protein: proteins[y], tip: `${shortName(proteins[y])} in ${x}\n${value}` };
  })).filter(row => row.value !== null);
  if (rows.length === 0) return "No protein was tested in this contrast.";
  const height = Math.max(40, 11 * proteins.length);
  const options = { padding: 0, labels: proteins.map(shortName), axis: { domain: false } };
  return sampleGrid(rows, samples, width,
    bandAxis("y", `Top ${report.level}s, ${currentContrast().label}`, indices(proteins.length), height, options),
    divergingColours("log2 abundance − mean", rows.map(row => Number(row.value))), { height, subject: currentContrast().label });
}

function showFindings() {
  const { findings, judged, scope } = report.quality;
  if (findings.length) fillList("findings", findings.map(finding => finding.text), "caution");
  else if (judged === 0) fillList("findings", ["This study is too small to tell whether a sample stands apart."]);
  else fillList("findings", ["No sample was found to stand apart, to lack many values, or to lie closer to another condition."], "fine");
  if (report.quality.hints.length) fillList("hints", report.quality.hints, "caution");
  byId("scope").textContent = scope;
}

function addSamplePlots() {
  /** @type {AddPlot} */
  const add = (...given) => new Plot("sample-plots", ...given);
  const features = report.proteinLevel ? "proteins" : featureWord;
  const boxes = report.blocks.length > 1 ? "boxes of each run" : "boxes";
  return [
    add("intensities-before", "Intensities before normalisation",
      `The boxes (half of the ${features}; whiskers 90 %) may sit higher or lower, but should be alike in length.`, intensityBoxes(false)),
    add("intensities-after", "Intensities after normalisation",
      `The ${boxes} should now be at about the same height, though a sample that lacks its faint ${features} sits higher.`,
      intensityBoxes(true)),
    add("missing-proteins", "Proteins missing per sample", "The bars should be low and alike; a tall one marks a weak sample or run.",
      missingBars("proteins", sample => [sample.proteins, report.proteins.quantified])),
    ...(report.proteinLevel ? [] : [add("missing-features", `${featureWord[0].toUpperCase()}${featureWord.slice(1)} missing per sample`,
      "The bars should be alike across the conditions, or missing values may pass for changes.",
      missingBars(features, sample => [sample.features, sample.possibleFeatures]))]),
  ];
}

function startQuality() {
  showFindings();
  const samplePlots = [...addSamplePlots(), ...addFacilityPlots()];
  /** @type {AddPlot} */
  const add = (...given) => new Plot("likeness-plots", ...given);
  const components = [
    add("pca", "Principal components (PCA)", "Replicates should lie together, and samples should group by condition rather than by batch.",
      componentScatter(0)),
    add("pca-3-4", "The next two components",
      "If a batch fills the first two components, the conditions may part here; no sample should lie far out alone.", componentScatter(2)),
  ];
  const correlations = add("correlations", "Correlation between samples",
    "Replicates should form bright squares along the diagonal; a dark cross is a sample unlike all others.", drawCorrelations);
  const batches = report.quality.withoutBatches !== null;
  contrastPlots.push(add("heat-map", `The top proteins, clustered${batches ? " without plexes and blocks" : ""}`,
    "The samples should sort by condition, with no single one driving the pattern. The proteins were chosen for " +
    "differing, so this is no proof of a change.", drawHeatMap));

  fillSelect("colour", colourings.map(({ title }) => title), choice => {
    colouring = colourings[choice];
    for (const plot of [...components, ...samplePlots]) plot.update();
  });
  byId("batch-choice").hidden = !batches;
  byId("without-batches").onchange = () => [...components, correlations].forEach(plot => plot.update());
}
