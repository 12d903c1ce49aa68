// The data that lib/diffquant/report/ReportData.cpp embeds. Proteins, samples and contrasts are numbered from 0; null is no value.

type Value = number | null;

interface ReportData {
  run: RunRecord;
  isobaric: boolean;
  proteinLevel: boolean;
  /** What a row is. The code calls it a protein whatever it is. */
  level: "protein" | "peptide" | "site";
  /** The changes are less those of the rows' proteins. The levels are not. */
  lessProteins: boolean;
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
  proteins: { name: string[]; gene: string[]; description: string[]; features: number[]; intensity: Value[]; quantified: number };
  issues: { name: string; meaning: string }[];
  contrasts: ContrastSummary[];
  quality: Quality;
  /** Results::diagnostics: tables of named columns. */
  diagnostics: Record<string, Record<string, any[]>>;
  /** By contrast. This and the next two hold as many as the page has room for. */
  tests: Record<number, Tests>;
  /** By protein: its level in each sample. */
  levels: Record<number, Value[]>;
  /** By protein: the name, run and normalised log2 intensities of each feature. */
  features: Record<number, { total: number; rows: [string, number, Value[]][] }>;
}

interface RunRecord {
  tool: string;
  version: string;
  input: string;
  method: string;
  fdr: number;
  settings: string[];
  paragraph: string;
  references: string[];
  messages: { warning: boolean; text: string }[];
  removals: { count: number; unit: string; reason: string }[];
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
  proteins: number;
}

interface ContrastSummary {
  label: string;
  kind: "difference" | "ratio" | "slope" | "overall" | "interaction";
  /** The conditions on each side; none for a slope or the overall test. */
  numerator: string[];
  denominator: string[];
  tested: number;
  changed: number;
  up: number;
  down: number;
  oneSided: number;
}

/** One entry per protein, except in the last two. */
interface Tests {
  /** The proteins by p-value. */
  order: number[];
  log2fc: Value[];
  low: Value[];
  high: Value[];
  p: Value[];
  adjusted: Value[];
  /** 1 up, -1 down, 2 changed without a direction, 0 not significant. The thresholds that the reader sets change it. */
  call: number[];
  features: number[];
  numerator: number[];
  denominator: number[];
  issue: number[];
  flags: string[];
  histogram: number[];
  heatMap: { proteins: number[]; samples: number[]; values: Value[][] };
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
}

interface Likeness {
  scores: number[][];
  shares: number[];
  correlations: Value[][];
}

/** A part of a Vega specification. */
type Spec = Record<string, any>;

/** What a plot shows at a width in pixels, or a sentence on why there is nothing to show. */
type Drawing = (width: number) => Spec | string;

type AddPlot = (name: string, title: string, caption: string, drawing: Drawing) => Plot;

interface VegaView {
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
}
