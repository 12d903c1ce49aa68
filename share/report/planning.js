// How many replicates a further study would need.

/**
 * A few fold changes, with the replicates that each needs and the power that each gets.
 * @param {Spec[]} sizes
 * @param {Spec[]} powers
 */
function showPlanningTable(sizes, powers) {
  const all = distinct((powers.length ? powers : sizes).map(row => row.desiredFC));
  const changes = distinct([0, 0.25, 0.5, 0.75, 1].map(share => all[Math.round(share * (all.length - 1))]));
  /** @type {(rows: Spec[], field: string) => Value[]} */
  const cells = (rows, field) => changes.map(change => rows.find(row => row.desiredFC === change)?.[field] ?? null);
  /** @param {Value} power */
  const percent = power => power === null ? "" : `${Math.round(100 * power)}\u00a0%`;
  new PagedTable("planning-table", 10).show([
    numberColumn("Fold change", changes, String),
    numberColumn(`Replicates for ${percent(sizes[0].power)} power`, cells(sizes, "numSample"), count => String(count ?? "")),
    ...[...groupBy(powers, row => row.numSample)].map(([count, own]) => numberColumn(`Power with ${count}`, cells(own, "power"), percent)),
  ], indices(changes.length));
}

function startPlanning() {
  const plans = diagnosticRows("sample_size");
  const powers = plans.filter(row => row.computed === "power").sort((a, b) => a.numSample - b.numSample);
  const sizes = plans.filter(row => row.computed === "numSample");
  byId("planning").hidden = sizes.length === 0;
  if (sizes.length === 0) return;
  byId("planning-note").textContent = ofLevel("Power is the chance of finding a change. These figures are for a protein that scatters " +
    `like the median one of this study, in a comparison of two conditions at ${fdrText(sizes[0].FDR)} in which 1\u00a0% of the proteins ` +
    "change. Replicates are biological ones, per condition. The calculation is too hopeful for very few of them.");
  showPlanningTable(sizes, powers);
  const changes = numberAxis("x", "Fold change to detect", ["x"]);
  if (powers.length)
    new Plot("planning-plots", "power", "Power", "The curve should pass 80 % at the smallest change that matters to you.",
      width => lineChart(powers.map(row => ({ x: row.desiredFC, y: 100 * row.power, group: `${row.numSample} replicates` })), width,
        changes, numberAxis("y", "Power, %", [], { zero: true, domain: [0, 100] })));
  new Plot("planning-plots", "sample-size", `Replicates needed for ${Math.round(100 * sizes[0].power)} % power`,
    "A study should have more replicates than the curve asks at the smallest change that matters to you.",
    width => lineChart(sizes.map(row => ({ x: row.desiredFC, y: row.numSample, group: "" })), width, changes,
      numberAxis("y", "Replicates per condition", ["y"], { zero: true, tickMinStep: 1 })));
}
