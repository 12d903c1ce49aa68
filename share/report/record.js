// What was done, and the page's heading.

/** What did not fit into the page. */
function listOmissions() {
  const { quality, contrasts } = report;
  const proteins = report.proteins.name.length;
  const tested = report.samples.filter(sample => sample.proteins > 0 && report.conditions.includes(sample.condition)).length;
  const [detailed, levels, features] = [report.tests, report.levels, report.features].map(items => Object.keys(items).length);
  const top = (/** @type {number} */ count) => `the top ${formatCount(count)} of ${counted(proteins, "protein")}`;
  return [
    detailed < contrasts.length && `Only the first ${detailed} of ${contrasts.length} contrasts can be opened; -out_csv has them all.`,
    levels < proteins && `Levels per sample are embedded for ${top(levels)}; -out_abundances has them all.`,
    !report.proteinLevel && features < proteins && `Single ${featureWord} are embedded for ${top(features)}.`,
    quality.samples.length < tested &&
      `The principal components, the heat map and the search for odd samples use ${quality.samples.length} of ${tested} samples.`,
    quality.correlated.length < tested && `Correlations are shown for ${quality.correlated.length} of ${tested} samples.`,
  ].flatMap(text => text ? [text] : []);
}

const listWarnings = () => report.run.messages.filter(message => message.warning).map(message => message.text);

function showHeading() {
  const { tool, version, input, method } = report.run;
  const tested = report.samples.filter(sample => report.conditions.includes(sample.condition));
  document.title = `${input}: ${tool} report`;
  byId("title").textContent = `Which ${report.level}s changed in ${input}`;
  byId("subtitle").textContent = `${counted(report.proteins.quantified, "protein")} quantified in ${counted(tested.length, "sample")} ` +
    `of ${counted(report.conditions.length, "condition")} · ${method} test · ${tool}, DiffQuant ${version}`;

  /** @type {(text: string, target: string, className: string) => void} */
  const alertTo = (text, target, className) =>
    byId("alerts").append(element("li", { className }, `${text} `, element("a", { href: `#${target}` }, "See which.")));
  const odd = distinct(report.quality.findings.map(finding => finding.sample)).length;
  if (odd) alertTo(`${counted(odd, "sample")} should get a second look.`, "quality", "caution");
  if (report.quality.hints.length) alertTo("The samples differ by a column that the model does not use.", "quality", "caution");
  if (listWarnings().length) alertTo(`The analysis gave ${counted(listWarnings().length, "warning")}.`, "warnings", "caution");
  if (listOmissions().length) alertTo("Some details are left out to keep this page small.", "omissions", "note");
}

function showRecord() {
  const run = report.run;
  byId("paragraph").textContent = run.paragraph;
  fillList("references", run.references);
  fillList("warnings", listWarnings());
  fillList("removals", run.removals.map(({ count, unit, reason }) => `Removed ${unit} (${formatCount(count)}): ${reason}.`));
  fillList("omissions", listOmissions());
  fillList("settings", [`${run.tool}, DiffQuant ${run.version}`, ...run.settings]);
  fillList("messages", run.messages.filter(message => !message.warning).map(message => message.text));
  const columns = run.designColumns.map((title, c) => textColumn(title, run.designRows.map(row => row[c] || "")));
  new PagedTable("design-table", 500).show(columns, indices(run.designRows.length));
}
