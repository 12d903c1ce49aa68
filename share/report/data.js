// The embedded data, what the reader has chosen, and the words and colours that all sections share.
"use strict";

/** @type {ReportData} */
const report = JSON.parse(byId("data").textContent || "");

for (const [name, column] of Object.entries(report.proteins)) {
  const { texts, places } = /** @type {SharedTexts} */ (column);
  if (places) Object.assign(report.proteins, { [name]: places.map(place => texts[place]) });
}

// Vega keys plain objects by the names on its scales, and so fails on such as "constructor". These get an invisible ending.
const sides = report.contrasts.flatMap(contrast => [contrast.numerator, contrast.denominator]);
for (const names of [report.conditions, report.clusters?.conditions || [], ...sides])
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
const colours = { up: "#d55e00", down: "#0072b2", plain: "#a3abb3", slight: "#55616d", empty: "#999", ink: "#1c2630" };

const featureWord = report.isobaric ? "spectra" : report.level === "peptide" ? "ions" : "peptides";

/**
 * Our own sentences speak of proteins. This makes them speak of what a row is; "{parent}" stands for a site's protein. Not for the user's
 * text.
 * @param {string} text
 */
function ofLevel(text) {
  return text.replace(/\bprotein/g, report.level).replace(/\bProtein(?=s?\b)/g, report.level[0].toUpperCase() + report.level.slice(1))
    .replace(/{parent}/g, "protein");
}

const currentContrast = () => report.contrasts[chosen.contrast];
const currentTests = () => report.tests[chosen.contrast];

/** @param {ContrastSummary} contrast */
const isOverall = contrast => contrast.kind === "overall" || contrast.kind === "interaction";

/** @param {number} length */
const indices = length => Array.from({ length }, (_, i) => i);

/**
 * @template T
 * @param {T[]} items
 */
const distinct = items => [...new Set(items)];

const collator = new Intl.Collator("en", { numeric: true });

/** @param {number[]} values */
const meanOf = values => values.reduce((sum, value) => sum + value, 0) / values.length;

/**
 * @param {number[]} values
 * @returns {[number, number]} The least and the greatest.
 */
const extentOf = values => [values.reduce((a, b) => Math.min(a, b), Infinity), values.reduce((a, b) => Math.max(a, b), -Infinity)];

/**
 * Interpolated, as R does by default.
 * @param {number[]} values
 * @param {number[]} shares
 */
function quantilesOf(values, shares) {
  const sorted = Float64Array.from(values).sort();
  return shares.map(share => {
    const place = share * (sorted.length - 1);
    const [below, above] = [sorted[Math.floor(place)], sorted[Math.ceil(place)]];
    return below + (place % 1) * (above - below);
  });
}

/**
 * @template T, Key
 * @param {T[]} items
 * @param {(item: T) => Key} keyOf
 */
function groupBy(items, keyOf) {
  /** @type {Map<Key, T[]>} */
  const groups = new Map();
  for (const item of items) {
    const key = keyOf(item);
    if (!groups.get(key)?.push(item)) groups.set(key, [item]);
  }
  return groups;
}

/**
 * "A, B and C"
 * @param {string[]} names
 */
const inWords = names => names.length < 2 ? names.join("") : `${names.slice(0, -1).join(", ")} and ${names[names.length - 1]}`;

/** @param {number} count */
const formatCount = count => count.toLocaleString("en-US");

/**
 * @param {number} count
 * @param {string} noun In the singular.
 */
const counted = (count, noun) => `${formatCount(count)} ${ofLevel(noun)}${count === 1 ? "" : "s"}`;

/** @param {Value} value */
const formatLog2 = value => value === null ? "" : value.toFixed(3);

/**
 * Without trailing zeros.
 * @param {number} value
 */
const formatNumber = (value, digits = 3) => String(Number(value.toPrecision(digits)));

/**
 * A log2 fold change. That of a slope is per unit of its column, and so may be of any size.
 * @param {Value} change
 */
const formatChange = (change, { kind } = currentContrast()) =>
  kind === "slope" && change !== null ? formatNumber(change) : formatLog2(change);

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

/** The conditions, after the one with which all others are compared, if there is one. */
const controlFirst = (() => {
  const controls = distinct(report.contrasts.flatMap(contrast => contrast.denominator));
  return distinct([...(controls.length === 1 ? controls : []), ...report.conditions]);
})();

/** The samples that belong to a condition. */
const testedSamples = indices(report.samples.length).filter(s => report.conditions.includes(report.samples[s].condition));

function sampleGroups() {
  return distinct([...report.conditions, ...report.samples.map(sample => sample.condition)]);
}
