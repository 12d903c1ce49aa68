// What the rows are called, and which rows a name stands for.

/** What follows the protein in the name of a peptide or site. */
const nameEnding = { protein: /$/, peptide: /_[^_|;]*$/, site: /(_[A-Za-z]*\d+)+[^_|;]*(_+\d)?$/ }[report.level];

/** @param {number} protein */
const endingOf = protein => (report.proteins.name[protein].match(nameEnding) || [""])[0];

const shortNames = report.proteins.name.map((name, p) => {
  const [first, ...others] = (report.proteins.gene[p] || name.replace(nameEnding, "")).split(";");
  return first.replace(/^(sp|tr)\|[^|]*\|/, "") + (others.length ? ` +${others.length}` : "") + endingOf(p);
});

/**
 * For labels in plots: the first gene or else accession, and how many more the group has.
 * @param {number} protein
 */
const shortName = protein => shortNames[protein];

/**
 * The parts of a row's name that have the form of a UniProt accession, with their isoforms.
 * @param {number} protein
 */
function possibleAccessions(protein) {
  const accession = /^([OPQ]\d[A-Z\d]{3}\d|[A-NR-Z]\d([A-Z][A-Z\d]{2}\d){1,2})(-\d+)?$/;
  const { name, accessions, gene } = report.proteins;
  const genes = gene[protein].split(";");
  return distinct(`${name[protein]};${accessions[protein]}`.split(/[;|_ ]/).filter(part => accession.test(part) && !genes.includes(part)));
}

/** A few gene symbols, such as B3GAT3 and P2RX7A, have that form too. In a table of genes most names do not. */
const namedByAccession = 2 * report.proteins.name.filter((_, p) => possibleAccessions(p).length > 0).length > report.proteins.name.length;

/** @param {number} protein */
const accessionsOf = protein => namedByAccession || /(^|;)(sp|tr)\|/.test(report.proteins.name[protein]) ? possibleAccessions(protein) : [];

/** @param {string} accession */
const uniprotAddress = accession => `https://www.uniprot.org/uniprotkb/${accession.replace(/-.*/, "")}/entry`;

/**
 * All that a reader may call a row: its name, its genes with and without the site, and its accessions with and without the isoform.
 * @param {number} protein
 */
function aliasesOf(protein) {
  const { name, accessions, gene } = report.proteins;
  const genes = gene[protein].split(";");
  const members = `${name[protein]};${accessions[protein]}`.split(";").flatMap(each => [each, ...each.split("|").slice(1)]);
  const withoutIsoforms = members.map(each => each.replace(/^([A-Z\d]{6,10})-\d+$/, "$1"));
  const sites = genes.filter(Boolean).map(each => each + endingOf(protein));
  const aliases = [name[protein], shortName(protein), ...genes, ...sites, ...members, ...withoutIsoforms];
  return distinct(aliases.map(each => each.trim().toLowerCase()));
}

/** @type {Map<string, number[]>} Filled when it is first needed. */
const rowsByAlias = new Map();

/** @param {string} name In any case. */
function proteinsNamed(name) {
  if (rowsByAlias.size === 0)
    for (const p of indices(shortNames.length))
      for (const alias of aliasesOf(p).filter(Boolean)) if (!rowsByAlias.get(alias)?.push(p)) rowsByAlias.set(alias, [p]);
  return rowsByAlias.get(name.trim().toLowerCase()) || [];
}

/**
 * Reads a pasted list, with commas, semicolons or spaces between the names. A name with spaces in it needs commas around it.
 * @param {string} text
 */
function readNameList(text) {
  const names = distinct(text.split(/[,;\t\n]/).flatMap(part => proteinsNamed(part).length ? [part] : part.split(/\s+/)).filter(Boolean));
  return { proteins: distinct(names.flatMap(proteinsNamed)), unknown: names.filter(name => proteinsNamed(name).length === 0) };
}

/**
 * The first few, and how many more there are.
 * @param {string[]} names
 */
const someNames = names => inWords(names.length > 8 ? [...names.slice(0, 6), `${names.length - 6} more`] : names);
