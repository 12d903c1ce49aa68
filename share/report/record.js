// What was done, and the page's heading.

/** What did not fit into the page. */
function listOmissions() {
  const { quality, contrasts } = report;
  const proteins = report.proteins.name.length;
  const tested = testedSamples.filter(s => report.samples[s].proteins > 0).length;
  const [detailed, members, abundances, features] =
    [report.tests, report.members, report.abundances, report.features].map(items => Object.keys(items).length);
  const top = (/** @type {number} */ count) => `the top ${formatCount(count)} of ${counted(proteins, "protein")}`;
  return [
    detailed < contrasts.length && `Only the first ${detailed} of ${contrasts.length} contrasts can be opened; -out_csv has them all.`,
    members < report.sets.name.length && `Members are embedded for the top ${counted(members, "set")}; -out_sets has them all.`,
    abundances < proteins && `Abundances per sample are embedded for ${top(abundances)}; -out_abundances has them all.`,
    !report.proteinLevel && features < proteins && `Single ${featureWord} are embedded for ${top(features)}.`,
    Object.values(report.diagnostics).some(table => table.index) &&
      ofLevel("The plots of variances show an even selection of the proteins."),
    quality.samples.length < tested &&
      `The principal components, the heat map and the search for odd samples use ${quality.samples.length} of ${tested} samples.`,
    quality.correlated.length < tested && `Correlations are shown for ${quality.correlated.length} of ${tested} samples.`,
  ].flatMap(text => text ? [text] : []);
}

const listWarnings = () => report.run.messages.filter(message => message.warning).map(message => message.text);

function showHeading() {
  const { tool, version, input, method, title } = report.run;
  document.title = title || `${input}: ${tool} report`;
  byId("title").textContent = title || `Which ${report.level}s changed in ${input}`;
  byId("subtitle").textContent = `${counted(report.proteins.quantified, "protein")} quantified in ` +
    `${counted(testedSamples.length, "sample")} of ${counted(report.conditions.length, "condition")} · ` +
    `${method === tool ? tool : `${method} test · ${tool}`}, DiffQuant ${version}`;

  /** @type {(text: string, target: string, className: string) => void} */
  const alertTo = (text, target, className) =>
    byId("alerts").append(element("li", { className }, `${text} `, element("a", { href: `#${target}` }, "See which.")));
  const odd = distinct(report.quality.findings.map(finding => finding.sample)).length;
  if (odd) alertTo(`${counted(odd, "sample")} should get a second look.`, "quality", "caution");
  if (report.quality.hints.length) alertTo("The samples differ by a column that the model does not use.", "quality", "caution");
  if (listWarnings().length) alertTo(`The analysis gave ${counted(listWarnings().length, "warning")}.`, "warnings", "caution");
  if (listOmissions().length) alertTo("Some details are left out to keep this page small.", "omissions", "note");
}

/** The paragraph ends with the thresholds as they are set now. */
function showMethods() {
  const slopes = report.contrasts.some(contrast => contrast.kind === "slope") ? " (for a slope, over the range of its column)" : "";
  const significant = ` An adjusted p-value below ${formatNumber(thresholds.fdr, 6)} was taken as significant.`;
  const filter = ` Of the significant changes, only those of at least ${foldText()}${slopes} were kept.`;
  const ending = (report.hasTests ? significant : "") + (thresholds.log2fc > 0 ? filter : "");
  byId("paragraph").textContent = report.run.paragraph + describeClustering() + ending;
  byId("copied").textContent = "";
}

async function copyMethods() {
  getSelection()?.selectAllChildren(byId("manuscript"));
  try {
    await navigator.clipboard.writeText([byId("paragraph").textContent, "", ...report.run.references].join("\n"));
    byId("copied").textContent = "Copied, with the references.";
  } catch {
    byId("copied").textContent = "The browser does not let this page copy. The text is selected, so press Ctrl+C or ⌘C.";
  }
}

function showRecord() {
  const run = report.run;
  showMethods();
  byId("copy-methods").onclick = copyMethods;
  fillList("references", run.references);
  fillList("warnings", listWarnings());
  fillList("removals", run.removals.map(({ amount, reason }) => `Removed ${amount}: ${reason}.`));
  fillList("omissions", listOmissions());
  fillList("settings", [`${run.tool}, DiffQuant ${run.version}`, ...run.settings]);
  fillList("messages", run.messages.filter(message => !message.warning).map(message => message.text));
  const columns = run.designColumns.map((title, c) => textColumn(title, run.designRows.map(row => row[c] || "")));
  new PagedTable("design-table", 500).show(columns, indices(run.designRows.length));
}
