// The data that lib/diffquant/report embeds. Proteins, samples and contrasts are numbered from 0; null is no value.

type Value = number | null;

interface ReportData {
  run: RunRecord;
  isobaric: boolean;
  proteinLevel: boolean;
  /** What a row is. The code calls it a protein whatever it is. */
  level: "protein" | "peptide" | "site";
  /** False if fold changes alone were asked for. */
  hasTests: boolean;
  /** The threshold of the tests; 0 for none. */
  minLog2fc: number;
  conditions: string[];
  /** The design's headers, for SampleData.cells. */
  columns: string[];
  samples: SampleData[];
  /** For each run, the sample of each of its columns, or -1. */
  blocks: number[][];
  layout: Layout;
  proteins: Proteins;
  /** The rows that -highlight names. */
  highlighted: number[];
  /** By Tests.issue: a clause that says why there is no test, or a weak one. */
  issues: string[];
  contrasts: ContrastSummary[];
  sets: { name: string[]; description: string[]; size: number[] };
  clusters: Clusters | null;
  /** Null unless the tests are adjusted for a proteome that was analysed in the same run. */
  proteome: Proteome | null;
  quality: Quality;
  /** Results::diagnostics: tables of named columns. */
  diagnostics: Record<string, Record<string, any[]>>;
  /** By contrast. This and all that follow hold as many as the page has room for. */
  tests: Record<number, Tests>;
  /** By set: its proteins. */
  members: Record<number, number[]>;
  /** By protein. */
  abundances: Record<number, Abundances>;
  features: Record<number, FeatureRows>;
}

/** The genes, accessions and descriptions come as SharedTexts, and data.js spreads them out. */
interface Proteins {
  name: string[];
  gene: string[];
  /** Empty where the name holds them. */
  accessions: string[];
  description: string[];
  features: number[];
  intensity: Value[];
  /** The intensities are those of ratios or of rows scaled alike. */
  relative: boolean;
  quantified: number;
}

interface SharedTexts {
  texts: string[];
  /** By protein. */
  places: number[];
}

/** In log2, by sample. */
interface Abundances {
  tested: Value[];
  /** Without Layout.nuisances, if there are any. */
  corrected?: Value[];
  /** Of a site's protein, by the samples of the Proteome, and corrected likewise. */
  parent?: Value[];
}

interface FeatureRows {
  total: number;
  /** The name, run and normalised log2 intensities of each. */
  rows: [string, number, Value[]][];
}

interface NumberColumn {
  title: string;
  unit: string;
  /** By sample. */
  values: Value[];
}

interface Layout {
  /** The columns of the design that can be an axis, the slopes first. */
  numbers: NumberColumn[];
  /** Samples with the same value are joined by a line. */
  pairs: { title: string; values: number[] } | null;
  /** The plexes, blocks and covariates. */
  nuisances: string[];
}

interface Proteome {
  samples: string[];
  /** By sample. */
  conditions: string[];
  /** By row of the results: its protein in the proteome; negative for none. */
  parents: number[];
}

interface Clusters {
  conditions: string[];
  /** See Evidence in review/Profiles.h. */
  all: Tree;
  sure: Tree;
}

/** See ClusteredProfiles. Its rows are numbered in the order of the heat map. */
interface Tree {
  significant: number;
  proteins: number[];
  cuts: number[];
  scores: number[][];
  /** The cells of `scores` without a value, counted row by row. */
  undetected: number[];
}

interface RunRecord {
  tool: string;
  version: string;
  input: string;
  title: string;
  method: string;
  fdr: number;
  settings: string[];
  /** Without the sentence on the threshold. */
  paragraph: string;
  references: string[];
  messages: { warning: boolean; text: string }[];
  removals: { amount: string; reason: string }[];
  designColumns: string[];
  designRows: string[][];
}

interface SampleData {
  name: string;
  condition: string;
  plex: string;
  run: string;
  cells: string[];
  /** Of the log2 feature intensities before normalisation, at 5, 25, 50, 75 and 95 %. */
  quantiles: Value[];
  /** What normalisation subtracted. */
  shift: Value;
  features: number;
  possibleFeatures: number;
  /** In percent of the summed intensity; null if the input does not tell. */
  contaminants: Value;
  proteins: number;
}

interface ContrastSummary {
  label: string;
  kind: "difference" | "ratio" | "slope" | "overall" | "interaction";
  /** The conditions on each side; none for a slope or the overall test. */
  numerator: string[];
  denominator: string[];
  /** It is one side's mean less the other's, and not such as a difference of differences. */
  ofMeans: boolean;
  /** A slope's column and its range; for other contrasts, "" and 1. */
  column: string;
  span: number;
  tested: number;
  changed: number;
  up: number;
  down: number;
  oneSided: number;
}

/** By protein: the log2 fold change and its 95 % interval. */
interface Changes {
  log2fc: Value[];
  low: Value[];
  high: Value[];
}

/** By protein, or by set. */
interface Significance {
  /** The rows by p-value. */
  order: number[];
  p: Value[];
  adjusted: Value[];
  /** At -fdr: 1 up, -1 down, 2 significant without a direction, 0 not significant. */
  call: number[];
}

interface Tests extends Changes, Significance {
  // By protein:
  features: number[];
  numerator: number[];
  denominator: number[];
  issue: number[];
  flags: string[];
  /** By the name of a flag: its sentences. */
  meanings: Record<string, string>;
  // Lists of proteins:
  oneSided: number[];
  small: number[];
  /** See NormalizationEffect. */
  shifted: number[] | null;
  shift: Value;
  /** With a proteome: the changes of the rows themselves, and of their proteins. */
  own: Changes | null;
  parent: Changes | null;
  sets: SetTests | null;
  histogram: number[];
  heatMap: { proteins: number[]; samples: number[]; values: Value[][] };
}

interface SetTests extends Significance {
  log2fc: Value[];
  statistic: Value[];
}

interface Quality {
  findings: { sample: number; text: string }[];
  hints: string[];
  judged: number;
  scope: string;
  /** The rows of Likeness.scores. */
  samples: number[];
  proteins: number;
  /** The rows and columns of Likeness.correlations. */
  correlated: number[];
  asTested: Likeness;
  /** Null if the design has no plexes or blocks. */
  withoutBatches: Likeness | null;
  /** By condition. */
  variation: Variation[];
  correctedVariation: Variation[] | null;
  drift: Drift | null;
}

interface Variation {
  proteins: number;
  /** Of the CVs in percent, at 5, 25, 50, 75 and 95 %. */
  quantiles: Value[];
}

/** See review/Drift.h. */
interface Drift {
  order: NumberColumn;
  /** The column's name on a command line. */
  argument: string;
  tested: number;
  drifting: number;
  modelled: boolean;
  inSequence: boolean;
}

interface Likeness {
  scores: number[][];
  shares: number[];
  correlations: Value[][];
}

/** A part of a Vega specification. */
type Spec = Record<string, any>;

/** What a plot shows at a width in pixels, with its Extras; or a sentence on why there is nothing to show. */
type Drawing = (width: number) => Spec | string;

type AddPlot = (name: string, title: string, caption: string, drawing: Drawing) => Plot;

interface Extras {
  /** What the plot is of just now, for the name of its file. */
  subject?: string;
  /** Stands below the plot. */
  note?: string;
  /** Fills the data that depend on the layout or change often, and returns a further note. */
  overlay?: (view: VegaView) => string;
  onClick?: (datum: Spec) => void;
}

interface KeyEntry {
  label: string;
  colour: string;
  shape?: string;
  /** The dashes, if it is a line. */
  line?: number[];
}

interface Guide {
  axis: "x" | "y";
  values: number[];
  dash: number[];
  /** Empty if it needs no key. */
  label: string;
}

interface Marking {
  title: string;
  proteins: number[];
}

interface Scatter {
  /** The values are by protein, and `usual` is the range unless the reader sets one. */
  x: { title: string; values: Value[]; usual: number[] };
  y: Scatter["x"];
  guides: Guide[];
  marking: () => Marking | null;
  labelled: () => number[];
  subject: string;
  height: number;
}

interface SamplePoint {
  s: number;
  name: string;
  group: string;
  y: Value;
  pair?: number;
  tip: string;
}

type Point = { x: number; y: number };
type Leader = Point & { x2: number; y2: number };
type Box = { left: number; top: number; right: number; bottom: number };

interface VegaView {
  data(name: string, rows: Spec[]): VegaView;
  scale(name: string): (value: number) => number;
  initialize(container: HTMLElement): VegaView;
  width(): number;
  height(): number;
  runAsync(): Promise<VegaView>;
  finalize(): void;
  signal(name: string, value: unknown): VegaView;
  addEventListener(type: string, handler: (event: Event, item?: { datum?: Spec }) => void): VegaView;
  toImageURL(type: string, scale: number): Promise<string>;
}

interface TableColumn {
  title: string;
  /** A column with `number` is sorted by that, and set flush right. */
  text: (row: number) => string;
  number?: (row: number) => Value;
  /** Makes the cell a link, unless it is empty. */
  link?: (row: number) => string;
  /** The header's tooltip. */
  hint?: string;
  /** A cell's tooltip. */
  tip?: (row: number) => string;
  /** It is in the saved file, and not on the page. */
  savedOnly?: boolean;
}
