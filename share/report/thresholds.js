// What counts as a call: the reader may set another FDR, and a least fold change.

const thresholds = { fdr: report.run.fdr, log2fc: 0 };
/** The calls as they were made, before rounding. */
const originalCalls = new Map(Object.values(report.tests).map(tests => [tests, tests.call]));

const fdrText = () => `${Number((100 * thresholds.fdr).toPrecision(6))}\u00a0% FDR`;
const thresholdsMoved = () => thresholds.fdr !== report.run.fdr || thresholds.log2fc > 0;

/** @param {Tests} tests */
function callsOf(tests) {
  const original = originalCalls.get(tests) || [];
  return tests.adjusted.map((adjusted, p) => {
    const change = tests.log2fc[p];
    if (change !== null && Math.abs(change) < thresholds.log2fc) return 0;
    if (thresholds.fdr === report.run.fdr) return original[p];
    if (adjusted === null || adjusted >= thresholds.fdr) return 0;
    return change === null ? 2 : change > 0 ? 1 : -1;
  });
}

/**
 * The counts of a contrast under the thresholds; null if they have moved and its tests are not in the page.
 * @param {number} contrast
 */
function countCalls(contrast) {
  const tests = report.tests[contrast];
  if (!tests) return thresholdsMoved() ? null : report.contrasts[contrast];
  const [up, down, other] = [1, -1, 2].map(kind => tests.call.filter(call => call === kind).length);
  return { changed: up + down + other, up, down };
}

function applyThresholds() {
  const [fdr, fold] = [controlById("fdr"), controlById("fold")];
  if (!fdr.checkValidity() || !fold.checkValidity()) return;
  thresholds.fdr = fdr.value === fdr.defaultValue ? report.run.fdr : fdr.valueAsNumber / 100;
  thresholds.log2fc = Math.log2(fold.valueAsNumber);
  for (const tests of Object.values(report.tests)) tests.call = callsOf(tests);
  byId("fold-note").hidden = thresholds.log2fc <= report.minLog2fc;
  byId("fold-note").textContent = "The FDR holds for the claim that these changed, not that they changed by this much. To test that, " +
    `run the tool with -min_log2fc ${Number(thresholds.log2fc.toPrecision(3))}.`;
  showOverview();
  showContrast();
}

function startThresholds() {
  byId("thresholds").hidden = !report.hasTests;
  controlById("fdr").defaultValue = String(Number((100 * report.run.fdr).toPrecision(6)));
  byId("fdr").oninput = byId("fold").oninput = applyThresholds;
}
