// What came out: the counts, the plots of all proteins, and their tables.

const proteinPicking = { pick: (/** @type {number} */ protein) => pickProtein(protein, true), picked: () => chosen.protein };
const proteinTable = new PagedTable("protein-table", 25, proteinPicking);
const oneSidedTable = new PagedTable("one-sided-table", 10, proteinPicking);
const overviewTable = new PagedTable("overview", 12, { pick: contrast => pickContrast(contrast), picked: () => chosen.contrast });

/** @param {number} call */
const callName = call => ["down", "not significant", "up", "changed"][call + 1];

/** @param {number} protein */
const isOneSided = protein => !isOverall(currentContrast()) && report.issues[currentTests().issue[protein]].name === "oneConditionMissing";

/** @param {number} protein */
const restsOnAbsence = protein => currentTests().flags[protein].includes("absentIn");

function showOverview() {
  const contrasts = report.contrasts;
  const counts = contrasts.map((_, c) => countCalls(c));
  /** @param {Value} count */
  const format = count => count === null ? "" : formatCount(count);
  byId("overview").hidden = contrasts.length < 2;
  overviewTable.show([
    textColumn("Contrast", contrasts.map(contrast => contrast.label)),
    numberColumn("Tested", contrasts.map(contrast => contrast.tested), format),
    numberColumn("Changed", counts.map(each => each && each.changed), format),
    numberColumn("Up", counts.map((each, c) => isOverall(contrasts[c]) ? null : each && each.up), format),
    numberColumn("Down", counts.map((each, c) => isOverall(contrasts[c]) ? null : each && each.down), format),
    numberColumn("In one condition only", contrasts.map(contrast => isOverall(contrast) ? null : contrast.oneSided), format),
  ], indices(contrasts.length));
}

/**
 * Completes "3 up and 2 down ...".
 * @param {ContrastSummary} contrast
 */
function describeDirection({ kind, label, numerator, denominator }) {
  if (kind === "slope" && denominator.length) return `in the slope of ${numerator.join(", ")} against that of ${denominator.join(", ")}`;
  if (kind === "slope" && numerator.length) return `along the slope of ${label}; log2FC is the change per unit`;
  if (kind === "slope") return `as ${label} rises; log2FC is the change per unit`;
  if (kind === "ratio") return `in ${[...numerator, ...denominator].join(", ")} against a ratio of 1`;
  return `in ${numerator.join(", ")} against ${denominator.join(", ")}`;
}

function showHeadline() {
  const contrast = currentContrast();
  const { label, tested } = contrast;
  const { changed, up, down } = countCalls(chosen.contrast) || contrast;
  const fold = Number((2 ** thresholds.log2fc).toPrecision(4));
  const least = fold > 1 && !isOverall(contrast) ? ` and at least ${fold}-fold` : "";
  const apart = report.lessProteins ? ", apart from their proteins," : "";
  const size = report.minLog2fc > 0 ? ` by more than ${report.minLog2fc} log2` : "";
  const among = `of ${counted(tested, "tested protein")} changed${size}${apart} at ${fdrText()}${least}`;
  let text = `${formatCount(changed)} ${among}: ${formatCount(up)} up and ${formatCount(down)} down ${describeDirection(contrast)}.`;
  const question = contrast.kind === "overall" ? "for any difference among the conditions" : "of the two factors' interaction";
  if (isOverall(contrast)) text = `${formatCount(changed)} ${among}, in a test ${question}.`;
  if (changed === 0) text = `0 ${among}. Changes may still exist that this study is too small or too noisy to show.`;
  if (tested === 0) text = ofLevel("No protein could be tested; pick one to read why.");
  if (!report.hasTests) text = "Fold changes alone: nothing was tested, so any of them may be chance.";
  byId("headline").replaceChildren(element("strong", {}, `${label}: `), text);
}

/** @returns {TableColumn[]} */
function nameColumns() {
  const { gene, name } = report.proteins;
  return [textColumn(ofLevel("Protein"), name), ...(gene.some(Boolean) ? [textColumn("Gene", gene)] : [])];
}

/** @type {TableColumn[]} None unless some row has an accession. */
const uniprotColumn = report.proteins.name.some((_, p) => accessionsOf(p).length > 0) ?
  [{ title: "UniProt", text: p => accessionsOf(p)[0] || "", link: p => uniprotAddress(accessionsOf(p)[0]) }] : [];

/** @param {number[]} proteins */
function matchingSearch(proteins) {
  const words = controlById("search").value.toLowerCase().split(/\s+/).filter(Boolean);
  const { name, gene, description } = report.proteins;
  return proteins.filter(p => words.every(word => `${name[p]} ${gene[p]} ${description[p]}`.toLowerCase().includes(word)));
}

function showProteinTable() {
  const tests = currentTests();
  const significantOnly = controlById("significant-only").checked;
  const searching = controlById("search").value.trim() !== ""; // a search also finds those that are listed apart
  /** @param {number} p */
  const verdict = p => {
    if (tests.p[p] === null) return "not tested";
    return (tests.call[p] ? callName(tests.call[p]) : "") + (tests.flags[p] || tests.issue[p] ? " *" : "");
  };
  proteinTable.show([
    ...nameColumns(),
    ...(isOverall(currentContrast()) ? [] : [numberColumn("log2FC", tests.log2fc, formatLog2, "log2 fold change: 1 is twice, -1 is half")]),
    numberColumn("p", tests.p, formatP),
    numberColumn("Adj. p", tests.adjusted, formatP, ofLevel("Adjusted for the number of proteins tested")),
    numberColumn("Features", tests.features, String, "The peptide ions or spectra that it rests on"),
    { title: "Call", text: verdict, hint: ofLevel("* marks a caution: pick the protein to read it") },
    ...uniprotColumn,
  ], matchingSearch(tests.order.filter(p => significantOnly ? tests.call[p] !== 0 : searching || !isOneSided(p))));
}

function showOneSided() {
  const tests = currentTests();
  const contrast = currentContrast();
  const features = report.proteins.features; // a test that was not made may count none
  const seen = tests.numerator.map((count, p) => count + tests.denominator[p]);
  const proteins = tests.order.filter(isOneSided).sort((a, b) => seen[b] - seen[a] || features[b] - features[a]);
  /** @param {number} p */
  const side = p => tests.numerator[p] > 0 ? contrast.numerator : contrast.denominator;
  /** @param {number} p */
  const size = p => report.samples.filter(sample => side(p).includes(sample.condition)).length;
  byId("one-sided").hidden = isOverall(contrast);
  byId("one-sided-table").hidden = proteins.length === 0;
  const absent = tests.order.filter(restsOnAbsence).length;
  const tested = absent ? `The table above has ${counted(absent, "protein")} whose test rests on absence from a condition. ` : "";
  byId("one-sided-note").textContent = proteins.length === 0 ? tested || "None in this contrast." : tested +
    `${counted(proteins.length, "protein")} cannot be tested, for want of values on one side of ${contrast.label}. One seen in all ` +
    "samples of a condition, with several features, may be switched on or off; one seen in few was probably missed by chance.";
  oneSidedTable.show([
    ...nameColumns(),
    { title: "Seen in", text: p => side(p).join(", ") },
    { title: "Samples", text: p => `${seen[p]} of ${size(p)}`, number: p => seen[p] },
    numberColumn("Features", features, String),
    ...(report.proteins.description.some(Boolean) ? [textColumn("Description", report.proteins.description)] : []),
  ], proteins);
}

/**
 * A point per tested protein, coloured by its call; the strongest are named, and the chosen one is ringed.
 * @param {Value[]} x
 * @param {Value[]} y
 * @param {number} names How many to name at most.
 * @param {number} width
 * @param {Spec[]} guides
 * @param {Spec[]} axes
 */
function proteinScatter(x, y, names, width, guides, ...axes) {
  const tests = currentTests();
  const rows = tests.order.filter(p => (tests.p[p] !== null || !report.hasTests) && x[p] !== null && y[p] !== null).map(p => ({
    protein: p, x: x[p], y: y[p], group: callName(tests.call[p]), label: shortName(p), shape: restsOnAbsence(p) ? "diamond" : "circle",
    tip: `${shortName(p)}\nadj. p ${formatP(tests.adjusted[p])}${tests.log2fc[p] === null ? "" : `, log2FC ${tests.log2fc[p]}`}`,
  }));
  if (rows.length === 0) return "No protein was tested in this contrast.";
  const named = rows.slice(0, names).filter(row => tests.call[row.protein] !== 0).map(row => ({ ...row }));
  const ring = mark("symbol", "ringed", { x: "x", y: "y", size: 130, stroke: { value: colours.ink }, strokeWidth: 2 });
  const size = rows.length > 3000 ? 16 : 28;
  const points = mark("symbol", "rows", {
    x: "x", y: "y", shape: { field: "shape" }, size: { signal: `datum.shape === 'diamond' ? ${2 * size} : ${size}` },
    fill: "group", fillOpacity: 0.7, cursor: { value: "pointer" },
  });
  const calls = isOverall(currentContrast()) ? [2, 0] : [-1, 0, 1];
  return chart(rows.reverse(), [...guides, points, { ...ring, interactive: false }, ...pointLabels("named")], ...axes,
    categories(calls.map(callName), width, { range: calls.map(call => [colours.down, colours.plain, colours.up, colours.up][call + 1]) }), {
      signals: [{ name: "picked", value: chosen.protein }],
      data: [
        { name: "named", values: named },
        { name: "ringed", source: "rows", transform: [{ type: "filter", expr: "datum.protein === picked" }] },
      ],
    });
}

/** The changes as they are plotted. One that rests on absence is no measurement, and may be so large that it would squash all others. */
function plottedChanges() {
  const { order, p, log2fc } = currentTests();
  const plotted = order.filter(protein => p[protein] !== null);
  /** @param {number[]} proteins */
  const reachOf = proteins => proteins.reduce((most, protein) => Math.max(most, Math.abs(Number(log2fc[protein]))), 0.5);
  const measured = reachOf(plotted.filter(protein => !restsOnAbsence(protein)));
  const edge = 1 + Math.max(measured, thresholds.log2fc, report.minLog2fc, 2);
  const changes = log2fc.map((change, each) => restsOnAbsence(each) && change !== null ? Math.max(-edge, Math.min(change, edge)) : change);
  return { changes, reach: Math.min(edge, reachOf(plotted)) };
}

/** @type {Drawing} */
function drawVolcano(width) {
  const tests = currentTests();
  const evidence = tests.p.map(p => p === null ? null : -Math.log10(Math.max(p, Number.MIN_VALUE)));
  const weakestCall = tests.order.filter(p => tests.call[p] !== 0).pop();
  const guides = weakestCall === undefined ? [] : [guideLine("y", Number(evidence[weakestCall]))];
  const least = Math.max(thresholds.log2fc, report.minLog2fc);
  if (least > 0 && !isOverall(currentContrast())) guides.push(guideLine("x", -least), guideLine("x", least));
  const yAxis = numberAxis("y", "−log10 p-value", ["y"], { zero: true });
  if (isOverall(currentContrast())) return proteinScatter(report.proteins.intensity, evidence, 8, width, guides, intensityAxis(), yAxis);
  const { changes, reach } = plottedChanges();
  return proteinScatter(changes, evidence, 8, width, guides, numberAxis("x", changeTitle(), [], { domain: [-reach, reach] }), yAxis);
}

/** @type {Drawing} */
function drawMA(width) {
  if (isOverall(currentContrast())) return "This test has no fold change, so the volcano plot shows intensity instead.";
  return proteinScatter(report.proteins.intensity, plottedChanges().changes, 0, width, [guideLine("y", 0)], intensityAxis(),
    numberAxis("y", changeTitle(), ["y"]));
}

const changeTitle = ({ kind, label } = currentContrast()) => `log2 fold change${kind === "slope" ? " per unit of" : ","} ${label}`;
const intensityAxis = () => numberAxis("x", `Mean log2 intensity${report.proteinLevel ? "" : ` of its ${featureWord}`}`, ["x"]);

function startResults() {
  showOverview();
  byId("search").oninput = byId("significant-only").onchange = showProteinTable;
  byId("save-table").onclick = () => proteinTable.save(`${report.level}s.csv`);
  const absences = report.diagnostics.detection ? " A diamond rests on absence; far ones are drawn at the edge." : "";
  contrastPlots.push(
    new Plot("result-plots", "volcano", "Volcano plot",
      "Most proteins should lie low and near zero; those beyond the dashed lines are called. Click a point to see its protein." +
      absences, drawVolcano),
    new Plot("result-plots", "ma", "Change against intensity (MA plot)",
      "The bulk of the proteins should be centred on zero at every intensity; a tilt or an offset points to poor normalisation." + absences,
      drawMA));
}

function showResults() {
  overviewTable.markPicked();
  showHeadline();
  showProteinTable();
  showOneSided();
}
