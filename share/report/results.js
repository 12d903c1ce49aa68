// What came out, in numbers: the headline of the chosen contrast, and the counts of all.

const overviewTable = new PagedTable("overview", 12, { pick: contrast => pickContrast(contrast), picked: () => chosen.contrast });

function showOverview() {
  const contrasts = report.contrasts;
  const counts = contrasts.map((_, c) => countCalls(c));
  /** @param {Value} count */
  const format = count => count === null ? "" : formatCount(count);
  byId("overview").hidden = contrasts.length < 2;
  overviewTable.show([
    textColumn("Contrast", contrasts.map(contrast => contrast.label)),
    numberColumn("Tested", contrasts.map(contrast => contrast.tested), format),
    numberColumn("Significant", counts.map(each => each && each.changed), format),
    numberColumn("Up", counts.map((each, c) => isOverall(contrasts[c]) ? null : each && each.up), format),
    numberColumn("Down", counts.map((each, c) => isOverall(contrasts[c]) ? null : each && each.down), format),
    numberColumn("Detected on one side only", contrasts.map(each => each.kind === "difference" ? each.oneSided : null), format),
  ], indices(contrasts.length));
}

/** "1 % FDR and at least 2-fold" */
function describeThresholds() {
  const contrast = currentContrast();
  if (thresholds.log2fc === 0 || isOverall(contrast)) return fdrText();
  return `${fdrText()} and at least ${foldText()}${overRange()}`;
}

function describeCounts() {
  const contrast = currentContrast();
  if (!report.hasTests) return "Fold changes alone: nothing was tested, so any of them may be chance.";
  if (contrast.tested === 0) return ofLevel("No protein could be tested; open one to read why.");
  const { changed, up, down } = countCalls(chosen.contrast) || contrast;
  const apart = currentTests().parent ? ", apart from their proteins," : "";
  const size = report.minLog2fc > 0 ? ` by more than ${report.minLog2fc} log2` : "";
  const count = `${formatCount(changed)} of ${counted(contrast.tested, "tested protein")} changed significantly${size}${apart} at ` +
    describeThresholds();
  if (changed === 0) return `${count}. Changes may still exist that this study is too small or too noisy to show.`;
  if (contrast.kind === "overall") return `${count}, in a test for any difference among the conditions.`;
  if (contrast.kind === "interaction") return `${count}, in a test of the two factors' interaction.`;
  const unit = contrast.kind === "slope" ? " The log2FC is the change per unit." : "";
  return `${count}: ${formatCount(up)} up and ${formatCount(down)} down ${describeDirection(contrast)}.${unit}`;
}

function showResults() {
  const least = thresholds.log2fc / currentContrast().span;
  const filters = least > report.minLog2fc && !isOverall(currentContrast());
  overviewTable.markPicked();
  byId("headline").replaceChildren(element("strong", {}, `${currentContrast().label}: `), describeCounts());
  showText("fold-note", !filters ? "" : "The FDR holds for the claim that these changed, not that they changed by this much. To test " +
    `that, run the tool with -min_log2fc ${formatNumber(least)}.`);
}
