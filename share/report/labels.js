// Which proteins the reader has chosen to label, and which are marked as found or as members of a set.

const labelling = {
  /** By -highlight or a click. */
  added: new Set(report.highlighted),
  /** @type {Set<number>} */
  removed: new Set(),
  /** @type {number[]} */
  listed: [],
};

/** @type {{found: Marking | null, set: Marking | null}} A search goes before a set. */
const markings = { found: null, set: null };

/** @type {Plot[]} The plots that show these, and ring the chosen protein. */
const labelledPlots = [];

const refreshLabelledPlots = () => labelledPlots.forEach(plot => plot.refresh());

const labelCount = () => Math.max(0, controlById("label-count").valueAsNumber || 0);

/**
 * The reader's own choices, then the most significant of `candidates`.
 * @param {number[]} candidates By significance.
 */
function labelledProteins(candidates = currentTests().order, count = labelCount()) {
  const top = candidates.filter(p => callOf(p) !== 0).slice(0, count);
  return distinct([...labelling.added, ...labelling.listed, ...top]).filter(p => !labelling.removed.has(p));
}

/**
 * @param {number} protein
 * @param {boolean} wanted
 */
function setLabel(protein, wanted) {
  (wanted ? labelling.added : labelling.removed).add(protein);
  (wanted ? labelling.removed : labelling.added).delete(protein);
  showLabelling();
}

/**
 * A click on a point opens and labels its protein, and a second click takes the label away.
 * @param {Spec} point
 */
function clickPoint({ protein }) {
  if (protein === undefined) return;
  setLabel(protein, protein !== chosen.protein || !labelledProteins().includes(protein));
  pickProtein(protein, false);
}

function showLabelling() {
  controlById("label-protein").checked = labelledProteins().includes(chosen.protein);
  refreshLabelledPlots();
}

function readLabelList() {
  const { proteins, unknown } = readNameList(controlById("label-list").value);
  labelling.listed = proteins;
  for (const protein of proteins) labelling.removed.delete(protein);
  byId("label-note").textContent = unknown.length ? `The results have nothing named ${someNames(unknown)}.` : "";
  showLabelling();
}

function clearLabels() {
  labelling.added.clear();
  labelling.removed.clear();
  controlById("label-count").value = "0";
  controlById("label-list").value = "";
  readLabelList();
}

/** @param {Marking | null} marking */
function markSet(marking) {
  markings.set = marking;
  byId("marking").hidden = !marking;
  byId("marking-text").textContent = marking ? `The members of ${marking.title} stand out in the plot.` : "";
  refreshLabelledPlots();
}

function startLabels() {
  if (report.highlighted.length) controlById("label-count").value = "0";
  byId("label-count").oninput = showLabelling;
  byId("label-list").oninput = readLabelList;
  byId("label-protein").onchange = () => setLabel(chosen.protein, controlById("label-protein").checked);
  byId("clear-labels").onclick = clearLabels;
  byId("unmark").onclick = () => markSet(null);
}
