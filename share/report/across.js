// One contrast against another, and the significant proteins that they share.

const overlapTable = new PagedTable("overlap-table", 8, { pick: contrast => pickOther(contrast), picked: () => otherContrast() });
const sharedTable = new PagedTable("shared-table", 10, proteinPicking);
let wantedOther = -1;

/** The contrasts that have a direction, and their tests in the page. */
const comparable = indices(report.contrasts.length).filter(c => report.tests[c] && !isOverall(report.contrasts[c]));
const otherContrasts = () => comparable.filter(c => c !== chosen.contrast);
const otherContrast = () => otherContrasts().includes(wantedOther) ? wantedOther : otherContrasts()[0];
const canCompare = () => comparable.length > 1 && comparable.includes(chosen.contrast);

/** @param {number} contrast */
function pickOther(contrast) {
  wantedOther = contrast;
  showShared();
  overlapTable.markPicked();
  for (const plot of contrastPlots.filter(each => each.name === "across")) plot.update();
}

/** @param {number} other */
const agreementsWith = other =>
  ["both, same way", "both, opposite ways", ...[chosen.contrast, other].map(c => `${report.contrasts[c].label} only`), "neither"];

/**
 * In which of two contrasts a protein is significant: an index into agreementsWith().
 * @param {number} protein
 * @param {number} other
 */
function agreement(protein, other) {
  const [own, theirs] = [callOf(protein), callOf(protein, other)];
  if (own && theirs) return own === theirs ? 0 : 1;
  return own ? 2 : theirs ? 3 : 4;
}

/** @type {Drawing} */
function drawAcross(width) {
  if (!canCompare()) return "There is no second contrast to compare with.";
  const other = otherContrast();
  const agreements = agreementsWith(other);
  const [x, y] = [currentTests().log2fc, report.tests[other].log2fc];
  const measured = currentTests().order.filter(p => x[p] !== null && y[p] !== null);
  const rows = measured.filter(p => !restsOnAbsence(p) && !restsOnAbsence(p, report.tests[other]))
    .map(p => ({ protein: p, x: x[p], y: y[p], kind: agreement(p, other), label: shortName(p), tip: shortName(p) }))
    .sort((a, b) => b.kind - a.kind).map(row => ({ ...row, group: agreements[row.kind] }));
  if (rows.length === 0) return "No protein has a fold change in both.";
  const unmeasured = measured.length - rows.length;
  const note = unmeasured ? `This leaves out ${counted(unmeasured, "protein")} that one of the conditions lacks altogether.` : "";
  const points = mark("symbol", "rows", { x: "x", y: "y", size: 24, fill: "group", fillOpacity: 0.7, cursor: { value: "pointer" } });
  const byProtein = new Map(rows.map(row => [row.protein, row]));
  /** @param {VegaView} view */
  const overlay = view => showLabels(view, labelledProteins().flatMap(p => byProtein.get(p) ?? []), rows, 4);
  return chart(rows, [guideLine("x", 0), guideLine("y", 0), points, ...labelMarks()], numberAxis("x", changeTitle(), ["x"]),
    numberAxis("y", changeTitle(report.contrasts[other]), ["y"]),
    categories(agreements, width, { range: [palette[2], palette[3], palette[0], palette[1], colours.plain], title: "significant in" }),
    { height: 380, subject: `${currentContrast().label} and ${report.contrasts[other].label}`, note, overlay, data: [{ name: "labels" }] });
}

function showShared() {
  const other = otherContrast();
  const label = report.contrasts[other].label;
  byId("shared-heading").textContent = `Significant in both this contrast and ${label}`;
  sharedTable.show([
    ...nameColumns(),
    numberColumn(`log2FC, ${currentContrast().label}`, currentTests().log2fc, formatChange),
    numberColumn(`log2FC, ${label}`, report.tests[other].log2fc, change => formatChange(change, report.contrasts[other])),
  ], currentTests().order.filter(p => agreement(p, other) < 2));
}

function showAcross() {
  byId("across").hidden = !canCompare();
  if (!canCompare()) return;
  const counts = indices(4).map(() => report.contrasts.map(() => 0));
  for (const other of otherContrasts())
    for (const kind of currentTests().order.map(p => agreement(p, other)).filter(each => each < 4)) ++counts[kind][other];
  overlapTable.show([
    textColumn("Compare with", report.contrasts.map(contrast => contrast.label)),
    ...["Same way", "Opposite", "This only", "That only"].map((title, kind) => numberColumn(title, counts[kind], formatCount)),
  ], otherContrasts());
  showShared();
}

function startAcross() {
  byId("save-shared").onclick = () =>
    sharedTable.save("significant in both", currentContrast().label, report.contrasts[otherContrast()].label);
  if (comparable.length < 2) return;
  const plot = new Plot("across-plots", "across", "This contrast against another",
    "Contrasts that share a condition share its noise, which alone makes them correlate. If a protein is significant in one " +
    "only, that does not show that the two differ: test their difference with -contrasts.", drawAcross);
  contrastPlots.push(plot);
  labelledPlots.push(plot);
}
