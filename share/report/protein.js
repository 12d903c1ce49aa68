// The chosen protein: its result, its level in every sample, and its features.

const levelTable = new PagedTable("level-table", 25);
/** @type {Plot[]} */
const proteinPlots = [];

const noRoom = "To keep this page small enough to mail, they are embedded only for the most significant proteins.";

/** @param {number} protein */
function describeResult(protein) {
  const tests = currentTests();
  const issue = report.issues[tests.issue[protein]].meaning;
  const label = currentContrast().label;
  if (tests.p[protein] === null) return `${label}: not tested${issue ? `, as ${issue}` : ""}.`;
  const change = tests.log2fc[protein];
  const parts = [];
  if (change !== null) {
    const [low, high] = [tests.low[protein], tests.high[protein]].map(formatLog2);
    parts.push(`${Number((2 ** change).toPrecision(3))} times the level${currentContrast().kind === "slope" ? " per unit" : ""}`,
      `log2FC ${formatLog2(change)}${low ? ` (95 % interval ${low} to ${high})` : ""}`);
  }
  parts.push(`p ${formatP(tests.p[protein])}`, `adjusted p ${formatP(tests.adjusted[protein])}`);
  const against = currentContrast().kind !== "difference" ? "" : ` against ${tests.denominator[protein]}`;
  const sides = ` Samples with a value: ${tests.numerator[protein]}${against}.`;
  const manual = tests.flags[protein] ? ` (see the manual of ${report.run.tool})` : "";
  const cautions = [issue, ...tests.flags[protein].split(";")].filter(Boolean);
  const adjusted = report.lessProteins && !tests.flags[protein].includes("notAdjusted");
  const basis = adjusted ? " That is apart from its protein; the plots are not." : "";
  return `${label}: ${parts.join(", ")}.${basis}${sides}${cautions.length ? ` Caution: ${cautions.join(", ")}${manual}.` : ""}`;
}

/** Keeps the lowest point clear of the marks for gaps. */
const aboveGaps = { padding: 20 };

/** The marks along the foot of a plot for the data "gaps", whose rows have x, group and text. */
const gapMarks = () => mark("text", "gaps", {
  x: { scale: "x", field: "x", band: 0.5 }, y: { signal: "height - 3" }, text: { field: "text" }, fill: "group",
  align: { value: "center" }, fontWeight: { value: "bold" },
});

/** @type {Drawing} */
function drawLevels(width) {
  const levels = report.levels[chosen.protein];
  if (!levels) return `Its levels are not in this page. ${noRoom} -out_abundances writes them all.`;
  const groups = sampleGroups();
  const order = orderedSamples(false);
  const rows = order.filter(s => levels[s] !== null).map(s => {
    const { name, condition } = report.samples[s];
    return { x: name, y: levels[s], group: condition, tip: `${name}\n${formatLog2(levels[s])}` };
  });
  if (rows.length === 0) return "It has no level in any sample.";
  const gaps = order.filter(s => levels[s] === null).map(s => report.samples[s])
    .map(({ name, condition }) => ({ x: name, group: condition, text: "×", tip: `${name}\nno value` }));
  const centre = { scale: "x", field: "x", band: 0.5 };
  const points = mark("symbol", "rows", { x: centre, y: "y", fill: "group", shape: "group", size: order.length > 60 ? 25 : 70 });
  return chart(rows, [points, gapMarks()],
    bandAxis("x", "Sample", order.map(s => report.samples[s].name), width - 60),
    numberAxis("y", "Normalised log2 level", ["y"], aboveGaps), categories(groups, width, { shapes: true }),
    { height: 160, data: [{ name: "gaps", values: gaps }] });
}

/**
 * @param {Spec[]} rows Of the features' plot.
 * @param {boolean} crowded There is no room for numbers.
 * @returns {Spec[]} The samples in which some have no value, for gapMarks().
 */
function countGaps(rows, crowded) {
  const gaps = new Map();
  for (const { x, group } of rows.filter(row => row.y === null)) {
    if (!gaps.has(x)) gaps.set(x, { x, group, count: 0 });
    gaps.get(x).count += 1;
  }
  return [...gaps.values()].map(gap => ({ ...gap, text: crowded ? "×" : `×${gap.count}`, tip: `${gap.x}\n${gap.count} without a value` }));
}

/** @type {Drawing} */
function drawFeatures(width) {
  const features = report.features[chosen.protein];
  if (!features) return `Its ${featureWord} are not in this page. ${noRoom}`;
  const order = orderedSamples(true);
  const places = new Map(order.map((s, place) => [s, place]));
  const rows = features.rows.flatMap(([name, block, values], line) => report.blocks[block]
    .map((s, column) => ({ s, y: values[column] }))
    .filter(({ s }) => s >= 0)
    .sort((a, b) => Number(places.get(a.s)) - Number(places.get(b.s)))
    .map(({ s, y }) => {
      const sample = report.samples[s];
      return { line, x: sample.name, y, group: sample.condition, shared: name.endsWith(" (shared)"), tip: `${name}\n${sample.name}: ${y}` };
    }));
  if (rows.length === 0) return `It has no ${featureWord} with a value.`;
  const x = { scale: "x", field: "x", band: 0.5 };
  const lines = lineMarks("rows", {
    x, stroke: { value: colours.plain }, strokeWidth: 1, defined: { signal: "datum.y !== null" },
    strokeDash: { signal: "datum.shared ? [3, 3] : []" }, tooltip: { value: "" },
  });
  const part = features.rows.length < features.total ? { text: `The ${features.rows.length} most complete of ${features.total}` } : null;
  return chart(rows, [lines, mark("symbol", "seen", { x, y: "y", fill: "group", size: order.length > 60 ? 8 : 22 }), gapMarks()],
    bandAxis("x", "Sample", order.map(s => report.samples[s].name), width - 60),
    numberAxis("y", "Normalised log2 intensity", ["y"], aboveGaps),
    { data: [{ name: "gaps", values: countGaps(rows, order.length > 24) }] },
    { scales: categories(sampleGroups(), width).scales, height: 180 },
    { data: [{ name: "seen", source: "rows", transform: [{ type: "filter", expr: "datum.y !== null" }] }] },
    part ? { title: { ...part, fontSize: 11, fontWeight: "normal" } } : {});
}

function startProtein() {
  proteinPlots.push(new Plot("protein-plots", "levels", "Level in each sample",
    "In a convincing change, replicates agree and no single sample makes the difference. × marks a sample without a value.", drawLevels));
  if (report.proteinLevel) return;
  const dashed = report.diagnostics.components ? " Dashed ones are shared with other proteins." : "";
  proteinPlots.push(new Plot("protein-plots", "features", `Its ${featureWord}`,
    `The lines should run in parallel; distrust a change that only one of them shows. × counts the gaps.${dashed}`, drawFeatures));
}

/**
 * @param {number} protein
 * @param {boolean} reveal Scroll to its panel.
 */
function pickProtein(protein, reveal) {
  const { name, gene, description } = report.proteins;
  chosen.protein = protein;
  byId("protein-name").textContent = gene[protein] ? `${gene[protein]} (${name[protein]})` : name[protein];
  byId("protein-description").textContent = description[protein];
  byId("protein-links").replaceChildren(...accessionsOf(protein).map(each => outsideLink(`${each} in UniProt`, uniprotAddress(each))));
  byId("protein-result").textContent = describeResult(protein);
  const levels = report.levels[protein];
  byId("protein-numbers").hidden = !levels;
  levelTable.show([
    textColumn("Sample", report.samples.map(sample => sample.name)),
    textColumn("Condition", report.samples.map(sample => sample.condition)),
    numberColumn("log2 level", levels || [], formatLog2),
  ], levels ? orderedSamples(false) : []);
  for (const table of [proteinTable, oneSidedTable]) table.markPicked();
  for (const plot of proteinPlots) plot.update();
  for (const plot of allPlots) plot.markProtein();
  if (reveal) byId("protein").scrollIntoView({ block: "nearest" });
}
