// What counts as significant: the reader may set another FDR, and a least fold change.

const thresholds = { fdr: report.run.fdr, log2fc: 0 };

/** @param {number} fdr */
const fdrText = (fdr = thresholds.fdr) => `${formatNumber(100 * fdr, 6)}\u00a0% FDR`;
const foldText = () => `${formatNumber(2 ** thresholds.log2fc, 4)}-fold`;
const thresholdsMoved = () => thresholds.fdr !== report.run.fdr || thresholds.log2fc > 0;

/**
 * At the FDR that is set: 1 up, -1 down, 2 significant without a direction, 0 not significant.
 * @param {{call: number[], adjusted: Value[]}} tests Of proteins or of sets.
 * @param {Value[]} changes Their signs give the direction.
 * @param {number} row
 */
function significanceOf({ call, adjusted }, changes, row) {
  if (thresholds.fdr === report.run.fdr) return call[row]; // made before rounding
  const [p, change] = [adjusted[row], changes[row]];
  if (p === null || p >= thresholds.fdr) return 0;
  return change === null ? 2 : change > 0 ? 1 : -1;
}

/**
 * Whether a significant change falls to the least fold change. A slope counts by its change over the range of its column.
 * @param {number} protein
 */
function isFilteredOut(protein, contrast = chosen.contrast) {
  const tests = report.tests[contrast];
  const change = tests.log2fc[protein];
  const small = change !== null && Math.abs(change) * report.contrasts[contrast].span < thresholds.log2fc;
  return small && significanceOf(tests, tests.log2fc, protein) !== 0;
}

/**
 * As significanceOf(), but 0 for a change that is filtered out.
 * @param {number} protein
 */
function callOf(protein, contrast = chosen.contrast) {
  const tests = report.tests[contrast];
  return isFilteredOut(protein, contrast) ? 0 : significanceOf(tests, tests.log2fc, protein);
}

/**
 * The counts of a contrast under the thresholds; null if they have moved and its tests are not in the page.
 * @param {number} contrast
 */
function countCalls(contrast) {
  const tests = report.tests[contrast];
  if (!tests) return thresholdsMoved() ? null : report.contrasts[contrast];
  const calls = tests.order.map(p => callOf(p, contrast));
  const [up, down, other] = [1, -1, 2].map(kind => calls.filter(call => call === kind).length);
  return { changed: up + down + other, up, down };
}

/** Empty if the controls hold thresholds that can be used. */
function thresholdComplaint() {
  const [fdr, fold] = [controlById("fdr"), controlById("fold")];
  const kept = `The results below are still those at ${fdrText()} and ${foldText()}.`;
  if (!fdr.checkValidity() || fdr.valueAsNumber === 0) return `The FDR must be a percentage above 0 and at most 100, such as 5. ${kept}`;
  return fold.checkValidity() ? "" : `The fold change must be at least 1. For "halved or doubled" give 2, not its logarithm. ${kept}`;
}

function applyThresholds() {
  const complaint = thresholdComplaint();
  showText("threshold-error", complaint);
  if (complaint) return;
  const fdr = controlById("fdr");
  thresholds.fdr = fdr.valueAsNumber === Number(fdr.defaultValue) ? report.run.fdr : fdr.valueAsNumber / 100;
  thresholds.log2fc = Math.log2(controlById("fold").valueAsNumber);
  showOverview();
  showContrast();
  showProteinResult();
  showClusters();
  showMethods();
}

function startThresholds() {
  byId("thresholds").hidden = !report.hasTests;
  controlById("fdr").defaultValue = formatNumber(100 * report.run.fdr, 6);
  byId("fdr").oninput = byId("fold").oninput = applyThresholds;
}
