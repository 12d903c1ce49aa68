// The table of all proteins, its search, and the columns that other tables of proteins share.

const proteinPicking = { pick: (/** @type {number} */ protein) => pickProtein(protein, true), picked: () => chosen.protein };
/** @type {PagedTable[]} */
const proteinTables = [];

/**
 * A table in which a click opens the protein.
 * @param {string} id
 * @param {number} pageSize
 */
function tableOfProteins(id, pageSize) {
  proteinTables.push(new PagedTable(id, pageSize, proteinPicking));
  return proteinTables[proteinTables.length - 1];
}

const proteinTable = tableOfProteins("protein-table", 25);

/** @returns {TableColumn[]} */
function nameColumns() {
  const { gene, name } = report.proteins;
  return [textColumn(ofLevel("Protein"), name), ...(gene.some(Boolean) ? [textColumn("Gene", gene)] : [])];
}

/** @returns {TableColumn[]} None for a test without a fold change. */
const changeColumn = () => isOverall(currentContrast()) ? [] :
  [numberColumn("log2FC", currentTests().log2fc, formatChange, "log2 fold change: 1 is twice, -1 is half")];

const adjustedColumn = () =>
  numberColumn("Adj. p", currentTests().adjusted, formatP, ofLevel("Adjusted for the number of proteins tested"));

/**
 * @param {number[]} counts
 * @returns {TableColumn[]} None if the input has no counts.
 */
const featureColumn = counts =>
  counts.some(Boolean) ? [numberColumn("Features", counts, String, `The ${featureWord} that it rests on`)] : [];

/** @returns {TableColumn[]} The verdict; and for a saved table, what it needs to be read on its own. */
function verdictColumns() {
  const [tests, label] = [currentTests(), currentContrast().label];
  /** @param {number} p */
  const cautions = p => cautionsOf(p).join(" ");
  /** @param {number} p */
  const starred = p => verdictOf(p) + (tests.p[p] !== null && (tests.flags[p] || tests.issue[p]) ? " *" : "");
  return [
    { title: "Result", text: starred, tip: cautions, hint: ofLevel("* marks a caution: open the protein to read it") },
    { title: "Cautions", text: cautions, savedOnly: true },
    { title: "Contrast", text: () => label, savedOnly: true },
    { title: "Threshold", text: describeThresholds, savedOnly: true },
    { ...textColumn("Description", report.proteins.description), savedOnly: true },
  ];
}

/** For the lists beside the main table. */
const briefColumns = () => [...nameColumns(), ...changeColumn(), adjustedColumn(), ...verdictColumns()];

/** @type {TableColumn[]} None unless some row has an accession. */
const uniprotColumn = report.proteins.name.some((_, p) => accessionsOf(p).length > 0) ?
  [{ title: "UniProt", text: p => accessionsOf(p)[0] || "", link: p => uniprotAddress(accessionsOf(p)[0]) }] : [];

/**
 * Those that a name in the text stands for come first, then those whose name or description has all of its words.
 * @param {string} text
 */
function search(text) {
  const { name, gene, description } = report.proteins;
  const words = text.toLowerCase().split(/\s+/).filter(Boolean);
  const list = readNameList(text);
  const named = new Set(list.proteins);
  const order = currentTests().order;
  const worded = order.filter(p => {
    const all = `${name[p]} ${gene[p]} ${description[p]}`.toLowerCase();
    return !named.has(p) && words.every(word => all.includes(word));
  });
  return { found: [...order.filter(p => named.has(p)), ...worded], unknown: named.size > 0 && worded.length === 0 ? list.unknown : [] };
}

function showProteinTable() {
  const mostMarked = 1000;
  const tests = currentTests();
  const text = controlById("search").value.trim();
  const { found, unknown } = text ? search(text) : { found: tests.order, unknown: [] };
  const shown = controlById("significant-only").checked ? found.filter(p => callOf(p) !== 0) : found;
  const hidden = text ? found.length - shown.length : 0;
  byId("search-note").textContent = [
    hidden && `"Significant only" hides ${counted(hidden, "protein")} that the search found.`,
    unknown.length && `The results have nothing named ${someNames(unknown)}.`,
  ].filter(Boolean).join(" ");
  byId("protein-table").hidden = shown.length === 0 && hidden > 0;
  const title = text.length > 60 ? "in the list" : `found by "${text}"`;
  markings.found = text && found.length > 0 && found.length <= mostMarked ? { title, proteins: found } : null;
  proteinTable.show([...nameColumns(), ...changeColumn(), numberColumn("p", tests.p, formatP), adjustedColumn(),
    ...featureColumn(tests.features), ...verdictColumns(), ...uniprotColumn], shown);
}

function startProteinTable() {
  byId("search").oninput = byId("significant-only").onchange = () => {
    showProteinTable();
    refreshLabelledPlots();
  };
  byId("search").onkeydown = event => {
    const [first] = [...proteinTable.rows, ...(markings.found?.proteins || [])];
    if (event.key === "Enter" && first !== undefined) pickProtein(first, true);
  };
  byId("save-table").onclick = () => {
    const rows = `${controlById("significant-only").checked ? "significant " : ""}${report.level}s`;
    proteinTable.save(rows, currentContrast().label, controlById("search").value);
  };
}
