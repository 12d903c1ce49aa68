"""PrecisionQuant beside the other tools, and with each of its ingredients left out."""

import math
import random
import statistics
from collections import defaultdict
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from functools import cache, partial
from pathlib import Path

from common import DATA, WORK, Row, call, measure, read_rows, run_sections, simulate, table, tool, without_shared
from errors import SPIKE_INS, link_proteins, split_patients, split_xenograft, write_table
from scoring import Outcome, calls, common_list, mean_false_share, number, outcomes, partial_auc

OURS, DEQMS = "PrecisionQuant", "ProteinDEqMS"
INGREDIENTS = ["gaps", "ion_weights", "robustness", "level_weights", "ion_bias", "sample_weights"]
VARIANTS = [DEQMS, OURS, *(f"{OURS} -without {name}" for name in INGREDIENTS)]
PATIENTS = DATA / "covid-plasma" / "peptides.tsv.gz"
Logs = dict[str, list[float]]  # by sample, the log2 value of each peptide
Alteration = Callable[[Logs, list[str], random.Random], None]


def analyse(variant: str, *arguments: object) -> list[Row]:
    name, *options = variant.split()
    call(tool(name), *arguments, *options, "-out_csv", "out.csv")
    return read_rows(WORK / "out.csv")


def ranking() -> str:
    if reason := without_shared():
        return reason
    variants = ["EmpiReQuant", "PeptideSharedLRT", *VARIANTS]
    figures: dict[str, dict[str, list[str]]] = defaultdict(lambda: defaultdict(list))
    studies = [each for each in SPIKE_INS if "TMT" not in each[0]]
    for _, study, conditions, ratio in studies:
        design = [row for condition in conditions for row in read_rows(DATA / study / "samples.tsv") if row["condition"] == condition]
        source = next((DATA / study).glob("p*.tsv.gz"))
        inputs: list[object] = ["-in", source, "-design", write_table("design.tsv", design)]
        blocks = ["-blocks", "batch"] * ("batch" in design[0])
        base = analyse(DEQMS, *inputs, *blocks)
        listed = common_list(base, read_rows(DATA / study / "truth.tsv"), ratio)
        testable = [not math.isnan(each.p) for each in outcomes(base, listed)]
        for variant in variants:
            fits = source.name.startswith("peptides") or variant.split()[-1] in (DEQMS, OURS, "gaps", "sample_weights")
            scored = outcomes(analyse(variant, *inputs, *blocks * (variant != "EmpiReQuant")), listed) if fits else []
            cells = {
                "Partial AUC on the proteins that ProteinDEqMS tests": f"{partial_auc([a for a, b in zip(scored, testable) if b]):.1f}",
                "Partial AUC on all proteins": f"{partial_auc(scored):.1f}",
                "True/false calls at 5 % FDR": "{}/{}".format(*calls(scored, 0.05)),
            }
            for title, cell in cells.items():
                figures[title][variant].append(cell if fits else "")
    header = ["Tool", *(each[0] for each in studies)]
    return "\n".join(f"{title}:\n\n" + table(header, [[name, *row] for name, row in rows.items()]) for title, rows in figures.items())


@cache
def patients() -> tuple[list[Row], Logs]:
    rows = read_rows(PATIENTS)
    names = [{"peptide": row["peptide"], "proteins": row["proteins"]} for row in rows]
    return names, {sample: [math.log2(number(row[sample])) for row in rows] for sample in list(rows[0])[2:]}


def quantile(logs: Logs, samples: list[str], share: float) -> float:
    values = sorted(value for sample in samples for value in logs[sample] if not math.isnan(value))
    return values[int(share * len(values))]


def cut(logs: Logs, samples: list[str], generator: random.Random) -> None:
    """Loses the lowest 20 to 40 % of the values."""
    limit = quantile(logs, samples, generator.uniform(0.2, 0.4))
    logs.update({sample: [value if value > limit else math.nan for value in logs[sample]] for sample in samples})


def load_lower(logs: Logs, samples: list[str], generator: random.Random) -> None:
    """A third of the signal, and a limit that varies from value to value around the 30th percentile."""
    limit = quantile(logs, samples, 0.3)
    for sample in samples:
        logs[sample] = [value - math.log2(3) if value > generator.gauss(limit, 1) else math.nan for value in logs[sample]]


def altered_inputs(design: list[Row], alter: Alteration, generator: random.Random) -> list[object]:
    """The patients of the design, with those of condition B altered."""
    names, all_logs = patients()
    logs = {row["sample"]: all_logs[row["sample"]] for row in design}
    alter(logs, [row["sample"] for row in design if row["condition"] == "B"], generator)
    columns = [["" if math.isnan(value) else f"{2**value:.6g}" for value in own] for own in logs.values()]
    rows = [{**row, **dict(zip(logs, cells))} for row, cells in zip(names, zip(*columns)) if any(cells)]
    return ["-in", write_table("altered.tsv", rows), "-design", write_table("design.tsv", design)]


def uneven(size: int, alter: Alteration, generator: random.Random) -> list[object]:
    return altered_inputs(split_patients(size, generator), alter, generator)


def even(size: int, generator: random.Random) -> list[object]:
    return uneven(size, lambda *_: None, generator)


def xenograft(generator: random.Random) -> list[object]:
    return ["-in", DATA / "cptac-whim-tmt" / "peptides.tsv.gz", "-design", write_table("design.tsv", split_xenograft(generator))]


def as_proteins(make: Callable[[random.Random], list[object]], generator: random.Random) -> list[object]:
    """The study as a table of MaxLFQ levels."""
    inputs = make(generator)
    call(tool(DEQMS), *inputs, "-normalization", "none", "-out_abundances", "levels.csv")
    return ["-in", WORK / "levels.csv", *inputs[2:], "-intensities", "log2"]


def paired(generator: random.Random) -> list[object]:
    design = [{**row, "subject": f"pair{i % 5}"} for i, row in enumerate(split_patients(5, generator))]
    return [*altered_inputs(design, lambda *_: None, generator), "-blocks", "subject"]


def three_groups(generator: random.Random) -> list[object]:
    design = [{**row, "condition": "ABC"[i % 3]} for i, row in enumerate(split_patients(6, generator))]
    return [*altered_inputs(design, lambda *_: None, generator), "-overall"]


@dataclass
class NullTally:
    shares: list[float] = field(default_factory=list)  # of p < 0.01 in each split, in percent
    absent: list[bool] = field(default_factory=list)
    with_calls: int = 0

    def add(self, rows: list[Row]) -> None:
        tested = [row for row in rows if row["pvalue"] and row["Label"] == rows[-1]["Label"]]
        self.shares.append(statistics.mean(100 * (float(row["pvalue"]) < 0.01) for row in tested))
        self.absent += [float(row["pvalue"]) < 0.01 for row in tested if "absentIn" in row["flags"]]
        self.with_calls += any(float(row["adj.pvalue"]) < 0.05 for row in tested)

    def share(self) -> str:
        return f"{statistics.mean(self.shares):.2f} ± {statistics.stdev(self.shares) / math.sqrt(len(self.shares)):.2f}"


def tally_splits(make: Callable[[random.Random], list[object]], splits: int, variants: Sequence[str]) -> list[NullTally]:
    generator = random.Random(2029)
    tallies = [NullTally() for _ in variants]
    for _ in range(splits):
        inputs = make(generator)
        for tally, variant in zip(tallies, variants):
            tally.add(analyse(variant, *inputs))
    return tallies


def null_splits() -> str:
    if reason := without_shared():
        return reason
    sizes = {3: 60, 4: 60, 10: 40, 40: 24}
    kinds: dict[str, tuple[Callable[[random.Random], list[object]], int]] = {
        **{f"patients, {size} v {size}": (partial(even, size), splits) for size, splits in sizes.items()},
        "TMT channels, 6 v 9": (xenograft, 16),
        **{f"lowest cut, {size} v {size}": (partial(uneven, size, cut), splits // 3) for size, splits in sizes.items()},
        **{f"loaded lower, {size} v {size}": (partial(uneven, size, load_lower), splits // 3) for size, splits in sizes.items()},
        "5 pairs": (paired, 150),
        "3 groups of 4, -overall": (three_groups, 30),
        "protein table, 4 v 4": (partial(as_proteins, partial(even, 4)), 30),
        "protein table, lowest cut, 10 v 10": (partial(as_proteins, partial(uneven, 10, cut)), 12),
    }
    rows = []
    for title, (make, splits) in kinds.items():
        theirs, ours = tally_splits(make, splits, [DEQMS, OURS])
        absent = f"{100 * statistics.mean(ours.absent):.2f} of {len(ours.absent)}" if ours.absent else ""
        rows.append([title, splits, theirs.share(), ours.share(), absent, f"{theirs.with_calls}, {ours.with_calls}"])
    return table(["Study", "Splits", DEQMS, OURS, "Its absent rows", "Splits with a call"], rows)


def plant(size: int, generator: random.Random) -> tuple[list[object], list[Row]]:
    """A tenth of the proteins falls two- or eightfold in B. Then every sample loses the values under a hard limit of the peptide's own."""
    names, _ = patients()
    families = link_proteins([row["proteins"].split(";") for row in names])
    effects = [generator.choice([-1, -3]) * (generator.random() < 0.1) for _ in families]
    truth = {name: effect for family, effect in zip(families, effects) for name in family}

    def alter(logs: Logs, samples: list[str], _: random.Random) -> None:
        centre = quantile(logs, list(logs), 0.1)
        limits = [generator.uniform(centre - 2, centre + 2) for _ in names]
        for sample, own in logs.items():
            moved = (value + truth[row["proteins"].split(";")[0]] * (sample in samples) for value, row in zip(own, names))
            logs[sample] = [value if value > limit else math.nan for value, limit in zip(moved, limits)]

    inputs = altered_inputs(split_patients(size, generator), alter, generator)
    return inputs, [{"protein": name, "log2_ratio": str(effect)} for name, effect in truth.items()]


def ingredients() -> str:
    if reason := without_shared():
        return reason
    cells: dict[str, list[str]] = defaultdict(list)
    for size, splits in (4, 16), (10, 12):
        generator = random.Random(2030)
        scored: dict[str, list[list[Outcome]]] = defaultdict(list)
        for _ in range(splits):
            inputs, truth = plant(size, generator)
            for variant in VARIANTS:
                rows = analyse(variant, *inputs)
                scored[variant].append(outcomes(rows, common_list(rows, truth)))
        for variant, runs in scored.items():
            counts = [calls(each, 0.05) for each in runs]
            area, found = statistics.mean(map(partial_auc, runs)), statistics.mean(true for true, _ in counts)
            cells[variant].append(f"{area:.1f}; {found:.1f}; {mean_false_share(counts):.1f}")
    for variant, tally in zip(VARIANTS, tally_splits(partial(uneven, 10, cut), 13, VARIANTS)):
        cells[variant].append(tally.share())
    return table(["Tool", "planted, 4 v 4", "planted, 10 v 10", "lowest cut, 10 v 10"], [[name, *own] for name, own in cells.items()])


def limit_values(source: Path, share: float, generator: random.Random) -> None:
    """Takes from a simulated table the values under a limit that varies by half a log2 unit around this quantile."""
    rows = read_rows(source)
    samples = list(rows[0])[2:]
    limit = quantile({sample: [math.log2(number(row[sample])) for row in rows] for sample in samples}, samples, share)
    for row in rows:
        row.update({sample: "" for sample in samples if math.log2(number(row[sample])) < generator.gauss(limit, 0.5)})
    write_table(str(source.relative_to(WORK)), rows)


def intervals() -> str:
    scenarios: dict[str, tuple[dict[str, object], float]] = {
        "4 v 4": ({}, 0),
        "4 v 4, 30 % missing": ({"missing_share": 0.3}, 0),
        "3 v 3, lowest 30 % lost": ({"replicates": 3}, 0.3),
        "10 v 10, lowest 30 % lost": ({"replicates": 10}, 0.3),
        "6 v 6, 3 batches": ({"replicates": 6, "batches": 3}, 0),
        "3 plexes": ({"plexes": 3, "replicates": 2}, 0),
    }
    lines = []
    for title, (options, lost) in scenarios.items():
        held: dict[tuple[str, bool, bool], list[bool]] = defaultdict(list)
        for seed in range(201, 206):
            inputs = simulate(seed=seed, proteins=2000, biological_sd=0.3, changed=0.2, **options)
            if lost:
                limit_values(WORK / "study" / "peptides.tsv", lost, random.Random(seed))
            truth = {row["protein"]: float(row["log2_ratio"]) for row in read_rows(WORK / "study" / "truth.tsv")}
            for name in DEQMS, OURS:
                rows = analyse(name, *inputs, *["-blocks", "batch"] * ("batches" in options))
                seen = [int(row["n.numerator"]) + int(row["n.denominator"]) for row in rows]
                for row, whole in zip(rows, map(max(seen).__eq__, seen)):
                    if row["CI.low"] and "absentIn" not in row["flags"]:
                        change = truth[row["Protein"]]
                        held[name, whole, change != 0].append(float(row["CI.low"]) <= change <= float(row["CI.high"]))
        kinds = [(name, whole) for name in (OURS, DEQMS) for whole in (True, False)]
        lines.append([title, *("/".join(f"{100 * statistics.mean(held[(*kind, c)]):.1f}" for c in (False, True)) for kind in kinds)])
    return table(["Study", "In every sample", "In some", f"{DEQMS}, every", "some"], lines)


def speed() -> str:
    rows = []
    if not without_shared():
        study = DATA / "oconnell-c1c2"
        run = measure(tool(OURS), "-in", study / "peptides.tsv.gz", "-design", study / "samples.tsv", "-out_csv", "out.csv", repeats=5)
        rows.append(["oconnell: 38,206 peptides, 7 runs", 1, f"{run.wall:.2f}", f"{run.cpu:.2f}", f"{run.megabytes:.0f}"])
    for proteins, runs in (1000, 100), (10000, 100), (1000, 1000), (10000, 1000):
        inputs = simulate(proteins=proteins, peptides=10, replicates=runs // 2)
        run = measure(tool(OURS), *inputs, "-threads", 2, "-out_csv", "out.csv")
        rows.append([f"{10 * proteins:,} peptides, {runs:,} runs", 2, f"{run.wall:.1f}", f"{run.cpu:.1f}", f"{run.megabytes:.0f}"])
    return table(["Study", "Threads", "Seconds", "CPU s", "MB"], rows)


if __name__ == "__main__":
    run_sections([ranking, null_splits, ingredients, intervals, speed])
