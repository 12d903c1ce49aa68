// Pathways and other sets: their tests, and the members of the chosen one.

/** The one that the reader has picked, or -1. */
let pickedSet = -1;
const setTable = new PagedTable("set-table", 15, { pick: set => pickSet(set), picked: () => chosenSet() });
const memberTable = tableOfProteins("member-table", 12);
/** @type {Plot[]} */
const memberPlots = [];

const hasSets = report.sets.name.length > 0;
const setTests = () => /** @type {SetTests} */ (currentTests().sets);
const chosenSet = () => pickedSet >= 0 ? pickedSet : setTests().order[0];
const chosenMembers = () => bySignificance(report.members[chosenSet()] || []);

/** @param {number} set */
const setCall = set => significanceOf(setTests(), setTests().statistic, set);

/** @param {number} set */
const setVerdict = set => setTests().p[set] === null ? "not tested" : callName(setCall(set));

/** @param {number} set */
function pickSet(set) {
  pickedSet = set;
  setTable.markPicked();
  showMembers();
  markSet({ title: report.sets.name[set], proteins: chosenMembers() });
  byId("set").scrollIntoView({ block: "nearest" });
}

/** @type {Drawing} */
function drawSets(width) {
  const tests = setTests();
  const joint = isOverall(currentContrast());
  const rows = tests.order.filter(set => tests.p[set] !== null).slice(0, 20).map(set => ({
    set, x: Number(joint ? evidenceOf(tests.p[set]) : tests.statistic[set]), members: report.sets.size[set], group: setVerdict(set),
    adjusted: formatP(tests.adjusted[set]), tip: `${report.sets.name[set]}\n${counted(report.sets.size[set], "member")}`,
  })).sort((a, b) => b.x - a.x).map((row, y) => ({ ...row, y }));
  if (rows.length === 0) return "No set was tested in this contrast.";
  const y = { scale: "y", field: "y", band: 0.5 };
  const right = { x: { signal: "width + 8" }, fill: { value: colours.ink }, baseline: { value: "middle" } };
  const marks = [
    mark("rule", "rows", { x: { scale: "x", value: 0 }, x2: "x", y, stroke: { value: colours.plain } }),
    mark("symbol", "rows", { x: "x", y, size: "members", fill: "group", cursor: { value: "pointer" } }),
    mark("text", "rows", { ...right, y, text: { field: "adjusted" } }),
    { type: "text", encode: { update: { ...right, y: { value: -6 }, text: { value: "adj. p" } } } },
  ];
  const verdicts = verdictColours().filter(([name]) => rows.some(row => row.group === name));
  const height = 20 * rows.length;
  const labels = rows.map(row => report.sets.name[row.set].replace(/^HALLMARK_/, ""));
  const title = `${joint ? "−log10 p-value" : "Test statistic"}, ${currentContrast().label}`;
  const sizes = distinct(extentOf(rows.map(row => row.members)));
  return chart(rows, marks, numberAxis("x", title, ["x"], { zero: true, padding: 12 }),
    bandAxis("y", "", indices(rows.length), height, { padding: 0, labels, axis: { labelLimit: 0.45 * width, domain: false } }),
    categories(verdicts.map(pair => pair[0]), width, { range: verdicts.map(pair => pair[1]) }), {
      scales: [{ name: "size", domain: { data: "rows", field: "members" }, range: [20, 260], zero: true }],
      legends: [{ size: "size", title: "members", values: sizes, symbolFillColor: colours.plain, symbolStrokeWidth: 0 }],
      height, subject: currentContrast().label, onClick: (/** @type {Spec} */ { set }) => set !== undefined && pickSet(set),
    });
}

/** What a set is compared with; null for a test without a fold change. */
function meanChange() {
  const changes = currentTests().log2fc.flatMap(change => change ?? []);
  return changes.length ? Number(meanOf(changes).toPrecision(3)) : null;
}

function showSetTable() {
  const [tests, usual] = [setTests(), meanChange()];
  const { name, description, size } = report.sets;
  const words = controlById("set-search").value.toLowerCase().split(/[\s_]+/).filter(Boolean);
  setTable.show([
    { ...textColumn("Set", name), tip: set => `${name[set]}\n${description[set]}` },
    numberColumn("Members", size, formatCount, "Those that were measured"),
    ...(isOverall(currentContrast()) ? [] : [numberColumn("log2FC", tests.log2fc, formatChange, "The mean of its members")]),
    { ...numberColumn("p", tests.p, formatP), savedOnly: true },
    numberColumn("Adj. p", tests.adjusted, formatP, "Adjusted for the number of sets tested"),
    { title: "Result", text: setVerdict },
    { title: ofLevel("Mean log2FC of all proteins"), text: () => "", number: () => usual, savedOnly: true },
    { title: "Contrast", text: () => currentContrast().label, savedOnly: true },
    { ...textColumn("Description", description), savedOnly: true },
  ], tests.order.filter(set => words.every(word => `${name[set]} ${description[set]}`.toLowerCase().includes(word))));
}

function describeSet() {
  const [set, members] = [chosenSet(), chosenMembers()];
  const adjusted = setTests().adjusted[set];
  const verdict = `The set is ${setVerdict(set)}${adjusted === null ? "" : ` (adjusted p ${formatP(adjusted)})`}.`;
  const own = report.members[set] ?
    `Of its ${counted(members.length, "protein")}, ${formatCount(members.filter(p => callOf(p)).length)} are significant on their own.` :
    "To keep this page small, its members are not in it; -out_sets lists them.";
  return [report.sets.description[set].replace(/[^.]$/, "$&."), verdict, own].filter(Boolean).join(" ");
}

function showMembers() {
  byId("set-name").textContent = report.sets.name[chosenSet()];
  byId("set-result").textContent = describeSet();
  memberTable.show([...briefColumns(), { title: "Set", text: () => report.sets.name[chosenSet()], savedOnly: true }], chosenMembers());
  for (const plot of memberPlots) {
    plot.extras.subject = memberSubject();
    plot.refresh();
  }
}

const memberSubject = () => `${currentContrast().label} ${report.sets.name[chosenSet()]}`;

function showSets() {
  if (!hasSets) return;
  const tests = setTests();
  const calls = tests.order.map(setCall);
  const [up, down] = [1, -1].map(kind => calls.filter(call => call === kind).length);
  const tested = tests.p.filter(p => p !== null).length;
  const directions = up + down ? `: ${formatCount(up)} up and ${formatCount(down)} down, relative to the other ${report.level}s` : "";
  byId("sets-headline").replaceChildren(element("strong", {}, `${currentContrast().label}: `),
    `${formatCount(calls.filter(Boolean).length)} of ${counted(tested, "tested set")} changed significantly at ${fdrText()}${directions}.`);
  const usual = meanChange();
  byId("sets-note").textContent = usual === null ? "" : `The mean log2FC of all ${report.level}s is ${usual}. A set is up ` +
    "if it rose more than that, or fell less; so its own log2FC may be near zero.";
  showSetTable();
  showMembers();
}

/** @returns {Scatter} */
function volcanoOfSet() {
  /** Names of proteins outside the set would pass for its members. */
  const labelled = () => labelledProteins(chosenMembers(), labelCount() || 10).filter(p => report.members[chosenSet()]?.includes(p));
  const marking = () => ({ title: report.sets.name[chosenSet()], proteins: chosenMembers() });
  return { ...volcano(), marking, labelled, subject: memberSubject(), height: 320 };
}

function startSets() {
  byId("sets").hidden = byId("sets-link").hidden = !hasSets;
  if (!hasSets) return;
  byId("set-search").oninput = showSetTable;
  byId("save-sets").onclick = () => setTable.save("sets", currentContrast().label, controlById("set-search").value);
  byId("save-members").onclick = () => memberTable.save("members", memberSubject());
  contrastPlots.push(new Plot("set-plots", "pathways", "The sets with the smallest p-values",
    "A set lies to the right if its members rose more than the other proteins did. Click one to see its members.", drawSets));
  memberPlots.push(addScatter("member-plots", ["pathway-volcano", "The set in the volcano plot",
    "The other proteins are faded. A set can be significant through many small changes, of which none is so alone."], volcanoOfSet));
}
