// A row's result in the chosen contrast, in words.

/** @param {number} call */
const callName = call => ["down", "not significant", "up", "significant"][call + 1];

const filteredName = () => `significant, under ${foldText()}`;

/** @param {number} protein */
function verdictOf(protein) {
  if (currentTests().p[protein] === null) return "not tested";
  return isFilteredOut(protein) ? filteredName() : callName(callOf(protein));
}

/** @param {number} protein */
const restsOnAbsence = (protein, tests = currentTests()) => tests.flags[protein].includes("absentIn");

/**
 * "3 of 3 bait and 0 of 3 control samples"
 * @param {number} protein
 */
function describeDetection(protein) {
  const { kind, numerator, denominator } = currentContrast();
  const tests = currentTests();
  /** @type {(conditions: string[], count: number) => string} */
  const side = (conditions, count) => {
    const size = report.samples.filter(sample => conditions.includes(sample.condition)).length;
    return `${count} of ${size} ${conditions.length > 3 ? "other" : conditions.join(" or ")}`;
  };
  if (kind !== "difference") return counted(tests.numerator[protein] + tests.denominator[protein], "sample");
  return `${side(numerator, tests.numerator[protein])} and ${side(denominator, tests.denominator[protein])} samples`;
}

/**
 * Whole sentences.
 * @param {number} protein
 */
function cautionsOf(protein) {
  const tests = currentTests();
  const issue = report.issues[tests.issue[protein]];
  if (tests.p[protein] === null) return report.hasTests && issue ? [`It was not tested, as ${issue}.`] : [];
  const flags = tests.flags[protein].split(";").filter(Boolean);
  return [...(issue ? [`Its test is weak, as ${issue}.`] : []), ...flags.map(flag => tests.meanings[flag])];
}

/**
 * Completes "up ..." or "twice as abundant ...".
 * @param {ContrastSummary} contrast
 */
function describeDirection({ kind, ofMeans, column, numerator, denominator }) {
  if (!ofMeans) return "in this contrast, with its weights as they were given";
  if (kind === "slope" && denominator.length)
    return `in the slope over ${column}, in ${inWords(numerator)} against ${inWords(denominator)}`;
  if (kind === "slope") return `as ${column} rises${numerator.length ? ` in ${inWords(numerator)}` : ""}`;
  if (kind === "ratio") return `in ${inWords([...numerator, ...denominator])} against a ratio of 1`;
  return `in ${inWords(numerator)} against ${inWords(denominator)}`;
}

/**
 * "2.5-fold up"
 * @param {number} log2fc
 */
const describeFold = log2fc => {
  const fold = 2 ** Math.abs(log2fc);
  return `${fold < 10 ? fold.toFixed(2) : formatNumber(fold)}-fold ${log2fc < 0 ? "down" : "up"}`;
};

/** Follows a fold change. That of a slope is between the least and the greatest value of its column. */
const overRange = ({ kind, column } = currentContrast()) => kind === "slope" ? ` over the whole range of ${column}` : "";

/**
 * "2.5-fold up (log2FC 1.322, 95 % interval 1.100 to 1.544)"
 * @param {Changes} changes
 * @param {number} protein
 */
function describeChange({ log2fc, low, high }, protein) {
  const { kind, span } = currentContrast();
  const interval = low[protein] === null ? "" : `, 95\u00a0% interval ${formatChange(low[protein])} to ${formatChange(high[protein])}`;
  const unit = kind === "slope" ? " per unit" : "";
  return `${describeFold(Number(log2fc[protein]) * span)}${overRange()} (log2FC ${formatChange(log2fc[protein])}${unit}${interval})`;
}

/** @param {number} protein */
function describeSignificance(protein) {
  const tests = currentTests();
  if (tests.p[protein] === null) return "";
  const numbers = `at ${fdrText()} (p ${formatP(tests.p[protein])}, adjusted p ${formatP(tests.adjusted[protein])})`;
  const question = currentContrast().kind === "overall" ? "difference among the conditions" : "interaction";
  if (isOverall(currentContrast())) return `The ${question} is ${callOf(protein) ? "" : "not "}significant ${numbers}.`;
  if (isFilteredOut(protein)) return `That is significant ${numbers}, but less than the fold change that you have set.`;
  if (callOf(protein)) return `That is significant ${numbers}.`;
  return `That is not significant ${numbers}${restsOnAbsence(protein) ? ": it may have been missed by chance" : ""}.`;
}

/** @param {number} protein */
function describeResult(protein) {
  const [contrast, tests] = [currentContrast(), currentTests()];
  const detected = `It was detected in ${describeDetection(protein)}.`;
  const measured = tests.log2fc[protein] !== null && !restsOnAbsence(protein);
  const direction = contrast.kind === "slope" && !contrast.denominator.length ? "" : `, ${describeDirection(contrast)}`;
  const change = isAdjusted(protein) ? describeAdjustedChange(protein) : `It is ${describeChange(tests, protein)}${direction}.`;
  const sentences = measured ? [change, describeSignificance(protein), detected] : [detected, describeSignificance(protein)];
  return `${contrast.label}: ${sentences.filter(Boolean).join(" ")}`;
}
