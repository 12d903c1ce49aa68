// The plots with a point for each protein: volcano and MA.

const changeTitle = ({ kind, label, column } = currentContrast()) =>
  kind !== "slope" ? `log2 fold change, ${label}` : `log2 fold change per unit of ${column}${label === column ? "" : `, ${label}`}`;

const intensityTitle = () =>
  `Mean log2 ${report.proteins.relative ? "value" : "intensity"}${report.proteinLevel ? "" : ` of its ${featureWord}`}`;

/** @param {Value[]} values One per protein. */
const rangeOfTested = values => extentOf(values.filter((value, p) => value !== null && isPlotted(p)).map(Number));

/** @param {number} protein */
const isPlotted = protein => currentTests().p[protein] !== null || !report.hasTests;

/** The axis of changes holds the significant measured ones. An absence is no measurement, and a far outlier would squash the rest. */
function usualChangeRange() {
  const { order, log2fc } = currentTests();
  const plotted = order.filter(p => isPlotted(p) && log2fc[p] !== null);
  const measured = plotted.filter(p => !restsOnAbsence(p));
  /** @param {number[]} proteins */
  const sizes = proteins => proteins.map(p => Math.abs(Number(log2fc[p])));
  const least = Math.max(Math.max(0.5, thresholds.log2fc) / currentContrast().span, report.minLog2fc);
  const needed = sizes(report.hasTests ? measured.filter(p => significanceOf(currentTests(), log2fc, p)) : measured);
  const most = Math.min(extentOf(needed)[1], 4 * quantilesOf(needed, [0.95])[0]) || 0;
  const leading = sizes(measured.slice(0, 10).filter(p => significanceOf(currentTests(), log2fc, p)));
  const reach = Math.max(least, most, ...leading, quantilesOf(sizes(measured), [0.98])[0] || 0);
  const edge = Math.min(1.25 * reach, Math.max(reach, extentOf(sizes(plotted))[1]));
  return [-edge, edge];
}

/**
 * A point beyond the axes is drawn at their edge, as an arrowhead.
 * @param {number} protein
 * @param {number[]} place
 * @param {number[][]} domains
 */
function pointOf(protein, place, domains) {
  const tests = currentTests();
  const [x, y] = place.map((value, axis) => Math.max(domains[axis][0], Math.min(value, domains[axis][1])));
  const arrow = x < place[0] ? "right" : x > place[0] ? "left" : y < place[1] ? "up" : y > place[1] ? "down" : "";
  const shape = restsOnAbsence(protein) ? "diamond" : arrow ? `triangle-${arrow}` : "circle";
  const change = tests.log2fc[protein] === null ? "" : `log2FC ${formatChange(tests.log2fc[protein])}`;
  const numbers = [change, report.hasTests && `adj. p ${formatP(tests.adjusted[protein])}`].filter(Boolean).join(", ");
  return { protein, x, y, shape, group: verdictOf(protein), label: shortName(protein), tip: `${shortName(protein)}\n${numbers}` };
}

/** @returns {[string, string][]} Each verdict that a point may have, with its colour. */
const verdictColours = () => [["up", colours.up], ["down", colours.down], ["significant", colours.up], [filteredName(), colours.slight],
  ["not significant", colours.plain], ["not tested", colours.plain]];

/**
 * @param {Spec[]} rows
 * @param {Guide[]} guides
 * @returns {KeyEntry[]} For what the plot has, and no more.
 */
function scatterKey(rows, guides) {
  const groups = groupBy(rows, row => row.group);
  const shapes = distinct(rows.map(row => row.shape));
  const colour = colours.slight;
  return [
    ...verdictColours().filter(([name]) => groups.has(name))
      .map(([name, own]) => ({ label: `${name} (${formatCount(groups.get(name)?.length || 0)})`, colour: own })),
    ...(shapes.includes("diamond") ? [{ label: "missing on one side; size unknown", colour, shape: "diamond" }] : []),
    ...(shapes.some(shape => shape.startsWith("triangle")) ? [{ label: "beyond the axis", colour, shape: "triangle-right" }] : []),
    ...guides.filter(guide => guide.label).map(({ label, dash }) => ({ label, colour: colours.ink, line: dash })),
  ];
}

/**
 * The rings and the labels, which change without the points being drawn anew.
 * @param {Spec[]} rows
 * @param {Scatter} scatter
 * @returns {(view: VegaView) => string}
 */
function scatterOverlay(rows, { marking, labelled }) {
  const byProtein = new Map(rows.map(row => [row.protein, row]));
  /** @param {number[]} proteins */
  const pointsOf = proteins => proteins.filter(p => byProtein.has(p)).map(p => ({ ...byProtein.get(p) }));
  return view => {
    const { title, proteins } = marking() || { title: "", proteins: [] };
    const wanted = labelled();
    const absent = wanted.filter(p => !byProtein.has(p)).map(shortName);
    view.data("ring", pointsOf([chosen.protein]));
    view.data("marked", pointsOf(proteins)).signal("markedAs", title);
    view.data("named", pointsOf(wanted));
    const crowded = showLabels(view, pointsOf(wanted), rows, 6, pointsOf(proteins));
    return [
      absent.length && `There is no point for ${someNames(absent)}, which this contrast could not test.`,
      crowded,
      wanted.some(p => / \+\d/.test(shortName(p))) && "A name with +2 stands for a group that has two more members.",
    ].filter(Boolean).join(" ");
  };
}

/**
 * @param {number} size Of a plain point, in square pixels.
 * @param {Spec[]} lines
 */
function scatterMarks(size, lines) {
  const point = { x: "x", y: "y", shape: { field: "shape" } };
  /** @param {number} circle */
  const sized = circle => ({ signal: `datum.shape === 'circle' ? ${circle} : ${2 * circle}` });
  const ink = { value: colours.ink };
  // A veil over all points lets the marked ones stand out, and is quicker than fading each.
  const veil = { width: { signal: "width" }, height: { signal: "height" }, fill: { value: "#fff" } };
  const overlays = [
    { type: "rect", encode: { update: { ...veil, opacity: { signal: "markedAs ? 0.7 : 0" } } } },
    ...lines,
    ...labelMarks(),
    mark("symbol", "marked", { ...point, size: sized(42), fill: "group", stroke: ink, strokeWidth: 0.8 }),
    mark("symbol", "named", { ...point, size: sized(42), fill: "group", stroke: ink, strokeWidth: 0.8 }),
    mark("symbol", "ring", { x: "x", y: "y", size: 150, stroke: ink, strokeWidth: { signal: "saving ? 0 : 2" } }),
  ].map(each => ({ ...each, interactive: false }));
  const points = mark("symbol", "rows", { ...point, size: sized(size), fill: "group", fillOpacity: 0.7, cursor: { value: "pointer" } });
  return [points, ...overlays];
}

/** The line of the key for marked points, which is blank while there are none. */
const markingKey = {
  symbols: { update: { fill: { value: colours.plain }, strokeWidth: { value: 1 }, opacity: { signal: "markedAs ? 1 : 0" } } },
  labels: { update: { text: { signal: "markedAs" } } },
};

/**
 * A point per tested protein, coloured by its verdict.
 * @param {Scatter} scatter
 * @param {AxisLimits} limits
 * @param {number} width
 */
function proteinScatter(scatter, limits, width) {
  const { x, y, guides } = scatter;
  const proteins = currentTests().order.filter(p => isPlotted(p) && x.values[p] !== null && y.values[p] !== null);
  if (proteins.length === 0) return "No protein was tested in this contrast.";
  const ranges = [limits.choose("x", x.usual), limits.choose("y", y.usual)];
  const domains = ranges.map(range => range.domain);
  const rows = proteins.map(p => pointOf(p, [Number(x.values[p]), Number(y.values[p])], domains)).reverse();
  const lines = guides.flatMap(({ axis, values, dash }) => values.map(value => guideLine(axis, value, dash)));
  return chart(rows, scatterMarks(rows.length > 3000 ? 16 : 28, lines),
    numberAxis("x", x.title, [], { domain: domains[0], nice: false }), numberAxis("y", y.title, [], { domain: domains[1], nice: false }),
    keyTo(scatterKey(rows, guides), width), {
      scales: [
        { name: "colour", type: "ordinal", domain: verdictColours().map(pair => pair[0]), range: verdictColours().map(pair => pair[1]) },
        { name: "marking", type: "ordinal", domain: ["marked"], range: [colours.ink] },
      ],
      signals: [{ name: "markedAs", value: "" }],
      legends: [{ stroke: "marking", symbolSize: 60, labelLimit: width - 90, encode: markingKey }],
      data: ["ring", "marked", "named", "labels"].map(name => ({ name })),
      height: scatter.height, subject: scatter.subject, note: ranges.map(range => range.complaint).join(" ").trim(),
      overlay: scatterOverlay(rows, scatter), onClick: clickPoint,
    });
}

/** @returns {Guide[]} The FDR line runs through the weakest significant protein, whatever its fold change. */
function volcanoGuides() {
  const tests = currentTests();
  const weakest = tests.order.filter(p => significanceOf(tests, tests.log2fc, p) !== 0).pop();
  const { span } = currentContrast();
  const least = isOverall(currentContrast()) ? 0 : Math.max(thresholds.log2fc / span, report.minLog2fc);
  /** @type {Guide[]} */
  const guides = [];
  if (weakest !== undefined) guides.push({ axis: "y", values: [evidenceOf(tests.p[weakest]) || 0], dash: dashed, label: fdrText() });
  if (least > 0) guides.push({ axis: "x", values: [-least, least], dash: dotted, label: `${formatNumber(2 ** (least * span))}-fold` });
  return guides;
}

/** @param {Value} p */
const evidenceOf = p => p === null ? null : -Math.log10(Math.max(p, Number.MIN_VALUE));

/** The usual marks, labels and name of a scatter. */
const usualScatter = () =>
  ({ marking: () => markings.found || markings.set, labelled: () => labelledProteins(), subject: currentContrast().label, height: 290 });

const changeAxis = () => ({ title: changeTitle(), values: currentTests().log2fc, usual: usualChangeRange() });
const intensityAxis = () =>
  ({ title: intensityTitle(), values: report.proteins.intensity, usual: rangeOfTested(report.proteins.intensity) });

/** @returns {Scatter} */
function volcano() {
  const evidence = currentTests().p.map(evidenceOf);
  const y = { title: "−log10 p-value", values: evidence, usual: [0, 1.04 * Math.max(1, rangeOfTested(evidence)[1])] };
  return { ...usualScatter(), x: isOverall(currentContrast()) ? intensityAxis() : changeAxis(), y, guides: volcanoGuides(), height: 400 };
}

/** @returns {Scatter | string} */
function changeAgainstIntensity() {
  if (isOverall(currentContrast())) return "This test has no fold change, so the volcano plot shows intensity instead.";
  if (report.proteins.relative) return "The input holds ratios or relative values. These do not tell strong signals from weak ones.";
  const shift = currentTests().shift;
  /** @type {Guide[]} */
  const guides = [{ axis: "y", values: [0], dash: solid, label: "" }];
  if (shift && !currentTests().parent) guides.push({ axis: "y", values: [shift], dash: dashed, label: "equal before normalisation" });
  return { ...usualScatter(), x: intensityAxis(), y: changeAxis(), guides, labelled: () => labelledProteins([]) };
}

/**
 * @param {string} parent
 * @param {[string, string, string]} texts The name, title and caption.
 * @param {() => Scatter | string} describe
 */
function addScatter(parent, texts, describe) {
  /** @type {Plot} */
  const plot = new Plot(parent, ...texts, width => {
    const scatter = describe();
    return typeof scatter === "string" ? scatter : proteinScatter(scatter, limits, width);
  });
  const limits = new AxisLimits(plot);
  contrastPlots.push(plot);
  labelledPlots.push(plot);
  return plot;
}

function startVolcano() {
  addScatter("result-plots", ["volcano", "Volcano plot",
    "Most proteins should lie low and near zero. Click a point to open and label its protein, and again to remove the label."], volcano);
}
