// What a facility checks: coefficients of variation, contaminants, and drift over the run order.

/**
 * @param {Variation[]} variation
 * @param {string} title
 * @param {number} width
 */
function variationChart(variation, title, width) {
  const rows = variation.map(({ proteins, quantiles: [q0, q1, q2, q3, q4] }, c) => {
    const x = report.conditions[c];
    return { x, group: x, q0, q1, q2, q3, q4, text: `${q2}\u00a0%`, tip: `${x}\nmedian ${q2} % of ${counted(proteins, "protein")}` };
  }).filter(row => row.q2 !== null);
  if (rows.length === 0) return "No condition has replicates from which a CV can be computed.";
  const medians = mark("text", "rows",
    { x: { scale: "x", field: "x", band: 0.5 }, y: -4, text: { field: "text" }, align: { value: "center" } });
  return chart(rows, [...boxMarks(), ...((width - 60) / rows.length > 40 ? [medians] : [])],
    bandAxis("x", "Condition", rows.map(row => row.x), width - 60, { padding: 0.4 }), numberAxis("y", title, ["q4"], { zero: true }),
    { scales: categories(sampleGroups(), width).scales, height: 200 });
}

function addVariationPlot() {
  const { variation, correctedVariation } = report.quality;
  /** @type {Plot} */
  const plot = new Plot("sample-plots", "cv", "Coefficients of variation (CV)",
    "Each protein's standard deviation over its mean, after normalisation and not logged. The boxes hold half of the proteins and the " +
    "whiskers 90 %; the medians stand above. They include the biological variation, and should be alike among the conditions.",
    width => corrected?.checked && correctedVariation ? variationChart(correctedVariation, "Corrected CV, %", width) :
      variationChart(variation, "CV, %", width));
  const corrected = correctedVariation && addCheckbox(plot.controls, `Correct for ${nuisanceNames}`,
    { id: "cv-corrected", checked: true, onchange: () => plot.update() });
}

/** @type {Drawing} */
function drawContaminants(width) {
  if (report.samples.every(sample => sample.contaminants === null))
    return "Their share cannot be worked out for ratios, for sites, or for tables that give the label in the peptide's name.";
  if (report.samples.every(sample => !sample.contaminants))
    return "The input has no intensities that are marked as those of contaminants. They may have been removed before.";
  return perSample(width, ({ contaminants }) => contaminants === null ? null : { y: contaminants, tip: `${contaminants} %` }, barMarks(),
    numberAxis("y", "Contaminants, % of the intensity", ["y"], { zero: true }));
}

/**
 * @param {NumberColumn} order
 * @param {string} title
 * @param {(sample: SampleData) => Value} measure
 * @returns {Drawing}
 */
function overRunOrder(order, title, measure) {
  return width => {
    const groups = sampleColour();
    const rows = report.samples.map((sample, s) => ({ x: order.values[s], y: measure(sample), group: groups[s], tip: sample.name }))
      .filter(row => row.x !== null && row.y !== null);
    const points = mark("symbol", "rows", { x: "x", y: "y", fill: "group", shape: "group", size: rows.length > 60 ? 30 : 60 });
    return chart(rows, [points], numberAxis("x", order.unit ? `${order.title} (${order.unit})` : order.title, ["x"], { tickMinStep: 1 }),
      numberAxis("y", title, ["y"]), sampleColours(width, true), { height: 200 });
  };
}

/** @param {Drift} drift */
function showDrift({ tested, drifting, modelled, inSequence, argument }) {
  const many = drifting >= 10 && drifting >= 0.05 * tested;
  /** @type {(text: string, className: string) => void} */
  const say = (text, className) => byId("drift").append(element("li", { className }, text));
  if (inSequence)
    say("The conditions were measured one after the other, so a drift of the instrument would look like a difference between them. " +
      "Measure them in a random order if you can.", "caution");
  if (tested === 0) return;
  const remedy = modelled ? " The model allows for that." : many ? ` -covariates ${argument} would allow for that.` : "";
  say(`Beyond what the normalisation and the other terms of the model explain, ${formatCount(drifting)} of ${counted(tested, "protein")} ` +
    `rise or fall with the run order at p < 0.01, where chance would give about ${formatCount(Math.round(tested / 100))}.${remedy}`,
  many && !modelled ? "caution" : "fine");
}

/** @returns {Plot[]} Those that follow the colouring of the samples. */
function addFacilityPlots() {
  addVariationPlot();
  const contaminants = new Plot("sample-plots", "contaminants", "Contaminants",
    "The share of keratins, trypsin and whatever else the search marked. A tall bar points to a sample's preparation.", drawContaminants);
  const drift = report.quality.drift;
  if (!drift) return [contaminants];
  showDrift(drift);
  return [
    contaminants,
    new Plot("sample-plots", "drift-intensity", "Intensity over the run order",
      "A slow fall points to a source that got dirty, and a step to maintenance. Normalisation removes what is common to all proteins.",
      overRunOrder(drift.order, "Median log2 intensity", sample => sample.quantiles[2])),
    new Plot("sample-plots", "drift-depth", "Depth over the run order", "The points should show no trend.",
      overRunOrder(drift.order, report.proteinLevel ? ofLevel("Proteins detected") : `Detected ${featureWord}`, sample => sample.features)),
  ];
}
