// The panel of the chosen protein.

const abundanceTable = new PagedTable("abundance-table", 25);
/** @type {Plot[]} */
const proteinPlots = [];

const noRoom = "To keep this page small enough to mail, they are embedded only for the most significant proteins.";

function showProteinResult() {
  byId("protein-result").textContent = describeResult(chosen.protein);
  byId("protein-cautions").replaceChildren(...cautionsOf(chosen.protein).map(text => element("li", { className: "caution" }, text)));
  showLabelling();
}

function showAbundanceTable() {
  const { tested, corrected } = report.abundances[chosen.protein] || {};
  const versions = [tested, corrected].flatMap(values => values ? [values] : []);
  const titles = ["log2 abundance", "Corrected"];
  byId("protein-numbers").hidden = versions.length === 0;
  abundanceTable.show([
    textColumn("Sample", report.samples.map(sample => sample.name)),
    textColumn("Condition", sampleConditions),
    ...versions.map((values, i) => numberColumn(titles[i], values, formatLog2)),
  ], versions.length ? orderedSamples(false) : []);
}

/**
 * @param {number} protein
 * @param {boolean} reveal Scroll to its panel.
 */
function pickProtein(protein, reveal) {
  const mostLinks = 4;
  const { name, gene, description } = report.proteins;
  chosen.protein = protein;
  byId("protein-name").textContent =
    gene[protein] && gene[protein] !== name[protein] ? `${gene[protein]} (${name[protein]})` : name[protein];
  byId("protein-description").textContent = description[protein];
  byId("protein-links").replaceChildren(
    ...accessionsOf(protein).slice(0, mostLinks).map(each => outsideLink(`${each} in UniProt`, uniprotAddress(each))));
  for (const plot of proteinPlots) plot.update();
  showProteinResult();
  showAbundanceTable();
  for (const table of proteinTables) table.markPicked();
  if (reveal) byId("protein").scrollIntoView({ block: "nearest" });
}

function startProtein() {
  proteinPlots.push(addAbundancePlot(), ...addSitePlots(), ...(report.proteinLevel ? [] : [addFeaturePlot()]));
}
