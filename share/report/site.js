// A site or peptide beside its protein, where the tests are adjusted for a proteome.

/** @param {number} row */
const isAdjusted = row => Number.isFinite(currentTests().parent?.log2fc[row]) && !currentTests().flags[row].includes("notAdjusted");

/** @param {number} row One that is adjusted. */
function describeAdjustedChange(row) {
  const tests = currentTests();
  const [own, parent] = [tests.own, tests.parent].map(part => describeFold(Number(part?.log2fc[row]) * currentContrast().span));
  return `The ${report.level} itself is ${own}, and its protein is ${parent}, ${describeDirection(currentContrast())}. ` +
    `Apart from its protein, the ${report.level} is ${describeChange(tests, row)}.`;
}

/** @type {Drawing} */
function drawAdjustment() {
  const [tests, row] = [currentTests(), chosen.protein];
  if (!isAdjusted(row)) return "This result is not adjusted for the change of its {parent}.";
  if (tests.log2fc[row] === null || restsOnAbsence(row)) return "The change of the protein itself could not be measured.";
  const names = [`The ${report.level} itself`, "Its protein", "Apart from its protein"];
  const rows = [tests.own, tests.parent, tests].map((part, i) => {
    const x = part?.log2fc[row];
    return { x, y: names[i], low: part?.low[row] ?? x, high: part?.high[row] ?? x, tip: `log2FC ${x}` };
  });
  const y = { scale: "y", field: "y", band: 0.5 };
  const ink = { value: colours.ink };
  const intervals = mark("rule", "rows", { x: "low", x2: "high", y, stroke: ink });
  return chart(rows, [guideLine("x", 0), intervals, mark("symbol", "rows", { x: "x", y, fill: ink })],
    numberAxis("x", changeTitle(), ["low", "high"], { zero: true, padding: 8 }), bandAxis("y", "", names, 70),
    keyTo([{ label: "95 % interval", colour: colours.ink, line: solid }], 400),
    { ...namedFigure(), subject: `${shortName(row)} ${currentContrast().label}`, height: 70 });
}

/** @type {Drawing} */
function drawParent(width) {
  const proteome = /** @type {Proteome} */ (report.proteome);
  if (proteome.parents[chosen.protein] < 0) return "The proteome has no {parent} that fits it alone.";
  const values = report.abundances[chosen.protein]?.parent;
  if (!values) return `The abundances of its {parent} are not in this page. ${noRoom}`;
  const points = values.map((y, s) =>
    ({ s, y, name: proteome.samples[s], group: scaleName(proteome.conditions[s]), tip: `${proteome.samples[s]}\n${y}` }));
  const conditions = distinct([...controlFirst, ...points.map(point => point.group)]);
  const drawn = conditionChart(points, conditions.filter(name => points.some(point => point.group === name)), "log2 abundance", width);
  return { ...drawn, ...namedFigure(`The protein of ${shortName(chosen.protein)}`), height: 150 };
}

function addSitePlots() {
  if (!currentTests().parent) return [];
  const parent = report.proteome && new Plot("protein-plots", "parent", "Its {parent} in the proteome",
    "If the {parent} takes the same course, the change of the protein is not one of its own. Any blocks are taken out.", drawParent);
  const adjustment = new Plot("protein-plots", "adjustment", "The protein and its {parent}",
    "What is tested is the last line: the change of the protein less that of its {parent}.", drawAdjustment);
  return parent ? [parent, adjustment] : [adjustment];
}
