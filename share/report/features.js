// The peptides or spectra of the chosen protein.

/**
 * Its features, the most intense first. Each has a point for every sample of its run.
 * @param {FeatureRows} features
 * @param {number[]} order Of the samples.
 */
function featurePoints(features, order) {
  const places = new Map(order.map((s, place) => [s, place]));
  return features.rows.map(([name, run, values]) => {
    const samples = report.blocks[run].map((s, column) => ({ s, y: values[column] })).filter(({ s }) => s >= 0)
      .sort((a, b) => Number(places.get(a.s)) - Number(places.get(b.s)));
    const points = samples.map(({ s, y }) =>
      ({ x: report.samples[s].name, y, group: report.samples[s].condition, tip: `${name}\n${report.samples[s].name}: ${y}` }));
    return { name, run, points, mean: meanOf(points.flatMap(({ y }) => y ?? [])) };
  }).filter(feature => !Number.isNaN(feature.mean)).sort((a, b) => b.mean - a.mean);
}

/**
 * A line for each. That shows their intensities, but more than a few get tangled.
 * @param {ReturnType<featurePoints>} features
 * @param {number[]} order
 * @param {number} width
 */
function featureLines(features, order, width) {
  const rows = features.flatMap(({ name, points }, line) => points.map(point => ({ ...point, line, shared: name.endsWith(" (shared)") })));
  const foot = countMissing(rows, order.length <= 20);
  const x = { scale: "x", field: "x", band: 0.5 };
  const lines = lineMarks("rows", {
    x, ...pairStyle, defined: { signal: "datum.y !== null" }, strokeDash: { signal: "datum.shared ? [3, 3] : []" }, tooltip: { value: "" },
  });
  const shared = rows.some(row => row.shared) ? [{ label: "shared with other proteins", colour: colours.plain, line: dashed }] : [];
  return chart(rows, [lines, mark("symbol", "seen", { x, y: "y", fill: "group", size: order.length > 60 ? 8 : 22 }), footMarks()],
    bandAxis("x", "Sample", order.map(s => report.samples[s].name), width - 60), abundanceAxis("Normalised log2 intensity"),
    categories(sampleGroups(), width), keyTo([...shared, ...(foot.length ? [missingKey] : [])], width), {
      data: [{ name: "foot", values: foot }, { name: "seen", source: "rows", transform: [{ type: "filter", expr: "datum.y !== null" }] }],
      height: 180,
    });
}

/**
 * A row of cells for each. A spectrum belongs to one run, so those of different runs share the rows.
 * @param {ReturnType<featurePoints>} features
 * @param {number[]} order
 * @param {number} width
 */
function featureGrid(features, order, width) {
  const runs = [...groupBy(features, feature => feature.run).values()];
  const rows = runs.flatMap(own => own.flatMap(({ points, mean }, y) =>
    points.filter(point => point.y !== null).map(point => ({ ...point, y, value: Number(point.y) - mean }))));
  const count = Math.max(...runs.map(own => own.length));
  const height = Math.min(280, 11 * count);
  const labels = runs.length === 1 ? features.map(feature => feature.name) : indices(count).map(() => "");
  const axis = { domain: false, labelLimit: 110, title: count > 5 ? `${featureWord}, the strongest on top` : "" };
  return sampleGrid(rows, order, width, bandAxis("y", "", indices(count), height, { padding: 0, labels, axis }),
    divergingColours("log2 intensity − its mean", rows.map(row => row.value)), { height });
}

function addFeaturePlot() {
  const mostLines = 6;
  /** @type {Drawing} */
  const drawFeatures = width => {
    const embedded = report.features[chosen.protein];
    if (!embedded) return `Its ${featureWord} are not in this page. ${noRoom}`;
    const order = orderedSamples(true);
    const features = featurePoints(embedded, order);
    if (features.length === 0) return `It has no ${featureWord} with a value.`;
    const asLines = view.selectedIndex === 0 ? features.length <= mostLines : view.value === "lines";
    const note = embedded.rows.length < embedded.total ? `These are the ${embedded.rows.length} most complete of ${embedded.total}.` : "";
    return { ...(asLines ? featureLines : featureGrid)(features, order, width), ...namedFigure(), note };
  };
  const plot = new Plot("protein-plots", "features", `Its ${featureWord}`,
    `They should rise and fall together; distrust a change that only one of the ${featureWord} shows.`, drawFeatures);
  const view = element("select", { id: "feature-view", onchange: () => plot.update() },
    ...["lines, or a heat map if many", "lines", "a heat map"].map(name => element("option", {}, name)));
  plot.controls.append(element("label", {}, "As ", view));
  return plot;
}
