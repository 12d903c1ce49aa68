// What the result rests on: proteins that one side lacks, the normalisation, and very small changes.

const basisLists = {
  "one-sided": { table: tableOfProteins("one-sided-table", 10), contents: "detected on one side only" },
  shifted: { table: tableOfProteins("shifted-table", 5), contents: "dependent on normalisation" },
  small: { table: tableOfProteins("small-table", 5), contents: "very small changes" },
};

/**
 * @param {keyof basisLists} id
 * @param {string} note Empty to hide the whole part.
 * @param {TableColumn[]} columns
 * @param {number[]} proteins
 */
function showBasisList(id, note, columns, proteins) {
  byId(id).hidden = note === "";
  byId(`${id}-note`).textContent = note;
  byId(`${id}-table`).hidden = byId(`save-${id}`).hidden = proteins.length === 0;
  basisLists[id].table.show(columns, proteins);
}

/**
 * The same proteins, by significance.
 * @param {number[]} proteins
 */
function bySignificance(proteins) {
  const wanted = new Set(proteins);
  return currentTests().order.filter(p => wanted.has(p));
}

/** @param {number} protein One that a side lacks. */
const lacksDenominator = protein =>
  currentTests().denominator[protein] === 0 || currentTests().flags[protein].includes("absentInDenominator");

/** @param {string[]} side */
const missingFrom = side => `missing from ${side.length > 1 ? "some or all of " : ""}${someNames(side)}`;

/** @param {number[]} proteins Those that one side lacks. */
function describeOneSided(proteins) {
  const [tests, { numerator, denominator }] = [currentTests(), currentContrast()];
  if (proteins.length === 0) return ofLevel("Every protein that was detected on one side was also detected on the other.");
  const lacking = proteins.filter(lacksDenominator).length;
  const tested = proteins.filter(p => tests.p[p] !== null).length;
  const significant = proteins.filter(p => callOf(p) !== 0).length;
  const counts = `This holds for ${counted(proteins.length, "protein")}: ${formatCount(lacking)} ${missingFrom(denominator)}, and ` +
    `${formatCount(proteins.length - lacking)} ${missingFrom(numerator)}.`;
  if (tested === 0)
    return `${counts} They were not tested. One that was detected in all samples of a condition, with several ${featureWord}, may be ` +
      "switched on or off; one that was detected in few was probably missed by chance.";
  return `${counts} Of these, ${formatCount(tested)} could be tested and ${formatCount(significant)} ${significant === 1 ? "is" : "are"} ` +
    ofLevel("significant. A faint protein often goes undetected in a few samples by chance, so its absence alone is not enough.");
}

function showOneSided() {
  const tests = currentTests();
  /** @param {number} p */
  const detected = p => tests.numerator[p] + tests.denominator[p];
  const proteins = bySignificance(tests.oneSided).sort((a, b) => Math.abs(callOf(b)) - Math.abs(callOf(a)) || detected(b) - detected(a));
  const columns = [...nameColumns(), { title: "Detected in", text: describeDetection }, ...featureColumn(report.proteins.features),
    adjustedColumn(), ...verdictColumns()];
  const { kind, numerator, denominator } = currentContrast();
  const side = controlById("lacking-side").value || "0";
  fillSelect("lacking-side", ["all of them", `those ${missingFrom(denominator)}`, `those ${missingFrom(numerator)}`], showOneSided);
  controlById("lacking-side").value = side;
  byId("side-choice").hidden = proteins.length === 0;
  const listed = proteins.filter(p => side === "0" || lacksDenominator(p) === (side === "1"));
  showBasisList("one-sided", kind === "difference" ? describeOneSided(proteins) : "", columns, listed);
}

/**
 * "12 of the 300 proteins that are significant at 5 % FDR". These lists were made at -fdr, whatever the reader sets.
 * @param {number[]} proteins
 */
const shareOfSignificant = proteins => `${formatCount(proteins.length)} of the ${counted(currentContrast().changed, "protein")} ` +
  `that are significant at ${fdrText(report.run.fdr)}`;

function describeNormalization() {
  const [{ shift, shifted }, contrast] = [currentTests(), currentContrast()];
  if (shift === null) return "";
  if (currentTests().parent)
    return `Normalisation added ${formatChange(shift)} to the log2FC of a typical ${report.level} itself. The proteome was normalised ` +
      "separately, and its shift moves the adjusted changes too, the other way. The run's messages give that shift, under Methods.";
  if (shift === 0) return "Normalisation in this analysis did not move the fold changes of this contrast.";
  const moved = `Normalisation added ${shift > 0 ? "+" : ""}${formatChange(shift)} to the log2FC of a typical ${report.level}, ` +
    `which moves it ${describeFold(shift * contrast.span)}${overRange()}.`;
  if (shifted === null || contrast.changed === 0) return moved;
  if (shifted.length === 0) return `${moved} No significant change depends on that.`;
  return `${moved} About ${shareOfSignificant(shifted)} would not be so without that shift. They stand if the samples differed that ` +
    "much in loading. If the same amount was loaded and the difference is real, analyse the study with -normalization none.";
}

function describeSmallChanges() {
  const [{ small }, contrast] = [currentTests(), currentContrast()];
  if (isOverall(contrast) || contrast.changed === 0) return "";
  const size = `less than 1.2-fold${overRange()}`;
  if (small.length === 0) return `No significant change is ${size}.`;
  return `${shareOfSignificant(small)} changed ${size}. A slight bias in preparation or normalisation is enough to cause such a ` +
    "change, and the FDR does not allow for that.";
}

function showBasis() {
  const tests = currentTests();
  byId("basis").hidden = isOverall(currentContrast());
  showOneSided();
  showBasisList("shifted", describeNormalization(), briefColumns(), bySignificance(tests.shifted || []));
  showBasisList("small", describeSmallChanges(), briefColumns(), bySignificance(tests.small));
}

function startBasis() {
  for (const [id, { table, contents }] of Object.entries(basisLists))
    byId(`save-${id}`).onclick = () => table.save(contents, currentContrast().label);
  addScatter("basis-plots", ["ma", "Change against intensity (MA plot)",
    "The bulk of the proteins usually lies around zero at every intensity. If it does not, either the normalisation does not suit the " +
    "study, or many proteins really changed, as in a pull-down."], changeAgainstIntensity);
}
