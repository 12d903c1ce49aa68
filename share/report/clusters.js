// The significant proteins of all contrasts, clustered by their course over the conditions.

const clusterTable = tableOfProteins("cluster-table", 10);
/** @type {Plot[]} */
const clusterPlots = [];
const clustered = /** @type {Clusters} */ (report.clusters);
const clusterConditions = controlFirst.filter(name => clustered?.conditions.includes(name));
let tree = clustered?.all;
let undetectedCells = new Set(tree?.undetected);
/** @type {number[][]} The rows of each cluster that pass the thresholds. */
let clusters = [];

/** @type {(row: number, condition: string) => number} */
const scoreOf = (row, condition) => tree.scores[row][clustered.conditions.indexOf(condition)];

/** @type {(row: number, condition: string) => boolean} */
const isUndetected = (row, condition) => undetectedCells.has(row * clusterConditions.length + clustered.conditions.indexOf(condition));

const clusteredContrasts = indices(report.contrasts.length).filter(c => report.contrasts[c].kind !== "slope");

/** The reader's thresholds can be applied only if the page has all the tests. */
const filtersClusters = () => thresholdsMoved() && clusteredContrasts.every(c => report.tests[c]);

/** @param {number} protein */
const passesSomewhere = protein => !filtersClusters() || clusteredContrasts.some(c => callOf(protein, c) !== 0);

const clusterCount = () => Number(controlById("cluster-count").value) + 1;

function cutTree() {
  const ends = [0, ...tree.cuts.slice(0, clusterCount() - 1).sort((a, b) => a - b), tree.proteins.length];
  return ends.slice(1).map((end, k) => indices(end - ends[k]).map(i => ends[k] + i).filter(row => passesSomewhere(tree.proteins[row])));
}

/**
 * The cells of one line of the heat map, which is the mean of a few neighbouring rows. It has none where most were not detected.
 * @param {number[]} rows
 * @param {Spec} shared
 */
function heatMapLine(rows, shared) {
  const names = someNames(rows.map(row => shortName(tree.proteins[row])));
  return clusterConditions.map(x => {
    const detected = rows.filter(row => !isUndetected(row, x));
    const value = 2 * detected.length < rows.length ? null : meanOf(detected.map(row => scoreOf(row, x)));
    return { ...shared, x, value, tip: `Cluster ${shared.cluster + 1}: ${names}` };
  });
}

/** @type {Drawing} */
function drawClusterMap(width) {
  const [height, mostLines] = [440, 440];
  const total = clusters.flat().length;
  if (total === 0) return "No protein passes the thresholds.";
  const step = Math.ceil(total / mostLines);
  const gap = total / 80;
  /** @type {Spec[][]} */
  const [rows, bands] = [[], []];
  let top = 0;
  clusters.forEach((members, cluster) => {
    if (members.length === 0) return;
    for (let first = 0; first < members.length; first += step) {
      const own = members.slice(first, first + step);
      rows.push(...heatMapLine(own, { cluster, y: top + first, end: top + first + own.length }));
    }
    bands.push({ cluster, y: top, middle: top + members.length / 2, end: top + members.length, text: cluster + 1 });
    top += members.length + gap;
  });
  const fill = [{ test: "datum.value === null", value: colours.empty }, { scale: "colour", field: "value" }];
  const overlapping = { width: { scale: "x", band: 1, offset: 0.5 }, y2: { scale: "y", field: "end", offset: 0.5 } };
  const marks = [
    mark("rect", "rows", { x: "x", y: "y", ...overlapping, fill }),
    mark("rect", "bands", { x: -9, width: 5, y: "y", y2: "end", fill: { value: colours.slight } }),
    mark("text", "bands", { x: -13, y: "middle", text: { field: "text" }, align: { value: "right" }, baseline: { value: "middle" } }),
  ];
  const values = rows.flatMap(row => row.value ?? []);
  const grey = values.length < rows.length ? [greyKey("not detected")] : [];
  return chart(rows, marks, bandAxis("x", "Condition", clusterConditions, width - 40, { padding: 0 }),
    divergingColours("z-score of the mean abundance", values), keyTo(grey, width), {
      scales: [{ name: "y", domain: [0, top - gap], range: [0, height] }], data: [{ name: "bands", values: bands }],
      height, subject: `${clusters.length} clusters`, onClick: clickCluster,
      note: step > 1 ? `Each line is the mean of ${counted(step, "neighbouring protein")}.` : "",
    });
}

/** @type {Drawing} */
function drawClusterProfiles(width) {
  const filled = indices(clusters.length).filter(cluster => clusters[cluster].length > 0);
  if (filled.length === 0) return "No protein passes the thresholds.";
  const rows = filled.flatMap((cluster, panel) => clusterConditions.map(x => {
    const [low, y, high] = quantilesOf(clusters[cluster].map(row => scoreOf(row, x)), [0.1, 0.5, 0.9]);
    return { cluster, panel, x, y, low, high, title: `Cluster ${cluster + 1} (${formatCount(clusters[cluster].length)})` };
  }));
  const columns = Math.min(filled.length, filled.length > 6 && width > 500 ? 3 : 2);
  const [panelWidth, panelHeight] = [Math.floor((width - 20) / columns) - 50, filled.length > 6 ? 60 : 90];
  const x = { scale: "x", field: "x", band: 0.5 };
  const across = bandAxis("x", "", clusterConditions, panelWidth, { padding: 0, axis: { labelLimit: 70 } });
  const up = numberAxis("y", "z-score", ["low", "high"], { range: [panelHeight, 0], nice: false, axis: { tickCount: 3 } });
  const panels = {
    type: "group", from: { facet: { name: "panel", data: "rows", groupby: ["panel", "cluster", "title"] } },
    encode: { update: { width: { value: panelWidth }, height: { value: panelHeight }, fill: { value: "transparent" } } },
    signals: [{ name: "width", value: panelWidth }, { name: "height", value: panelHeight }],
    title: { text: { signal: "parent.title" }, frame: "group" }, axes: [...across.axes, ...up.axes],
    marks: [
      mark("area", "panel", { x, y: "low", y2: "high", fill: { value: "#c5e2f5" } }),
      mark("line", "panel", { x, y: "y", stroke: { value: palette[0] }, strokeWidth: 2 }),
    ],
  };
  const key = [{ label: "median", colour: palette[0], line: solid }, { label: "80 % of the members", colour: "#c5e2f5", shape: "square" }];
  return chart(rows, [panels], keyTo(key, width), {
    scales: [{ ...across.scales[0], range: [0, panelWidth] }, ...up.scales], layout: { columns, padding: 8 },
    autosize: "pad", width: 0, height: 0, subject: `${clusters.length} clusters`, onClick: clickCluster,
  });
}

/** @param {Spec} datum */
function clickCluster({ cluster }) {
  if (cluster === undefined) return;
  controlById("cluster").value = String(cluster + 1);
  showClusterMembers();
  byId("cluster-table").scrollIntoView({ block: "nearest" });
}

/** The choice 0 is all clusters. */
const chosenCluster = () => Number(controlById("cluster").value);

function showClusterMembers() {
  const places = new Map(clusters.flatMap((rows, k) => rows.map(row => [tree.proteins[row], { row, cluster: k + 1 }])));
  /** @param {number} protein */
  const placeOf = protein => places.get(protein) || { row: 0, cluster: 0 };
  const scores = clusterConditions.map(condition => {
    /** @param {number} p */
    const number = p => isUndetected(placeOf(p).row, condition) ? null : scoreOf(placeOf(p).row, condition);
    return { title: `z, ${condition}`, number, text: (/** @type {number} */ p) => number(p)?.toFixed(2) ?? "" };
  });
  clusterTable.show([
    ...nameColumns(), { title: "Cluster", text: p => String(placeOf(p).cluster), number: p => placeOf(p).cluster }, ...scores,
    { ...textColumn("Description", report.proteins.description), savedOnly: true },
  ], [...places.keys()].filter(p => [0, placeOf(p).cluster].includes(chosenCluster())));
}

function describeClusters() {
  const part = tree.proteins.length < tree.significant ? `the ${formatCount(tree.proteins.length)} most significant of ` : "";
  const where = tree === clustered.all ? "in any comparison of conditions" : "over all comparisons together";
  return [
    `These are ${part}the ${counted(tree.significant, "protein")} that are significant ${where}, at ${fdrText(report.run.fdr)}.`,
    filtersClusters() && `Of them, the ${formatCount(clusters.flat().length)} that pass your thresholds are shown.`,
    thresholdsMoved() && !filtersClusters() && "Your thresholds do not apply here, since this page does not hold every contrast.",
    currentTests().parent && `The heat map shows the ${report.level}s' own abundances, which include the changes of their proteins.`,
    "Clusters describe the data, and are no test.",
  ].filter(Boolean).join(" ");
}

/** Empty unless many of the proteins shown may be chance. */
function cautionOnUnion() {
  const doubtful = tree.significant - clustered.sure.significant;
  if (doubtful <= 0.1 * tree.significant) return "";
  return `The FDR holds within each contrast, and not for this list from ${clusteredContrasts.length} of them. ` +
    `${formatCount(doubtful)} of these ${report.level}s are not significant when the contrasts are counted together, and a cluster of ` +
    "them may be chance.";
}

/** For the methods paragraph. */
function describeClustering() {
  if (!tree) return "";
  const which = tree === clustered.all ? "in any contrast" : "over all contrasts together (Simes's rule, then Benjamini and Hochberg's)";
  return ofLevel(` For the heat map, the proteins significant ${which} were clustered by Ward's method on the z-scores of their mean ` +
    `abundances in each condition, and the tree was cut into ${counted(clusters.length, "cluster")}.`);
}

function chooseTree() {
  tree = controlById("sure-only").checked ? clustered.sure : clustered.all;
  undetectedCells = new Set(tree.undetected);
  fillSelect("cluster-count", indices(tree.cuts.length + 1).map(k => String(k + 1)), showClusters);
  controlById("cluster-count").value = String(Math.min(5, Math.floor(tree.proteins.length / 10)));
  showClusters();
}

function showClusters() {
  if (!tree) return;
  const earlier = chosenCluster();
  clusters = cutTree();
  const names = clusters.map((rows, k) => `cluster ${k + 1} (${formatCount(rows.length)})`);
  fillSelect("cluster", ["all clusters", ...names], showClusterMembers);
  controlById("cluster").value = String(earlier <= clusters.length ? earlier : 0);
  byId("cluster-note").textContent = describeClusters();
  showText("cluster-caution", cautionOnUnion());
  showClusterMembers();
  showMethods();
  for (const plot of clusterPlots) plot.update();
}

function startClusters() {
  byId("clusters").hidden = !tree;
  if (!tree) return;
  byId("sure-choice").hidden = clustered.sure.significant === clustered.all.significant;
  byId("sure-only").onchange = chooseTree;
  byId("save-cluster").onclick = () =>
    clusterTable.save(chosenCluster() ? `cluster ${chosenCluster()} of ${clusters.length}` : `${clusters.length} clusters`);
  clusterPlots.push(
    new Plot("cluster-plots", "cluster-map", "All significant proteins, clustered",
      "Each protein's mean abundances are scaled to z-scores, so the colours show the course that it takes and not how much it changes. " +
      "The tree is made by Ward's method. Click a cluster to list its members.", drawClusterMap),
    new Plot("cluster-plots", "cluster-profiles", "The profile of each cluster",
      "If a band is wide, the cluster mixes different courses: choose more clusters.", drawClusterProfiles));
  chooseTree();
}
