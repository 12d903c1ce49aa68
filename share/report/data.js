// The embedded data, what the reader has chosen, and the words and colours that all sections share.
"use strict";

/** @type {ReportData} */
const report = JSON.parse(byId("data").textContent || "");

// Vega keys plain objects by the names on its scales, and so fails on such as "constructor". These get an invisible ending.
for (const names of [report.conditions, ...report.contrasts.flatMap(contrast => [contrast.numerator, contrast.denominator])])
  names.splice(0, names.length, ...names.map(scaleName));
for (const sample of report.samples)
  Object.assign(sample, { name: scaleName(sample.name), condition: scaleName(sample.condition), cells: sample.cells.map(scaleName) });

/** @param {string} name */
function scaleName(name) {
  return name in Object.prototype ? `${name}\u200b` : name;
}

const chosen = { contrast: 0, protein: -1 };

/** Okabe and Ito's colours, which stay distinct in every common kind of colour blindness. */
const palette = ["#0072b2", "#e69f00", "#009e73", "#cc79a7", "#56b4e9", "#d55e00", "#000000", "#999999"];
const colours = { up: "#d55e00", down: "#0072b2", plain: "#a3abb3", ink: "#1c2630" };

const featureWord = report.isobaric ? "spectra" : report.level === "peptide" ? "ions" : "peptides";

/**
 * Our own sentences speak of proteins. This makes them speak of what a row is. Not for the user's text.
 * @param {string} text
 */
function ofLevel(text) {
  return text.replace(/\bprotein/g, report.level).replace(/\bProtein(?=s?\b)/g, report.level[0].toUpperCase() + report.level.slice(1));
}

const currentContrast = () => report.contrasts[chosen.contrast];
const currentTests = () => report.tests[chosen.contrast];

/** @param {ContrastSummary} contrast */
const isOverall = contrast => contrast.kind === "overall" || contrast.kind === "interaction";

/**
 * For labels in plots: the first gene or else accession, and how many more the group has.
 * @param {number} protein
 */
function shortName(protein) {
  const { gene, name } = report.proteins;
  const ending = { protein: /$/, peptide: /_[^_|;]*$/, site: /(_[A-Za-z]*\d+)+[^_|;]*(_+\d)?$/ }[report.level];
  const [first, ...others] = (gene[protein] || name[protein].replace(ending, "")).split(";");
  return first.replace(/^(sp|tr)\|[^|]*\|/, "") + (others.length ? ` +${others.length}` : "") + (name[protein].match(ending) || [""])[0];
}

/**
 * The UniProt accessions in a row's name, with their isoforms.
 * @param {number} protein
 */
function accessionsOf(protein) {
  const accession = /^([OPQ]\d[A-Z\d]{3}\d|[A-NR-Z]\d([A-Z][A-Z\d]{2}\d){1,2})(-\d+)?$/;
  return distinct(report.proteins.name[protein].split(/[;|_ ]/).filter(part => accession.test(part)));
}

/** @param {string} accession */
const uniprotAddress = accession => `https://www.uniprot.org/uniprotkb/${accession.replace(/-.*/, "")}/entry`;

/** @param {number} length */
const indices = length => Array.from({ length }, (_, i) => i);

/**
 * @template T
 * @param {T[]} items
 */
const distinct = items => [...new Set(items)];

/** @param {number} count */
const formatCount = count => count.toLocaleString("en-US");

/**
 * @param {number} count
 * @param {string} noun In the singular.
 */
const counted = (count, noun) => `${formatCount(count)} ${ofLevel(noun)}${count === 1 ? "" : "s"}`;

/** @param {Value} value */
const formatLog2 = value => value === null ? "" : value.toFixed(3);

/** @param {Value} p */
function formatP(p) {
  if (p === null) return "";
  if (p === 0) return "0";
  return p < 0.001 ? p.toExponential(2) : p.toPrecision(3);
}

/**
 * The samples in the order of the conditions, then the reference and empty channels.
 * @param {boolean} byRun Keep the channels of each run together.
 */
function orderedSamples(byRun) {
  const samples = report.samples;
  const groups = sampleGroups();
  const runs = distinct(samples.map(sample => sample.run));
  const keys = samples.map(sample => (byRun ? runs.indexOf(sample.run) * groups.length : 0) + groups.indexOf(sample.condition));
  return indices(samples.length).sort((a, b) => keys[a] - keys[b] || a - b);
}

function sampleGroups() {
  return distinct([...report.conditions, ...report.samples.map(sample => sample.condition)]);
}
