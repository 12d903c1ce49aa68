// Puts the page together, in the order in which it is read.

/**
 * The plots that show the chosen contrast.
 * @type {Plot[]}
 */
const contrastPlots = [];

function showContrast() {
  showResults();
  showProteinTable();
  showBasis();
  showSets();
  showAcross();
  for (const plot of contrastPlots) plot.update();
}

/** @param {number} contrast */
function pickContrast(contrast) {
  if (!report.tests[contrast]) {
    byId("omissions").scrollIntoView();
    return;
  }
  // A protein that the reader picked stays, so that it can be followed through the contrasts.
  const follow = chosen.protein >= 0 && chosen.protein !== currentTests().order[0];
  chosen.contrast = contrast;
  controlById("contrast").value = String(contrast);
  showContrast();
  suggestAbundanceAxis();
  pickProtein(follow ? chosen.protein : currentTests().order[0], false);
}

rewriteTexts(/** @type {Node} */ (document.querySelector("main")), ofLevel);
showHeading();
fillSelect("contrast", report.contrasts.filter((_, c) => report.tests[c]).map(contrast => contrast.label), pickContrast);
startThresholds();
showOverview();
startVolcano();
startLabels();
startProteinTable();
startProtein();
startBasis();
startSets();
startClusters();
startAcross();
byId("overlap").hidden = byId("overlap-link").hidden = !report.clusters && comparable.length < 2;
startQuality();
startModel();
startPlanning();
showRecord();
pickContrast(0);
// After Back or a reload, a browser would fill the controls with the reader's earlier choices, beside the results of the defaults.
document.querySelectorAll("input, select").forEach(control => control.setAttribute("autocomplete", "off"));

let resizing = 0;
addEventListener("resize", () => {
  clearTimeout(resizing);
  resizing = setTimeout(() => allPlots.filter(plot => plot.area.clientWidth !== plot.width).forEach(plot => plot.update()), 200);
});
